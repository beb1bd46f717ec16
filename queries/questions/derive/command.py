r"""Derive a judgement with the rules ax, many, abs and app, at the index given or the least one.
For a term alone, give the derivation whose index is its exact number of interactions.

With a .judgement of your own, or --by, derive that, or show where its rules fail. Capitalised
names are unknown parts, and an empty environment may be left out.

Examples:
  checkers derive 'x:[[] ->@ A] |- \y. x y : [] ->* A'
  checkers derive 'white(D) I I' --trace
  checkers derive 'l:ints |- hd l : T' --rules examples/stlc/stlc.dl
"""

from argparse import ArgumentParser

from ...cli.invocation import Invocation
from .question import derive

FORMATS = ("figure", "latex", "html")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("judgement", metavar="JUDGEMENT", help="ENV |- T : TYPE, or a term")
    parser.add_argument("--trace", action="store_true", help="carry it along head reduction")
    parser.add_argument("--by", metavar="NAME", help="a predicate that has a notation")
    parser.add_argument("--full", action="store_true", help="prove the side conditions too")


def run(call: Invocation) -> int:
    args = call.args
    result = derive(args.judgement, trace=args.trace, by=args.by, full=args.full, kb=call.kb)
    return call.show(result)

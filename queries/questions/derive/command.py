r"""Derive a judgement with the rules ax, many, abs and app, at the index given or the least one.
For a term alone, give the derivation whose index is its exact number of interactions.

Examples:
  checkers derive 'x:[[] ->@ A] |- \y. x y : [] ->* A'
  checkers derive 'white(D) I I' --trace
"""

from argparse import ArgumentParser

from ...cli.invocation import Invocation
from .question import derive

FORMATS = ("figure", "latex", "html")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("judgement", metavar="JUDGEMENT", help="ENV |- T : TYPE, or a term")
    parser.add_argument("--trace", action="store_true", help="carry it along head reduction")


def run(call: Invocation) -> int:
    return call.show(derive(call.args.judgement, trace=call.args.trace, kb=call.kb))

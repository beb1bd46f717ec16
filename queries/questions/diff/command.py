"""Show what a variant, or a file of rules, changes: the clauses, the smallest terms whose
reduction, typings or verdicts differ, and the laws whose status changes. Several stack. Rules
given with --rules are on both sides. A system of your own is looked at by its .reduction and its
.judgement.

Examples:
  checkers diff naive
  checkers diff mine.dl --size 4
  checkers diff blackening --rules every-step
  checkers diff faults/5.dl --rules stlc.dl
"""

from argparse import ArgumentParser

from ...cli.invocation import Invocation
from ...cli.options import SizeOption, add_by_argument, add_sweep_arguments
from ..laws.text import remembered
from .question import SIZE, diff


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("variants", nargs="+", metavar="VARIANT", help="a variant's name, or a file of rules")
    add("--size", action=SizeOption, metavar="N", help=f"of the largest instances (default {SIZE})")
    add_by_argument(parser, "look at this reduction or judgement, and at no other")
    add("--fresh", action="store_true", help="run the laws, though their rules have not changed")
    add_sweep_arguments(parser)


def run(call: Invocation) -> int:
    args = call.args
    options = [word for file in args.load for word in ("--load", file)]
    result = diff(
        args.variants,
        by=args.by,
        size=args.size,
        fresh=args.fresh,
        options=options,
        sweep=call.sweep,
        kb=call.kb,
    )
    found = result.reductions or result.typings or "verdicts" in result.searched
    if isinstance(result.stopped, KeyboardInterrupt) and not found:
        raise result.stopped
    status = call.show(result)
    if note := remembered(result.tried):
        call.kb.note(note)
    return status

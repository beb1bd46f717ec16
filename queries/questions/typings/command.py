r"""List a term's typings that have at most --size atoms and arrows, smallest first.

With --principal, give the most general one instead. The others come from it by choosing a colour
for each ?n, putting types for atoms, and repeating or dropping arguments.

Examples:
  checkers typings '\y. x y' --size 4
  checkers typings J --size 9 --json
  checkers typings S --principal
  checkers typings J --principal --depth 3
"""

from argparse import ArgumentParser

from ....loader import InputError
from ...cli.invocation import Invocation
from ...paper.interpretation.principal import DEPTH, principal_typing
from ...paper.interpretation.text import note
from .question import typings

FORMATS = ("latex",)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("term", metavar="T", help="a term")
    parser.add_argument("--principal", action="store_true", help="give the most general typing")
    parser.add_argument(
        "--depth",
        type=int,
        metavar="N",
        help=f"levels of the Böhm tree for --principal (default: all if it is finite, or {DEPTH})",
    )


def run(call: Invocation) -> int:
    if call.args.principal:
        return call.show(principal_typing(call.args.term, call.args.depth, kb=call.kb))
    if call.args.depth is not None:
        raise InputError("--depth goes with --principal; a listing is bounded by --size")
    result = typings(call.args.term, kb=call.kb)
    status = call.show(result)
    if remark := note(result):
        call.out.flush()
        call.kb.note(f"note: {remark}")
    return status

r"""List a term's typings that have at most --size atoms and arrows, smallest first.

With --principal, give the most general one instead. The others come from it by choosing a colour
for each ?n, putting types for atoms, and repeating or dropping arguments.

With a .judgement of your own, or --by, list what that derives for the term.

Examples:
  checkers typings '\y. x y' --size 4
  checkers typings J --size 9 --json
  checkers typings S --principal
  checkers typings J --principal --depth 3
  checkers typings 'cons 0' --rules examples/stlc/stlc.dl
"""

from argparse import ArgumentParser

from ....loader import InputError
from ...cli.invocation import Invocation
from ...paper.interpretation.principal import DEPTH, principal_typing
from ...paper.interpretation.question import Interpretation
from ...paper.interpretation.text import note
from ...paper.judgement import is_the_papers
from .question import typings

FORMATS = ("figure", "latex", "html")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("term", metavar="T", help="a term")
    parser.add_argument("--by", metavar="NAME", help="a predicate that has a notation")
    parser.add_argument("--principal", action="store_true", help="give the most general typing")
    parser.add_argument(
        "--depth",
        type=int,
        metavar="N",
        help=f"levels of the Böhm tree for --principal (default: all if it is finite, or {DEPTH})",
    )


def run(call: Invocation) -> int:
    if call.args.principal:
        if call.args.by and not is_the_papers(call.kb, None, call.args.by):
            raise InputError("--principal is for the paper's typing alone")
        return call.show(principal_typing(call.args.term, call.args.depth, kb=call.kb))
    if call.args.depth is not None:
        raise InputError("--depth goes with --principal; a listing is bounded by --size")
    result = typings(call.args.term, by=call.args.by, kb=call.kb)
    status = call.show(result)
    if isinstance(result, Interpretation) and (remark := note(result)):
        call.out.flush()
        call.kb.note(f"note: {remark}")
    return status

r"""Show the rules that come closest to deriving a goal, and the first premise of each that fails.
If a bound is the cause, or the goal holds after all, it says so.

Examples:
  checkers why-not 'head_step({I @ x}, {x}, 0)'
  checkers why-not 'improves({I}, {One})'
  checkers why-not 'path(c, a)' --rules graph.dl
"""

from argparse import ArgumentParser

from ...cli.invocation import Invocation
from .question import DEPTH, why_not


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("goal", metavar="GOAL", help="literals, separated by commas")
    parser.add_argument(
        "--depth", type=int, default=DEPTH, metavar="N", help=f"levels of rules (default {DEPTH})"
    )
    parser.add_argument("--full", action="store_true", help="look into the bookkeeping too")


def run(call: Invocation) -> int:
    args = call.args
    return call.show(why_not(args.goal, depth=args.depth, full=args.full, kb=call.kb))

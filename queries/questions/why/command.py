r"""Prove a goal from the rules, naming the rule, file and line of each step. The plain rules are
preferred to shortcuts. For a goal with variables, the first answer is proved.
--format figure, latex or html draws the proof as a tree with bars.

Examples:
  checkers why 'hnf({I @ x}, H, K)'
  checkers why 'typing({\x. x}, {}, {[A] -> A}, K)'
  checkers why 'path(a, c)' --rules graph.dl
"""

from argparse import ArgumentParser

from ...cli.invocation import Invocation
from .question import why

FORMATS = ("figure", "latex", "html")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("goal", metavar="GOAL", help="literals, separated by commas")
    parser.add_argument("--full", action="store_true", help="unfold the bookkeeping too")


def run(call: Invocation) -> int:
    return call.show(why(call.args.goal, full=call.args.full, kb=call.kb))

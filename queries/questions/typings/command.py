r"""List a term's typings that have at most --size atoms and arrows, smallest first.

Examples:
  checkers typings '\y. x y' --size 4
  checkers typings J --size 9 --json
"""

from argparse import ArgumentParser

from ...cli.invocation import Invocation
from .question import typings

FORMATS = ("latex",)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("term", metavar="T", help="a term")


def run(call: Invocation) -> int:
    return call.show(typings(call.args.term, kb=call.kb))

"""Draw the top of a term's Böhm tree. ⊥ marks proved divergence, … a branch below --depth, and
? a subterm that --fuel did not decide.

Examples:
  checkers tree J --depth 3
  checkers tree 'x Omega (Y f)' --format svg > tree.svg
"""

from argparse import ArgumentParser

from ...cli.invocation import Invocation
from .question import DEPTH, tree

FORMATS = ("dot", "svg")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("term", metavar="T", help="a term")
    parser.add_argument("--depth", type=int, default=DEPTH, metavar="N", help=f"default {DEPTH}")


def run(call: Invocation) -> int:
    return call.show(tree(call.args.term, call.args.depth, kb=call.kb))

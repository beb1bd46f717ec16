r"""Decide T ⊑ U in all nine preorders. T ⊑ U in imp says that U improves on T: in any
context where T has a head normal form, U has one with no more interactions.

Examples:
  checkers compare '\x y. x y' '\x. x'
  checkers compare J I --json
  checkers compare J I --format html > j.html
  checkers compare One I --in '[] @ white(K) @ z'
"""

from argparse import ArgumentParser

from ...cli.invocation import Invocation
from .question import compare

FORMATS = ("html", "dot", "svg")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("left", metavar="T", help="a term")
    parser.add_argument("right", metavar="U", help="the term that may improve on it")
    parser.add_argument(
        "--in", dest="context", metavar="CONTEXT", help="carry a match through this context"
    )


def run(call: Invocation) -> int:
    return call.show(
        compare(call.args.left, call.args.right, context=call.args.context, kb=call.kb)
    )

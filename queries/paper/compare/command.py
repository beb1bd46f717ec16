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
from .question import as_far_as_it_gets

FORMATS = ("html", "dot", "svg")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("left", metavar="T", help="a term")
    parser.add_argument("right", metavar="U", help="the term that may improve on it")
    parser.add_argument(
        "--in", dest="context", metavar="CONTEXT", help="carry a match through this context"
    )


def run(call: Invocation) -> int:
    result = as_far_as_it_gets(call.kb, call.args.left, call.args.right, call.args.context)
    if result.stopped and call.args.format in FORMATS:  # a picture would ask the engine again
        print(result.to_text(call.ascii, call.longest), file=call.err)
        raise result.stopped
    return call.show(result)

r"""List the predicates with their modes, then the shortcuts and the variants. With names, show
each predicate, rule, law, sort, shortcut, variant or file as it is written, after any overrides.
`reduction` and `judgement` name the predicates that the other commands are about.
--format figure, latex or html sets them as a paper does: the grammar, the rules of each judgement,
and the theorems. With no name, that is all of the files given to --rules.

Examples:
  checkers rules
  checkers rules linear_typing
  checkers rules cost --rules every_step
  checkers rules typing.dl --format latex
  checkers rules ty ex of safety --rules examples/stlc/stlc.dl --format latex
"""

from argparse import ArgumentParser

from ...cli.invocation import Invocation
from .question import rules

FORMATS = ("figure", "latex", "html")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", nargs="*", metavar="NAME", help="what to show")
    parser.add_argument(
        "--all", action="store_true", help="list what is internal too, and draw what is hidden"
    )
    parser.add_argument(
        "--translated", action="store_true", help="show the clauses that scoped rules become"
    )


def run(call: Invocation) -> int:
    args = call.args
    return call.show(rules(args.name, everything=args.all, translated=args.translated, kb=call.kb))

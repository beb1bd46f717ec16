r"""List the predicates with their modes, then the shortcuts and the variants. With a name, show
that predicate, rule, law, sort, shortcut, variant or file as it is written, after any overrides.
`reduction` and `judgement` name the predicates that the other commands are about.
--format figure, latex or html sets it as inference figures.

Examples:
  checkers rules
  checkers rules linear_typing
  checkers rules cost --rules every_step
  checkers rules typing.dl --format latex
"""

from argparse import ArgumentParser

from ...cli.invocation import Invocation
from .question import rules

FORMATS = ("figure", "latex", "html")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="what to show")
    parser.add_argument(
        "--all", action="store_true", help="list internal predicates, sorts and laws too"
    )


def run(call: Invocation) -> int:
    return call.show(rules(call.args.name, everything=call.args.all, kb=call.kb))

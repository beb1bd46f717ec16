"""List the least terms that have a typing, each with its index. Omega stands for ⊥, an argument
that is typed 0 and may be any term. An index on the turnstile keeps the terms that have it.
Given a whole judgement, it takes the typing and ignores the term.

Examples:
  checkers inhabitants '|- [[A] -> A] -> [A] -> A'
  checkers inhabitants 'x:[[] ->@ A] |-^1 A'
  checkers inhabitants 'f:[[A] -> A], g:[[A] -> A] |- [A] -> A' --black
"""

from argparse import ArgumentParser

from ...cli.invocation import Invocation
from .question import inhabitants

FORMATS = ("latex",)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("typing", metavar="TYPING", help="ENV |- TYPE, ENV |-^k TYPE, or a type")
    parser.add_argument("--black", action="store_true", help="list only λ-terms")


def run(call: Invocation) -> int:
    return call.show(inhabitants(call.args.typing, black=call.args.black, kb=call.kb))

r"""Answer a goal of the rule language. Every answer is true; if a bound may have hidden others,
the output says so. `checkers rules` lists the predicates.

Examples:
  checkers query 'hnf({I @ x}, H, K)'
  checkers query 'N = count { T : closed_term(4, T), improves(T, {I}) }'
"""

from argparse import ArgumentParser

from ...cli.invocation import Invocation
from .question import query


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("goal", metavar="GOAL", help="literals, separated by commas")


def run(call: Invocation) -> int:
    return call.show(query(call.args.goal, kb=call.kb))

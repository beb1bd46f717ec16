r"""Answer a goal of the rule language. Every answer is true; if a bound may have hidden others,
the output says so. `checkers rules` lists the predicates.

Examples:
  checkers query 'hnf({I @ x}, H, K)'
  checkers query 'N = count { T : closed_term(4, T), improves(T, {I}) }'
  checkers query 'hnf(T, _, 2)' --enumerate --size 3
  checkers query 'road(X, Y), road(Y, Z)' --facts road.csv --format csv > two_roads.csv
"""

import io
from argparse import ArgumentParser

from ...cli.invocation import ANSWERED, Invocation
from ...drawing.style import Style, why_unknown
from ...result import hidden_by
from .question import query
from .table import SEPARATORS, lines

FORMATS = tuple(SEPARATORS)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("goal", metavar="GOAL", help="literals, separated by commas")
    parser.add_argument(
        "--enumerate",
        action="store_true",
        help="let a variable that nothing binds range over its sort, up to --size (default 3)",
    )


def run(call: Invocation) -> int:
    result = query(call.args.goal, enumerate=call.args.enumerate, kb=call.kb)
    if call.args.format not in FORMATS:
        return call.show(result)
    text = "".join(f"{line}\n" for line in lines(result, call.args.format))
    if isinstance(call.out, io.TextIOWrapper) and not call.out.isatty():
        call.out.flush()
        call.out.buffer.write(text.encode(errors="replace"))  # a file is UTF-8 in any locale
    else:
        call.out.write(text)
    call.out.flush()
    # A table has no place for remarks.
    if cut_by := hidden_by(result.answers):
        print(f"There may be more answers: {why_unknown(cut_by)}.", file=call.err)
    for remark in Style(result.names).shortcuts(result.shortcuts_off, result.assumed):
        print(remark, file=call.err)
    return ANSWERED

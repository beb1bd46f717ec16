r"""Reduce a term to its head normal form or its normal form, counting interactions and silent
steps. "Diverges" is proved, and shows the loop; running out of fuel is "unknown". The default
--fuel is 1,000,000 steps, or 1,000 with --trace.

Examples:
  checkers reduce 'white(D) I I' --trace
  checkers reduce 'Pow 2 3' --strategy normal
  checkers reduce --file terms.lam --json
"""

from argparse import ArgumentParser

from ....loader import InputError, Names
from ...reduction import reduce, reduce_all
from ...render.reduction import line
from ...render.style import Style
from ..execution import ANSWERED, Invocation

FORMATS = ("latex", "dot", "svg")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("term", metavar="T", nargs="?", help="a term")
    parser.add_argument("--file", metavar="F", help="a file of terms, one a line, or one let")
    parser.add_argument(
        "--strategy", choices=("head", "normal"), default="head", help="default head"
    )
    parser.add_argument("--trace", action="store_true", help="show each step, and its kind")


def run(call: Invocation) -> int:
    args, kb = call.args, call.kb
    if (args.term is None) == (args.file is None):
        raise InputError("give either a term or --file (see checkers reduce --help)")
    trace = args.trace or args.format == "latex"
    if args.file is None:
        return call.show(reduce(args.term, args.strategy, trace=trace, kb=kb))
    terms = [entry.term for entry in kb.reader.terms_in(call.source(args.file))]
    reductions = reduce_all(terms, args.strategy, trace=trace, kb=kb)
    if trace or args.format not in (None, "text"):
        return max(map(call.show, reductions))
    for reduction in reductions:
        print(line(reduction, Style(reduction.names, call.ascii, call.longest)), file=call.out)
    for note in Style(Names(())).shortcuts(kb.shortcuts_off()):
        print(f"-- {note}", file=call.out)
    return ANSWERED

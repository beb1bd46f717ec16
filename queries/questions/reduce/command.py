r"""Reduce a term to its head normal form or its normal form, counting interactions and silent
steps. "Diverges" is proved, and shows the loop; running out of fuel is "unknown". The default
--fuel is 500,000 steps, or 1,000 with --trace. The dot and svg formats draw the graph of all
reductions, with the strategy's path in bold.

Examples:
  checkers reduce 'white(D) I I' --trace
  checkers reduce 'Pow 2 3' --strategy normal
  checkers reduce --file terms.lam --json
  checkers reduce 'white(K) (I x) (I y)' --format svg > graph.svg
"""

from argparse import ArgumentParser

from ....loader import InputError, Names, Term
from ...cli.invocation import ANSWERED, Invocation
from ...drawing.latex.document import document
from ...drawing.style import Style
from .graph import TERMS, reduction_graph
from .question import reduce, reduce_all
from .text import line

FORMATS = ("latex", "dot", "svg")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("term", metavar="T", nargs="?", help="a term")
    parser.add_argument("--file", metavar="F", help="a file of terms, one a line, or one let")
    parser.add_argument(
        "--strategy", choices=("head", "normal"), default="head", help="default head"
    )
    parser.add_argument("--trace", action="store_true", help="show each step, and its kind")
    parser.add_argument(
        "--terms", type=int, default=TERMS, metavar="N", help=f"in a graph; default {TERMS}"
    )


def run(call: Invocation) -> int:
    args, kb = call.args, call.kb
    if (args.term is None) == (args.file is None):
        raise InputError("give either a term or --file (see checkers reduce --help)")
    trace = args.trace or args.format == "latex"
    if args.format in ("dot", "svg"):
        term = args.term if args.file is None else _only_term(call)
        return call.show(reduction_graph(term, args.strategy, terms=args.terms, kb=kb))
    if args.file is None:
        return call.show(reduce(args.term, args.strategy, trace=trace, kb=kb))
    terms = [entry.term for entry in kb.reader.terms_in(call.source(args.file))]
    reductions = reduce_all(terms, args.strategy, trace=trace, kb=kb)
    if args.format == "latex":  # one document for them all
        print(document(reductions), file=call.out)
        return ANSWERED
    if trace or args.format not in (None, "text"):
        return max(map(call.show, reductions))
    for reduction in reductions:
        print(line(reduction, Style(reduction.names, call.ascii, call.longest)), file=call.out)
    for note in Style(Names(())).shortcuts(kb.shortcuts_off()):
        print(f"-- {note}", file=call.out)
    return ANSWERED


def _only_term(call: Invocation) -> Term:
    entries = call.kb.reader.terms_in(call.source(call.args.file))
    if len(entries) != 1:
        raise InputError(f"a graph is of one term, and {call.args.file} has {len(entries)}")
    return entries[0].term

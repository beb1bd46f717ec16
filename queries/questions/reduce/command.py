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
from dataclasses import replace

from ....loader import InputError, Names, Term
from ...cli.invocation import ANSWERED, Invocation
from ...drawing.latex.document import document
from ...drawing.style import Style
from .graph import TERMS, reduction_graph
from .question import Reduction, reduce, reduce_each
from .text import line, unfinished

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
    return _file(call, trace)


def _file(call: Invocation, trace: bool) -> int:
    args, kb = call.args, call.kb
    entries = kb.reader.terms_in(call.source(args.file))
    lines = (entry.place.line for entry in entries)
    plain = not trace and args.format in (None, "text")
    typeset: list[Reduction] = []

    def report(reduction: Reduction) -> None:
        number = next(lines)
        reduction = replace(reduction, line=number) if reduction.stopped else reduction
        if plain:
            print(line(reduction, Style(reduction.names, call.ascii, call.longest)), file=call.out)
        elif args.format != "latex":
            call.print(reduction)
        elif reduction.stopped:
            print(f"% {unfinished(reduction)}", file=call.out)
        else:
            typeset.append(reduction)
        call.out.flush()

    stop = reduce_each([each.term for each in entries], args.strategy, report, trace=trace, kb=kb)
    if typeset:  # one document for them all
        print(document(typeset), file=call.out)
    for note in (
        Style(Names(())).shortcuts(kb.shortcuts_off(), kb.shortcuts_assumed()) if plain else ()
    ):
        print(f"-- {note}", file=call.out)
    if stop:
        raise stop
    return ANSWERED


def _only_term(call: Invocation) -> Term:
    entries = call.kb.reader.terms_in(call.source(call.args.file))
    if len(entries) != 1:
        raise InputError(f"a graph is of one term, and {call.args.file} has {len(entries)}")
    return entries[0].term

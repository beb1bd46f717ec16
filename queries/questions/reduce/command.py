r"""Reduce a term to its head normal form or its normal form, counting interactions and silent
steps. "Diverges" is proved, and shows the loop; running out of fuel is "unknown". The default
--fuel is 500,000 steps, or 1,000 with --trace. The dot and svg formats draw the graph of all
reductions, with the strategy's path in bold.

If your rules declare a .reduction, or --by names a relation, the term is read in that relation's
sort and steps until no rule applies. A trace names the rules. The default --fuel is 100,000.

Examples:
  checkers reduce 'white(D) I I' --trace
  checkers reduce 'Pow 2 3' --strategy normal
  checkers reduce --file terms.lam --json
  checkers reduce 'white(K) (I x) (I y)' --format svg > graph.svg
  checkers reduce 'K (I x) y' --by step --trace
"""

from argparse import ArgumentParser
from dataclasses import replace

from ....kb.program.derived.reductions import Reduction as Relation
from ....loader import InputError, Names
from ...cli.invocation import ANSWERED, Invocation
from ...cli.options import add_by_argument
from ...drawing.style import Style
from ...paper.reduction import text as papers_text
from ...paper.reduction.question import Strategy
from ...runs import text
from ...runs.graph import TERMS
from ...runs.run import Run
from .question import Reduced, chosen, graph, reduce_each

FORMATS = ("latex", "dot", "svg")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("term", metavar="T", nargs="?", help="a term")
    parser.add_argument("--file", metavar="F", help="a file of terms, one a line, or one let")
    parser.add_argument("--strategy", choices=("head", "normal"), help="the paper's; default head")
    add_by_argument(parser, "reduce by this relation, in place of the declared .reduction")
    parser.add_argument("--trace", action="store_true", help="show each step, and its kind or rule")
    parser.add_argument(
        "--terms", type=int, default=TERMS, metavar="N", help=f"in a graph; default {TERMS}"
    )


def run(call: Invocation) -> int:
    args, kb = call.args, call.kb
    if (args.term is None) == (args.file is None):
        raise InputError("give either a term or --file (see checkers reduce --help)")
    relation, trace = chosen(kb, args.strategy, args.by), args.trace or args.format == "latex"
    terms, lines = [args.term], []
    if args.file is not None:
        source, reader = call.source(args.file), kb.reader
        is_own = isinstance(relation, Relation)
        entries = reader.values_in(source, relation.subject) if is_own else reader.terms_in(source)
        terms, lines = [each.term for each in entries], [each.place.line for each in entries]
    if args.format in ("dot", "svg"):
        if len(terms) != 1:
            raise InputError(f"a graph is of one term, and {args.file} has {len(terms)}")
        return call.show(graph(kb, relation, terms[0], args.terms))
    if args.file is not None:
        return _file(call, relation, terms, lines, trace)

    def report(reduced: Reduced) -> None:
        if not reduced.stopped or reduced.steps:
            call.print(reduced)

    if stop := reduce_each(kb, relation, terms, report, trace):
        raise stop
    return ANSWERED


def _file(
    call: Invocation,
    relation: Relation | Strategy,
    terms: list[object],
    lines: list[int],
    trace: bool,
) -> int:
    args, kb, numbers = call.args, call.kb, iter(lines)
    plain = not trace and args.format in (None, "text")
    typeset: list[Reduced] = []

    def report(reduced: Reduced) -> None:
        number = next(numbers)
        reduced = replace(reduced, line=number) if reduced.stopped else reduced
        if plain:
            style = Style(reduced.names, call.ascii, call.longest)
            is_own = isinstance(reduced, Run)
            line = text.line(reduced, style) if is_own else papers_text.line(reduced, style)
            print(line, file=call.out)
        elif args.format != "latex":
            call.print(reduced)
        elif reduced.stopped and not isinstance(reduced, Run):
            print(f"% {papers_text.unfinished(reduced)}", file=call.out)
        else:
            typeset.append(reduced)
        call.out.flush()

    stop = reduce_each(kb, relation, terms, report, trace)
    if typeset:  # one document for them all
        from ...drawing.latex.document import document

        print(document(typeset), file=call.out)
    for note in (
        Style(Names(())).shortcuts(kb.shortcuts_off(), kb.shortcuts_assumed()) if plain else ()
    ):
        print(f"-- {note}", file=call.out)
    if stop:
        raise stop
    return ANSWERED

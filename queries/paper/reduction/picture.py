"""A reduction as a picture, a step a row."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ....kb import KnowledgeBase
from ...drawing import views
from ...drawing.figures.figure import MOST_ROWS, Block, Run, Step
from ...drawing.formulas import Formula
from ...drawing.graphs.graph import Graph
from ...drawing.style import Style, abridged
from ...runs.graph import TERMS
from ...runs.picture import in_a_line
from . import text
from .graph import graph_of
from .question import Reduction


def outcome(result: Reduction) -> str:
    lines = text.text(replace(result, trace=None), Style(result.names, longest=200))
    if result.results or result.stuck is not None:
        return in_a_line(lines)
    return next(islice(lines, result.result is not None, None))


@views.document
def _document(result: Reduction, style: Style) -> Iterator[Block]:
    yield run(result, style)


def run(reduction: Reduction, style: Style, most: int = MOST_ROWS) -> Run:
    term, finished = style.tokens.term, reduction.status == "normal"
    steps = [
        each if isinstance(each, int) else step(term(each.term), each.cost)
        for each in abridged(reduction.trace or (), most)
    ]
    last = reduction.result if finished and reduction.trace is None else None
    return Run(term(reduction.term), steps, outcome(reduction), finished, last and term(last))


def step(reduct: Formula, cost: int) -> Step:
    """In LaTeX, τ marks a silent step, and both colours an interaction."""
    if not cost:
        return Step(reduct, "silent", latex=r"\to_{\tau}")
    times, power = (f" ×{cost}", f"^{{{cost}}}") if cost > 1 else ("", "")
    return Step(reduct, f"interaction{times}", True, rf"\to_{{\circ\bullet}}{power}")


@views.graph.register
def _around_a_reduction(result: Reduction, kb: KnowledgeBase) -> Graph:
    return views.graph(graph_of(kb, result.term, result.strategy, TERMS), kb)

"""A run as a picture, a step a row."""

from collections.abc import Iterable, Iterator

from ...kb import KnowledgeBase
from ..drawing import views
from ..drawing.figures import figure
from ..drawing.formulas import Formula
from ..drawing.graphs.graph import Graph
from ..drawing.style import Style, abridged
from . import (
    graph_picture,  # noqa: F401 (a run is drawn in its graph)
    text,
)
from .graph import TERMS, explored
from .run import Run, Stage, Step


@views.document
def _document(result: Run, style: Style) -> Iterator[figure.Block]:
    def formula(stage: Stage) -> Formula:
        return style.tokens.value(stage.term, stage.sort)

    def arrow(step: Step) -> figure.Step:
        label = f"{step.rule}, cost {step.cost}" if step.cost else step.rule
        return figure.Step(formula(step), label, step.cost > 0)

    trace = abridged(result.trace or (), figure.MOST_ROWS)
    steps = [each if isinstance(each, int) else arrow(each) for each in trace]
    last = formula(result.results[0]) if result.results and result.trace is None else None
    lines = list(text.outcome(result, Style(result.names, longest=200)))
    outcome = in_a_line(lines) if text.has_choice(result) else " ".join(map(str.strip, lines))
    yield figure.Run(formula(result.start), steps, outcome, bool(result.results), last)


def in_a_line(lines: Iterable[str]) -> str:
    """The indented lines are a list."""
    return " ".join(line.strip() + ";" * line.startswith(" ") for line in lines).rstrip(";")


@views.graph.register
def _graph(result: Run, kb: KnowledgeBase) -> Graph:
    return views.graph(explored(kb, result.relation, result.term, TERMS), kb)

"""A reduction graph as text and JSON."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from ...drawing import views
from ...drawing.style import Style, counted, unknown_json, why_unknown
from .graph import ReductionGraph


def summary(graph: ReductionGraph) -> str:
    size = f"{counted(len(graph.terms), 'term')} and {counted(len(graph.steps), 'step')}"
    if graph.oversized:
        size += f", with {counted(len(graph.oversized), 'term')} too large to reduce"
    return f"{size}, {why_unknown(graph.cut_by)}." if graph.cut_by else f"{size}."


@views.text.register
def text(graph: ReductionGraph, style: Style) -> Iterator[str]:
    yield summary(graph)
    for number, term in enumerate(graph.terms):
        reducts = [f"{s.target} (cost {s.cost})" for s in graph.steps if s.source == number]
        reducts += ["…"] * (number in graph.border | graph.oversized)
        steps = style.words(f"   → {', '.join(reducts)}") if reducts else ""
        yield f"  {number}  {style.term(term)}{steps}"


@views.json.register
def json(graph: ReductionGraph, style: Style) -> dict[str, Any]:
    return {
        "terms": [style.term(term) for term in graph.terms],
        "steps": [asdict(step) for step in graph.steps],
        "border": sorted(graph.border),
        "oversized": sorted(graph.oversized),
        "complete": not (graph.cut_by or graph.oversized),
        **unknown_json(graph.cut_by),
    }

"""A reduction graph as text and JSON."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from ..drawing import views
from ..drawing.style import Style, counted, unknown_json, why_unknown
from .graph import Contraction, ReductionGraph
from .text import shown


def label(step: Contraction) -> str:
    cost = [f"cost {step.cost}"] if step.cost or not step.rule else []
    return ", ".join([step.rule, *cost] if step.rule else cost)


def summary(graph: ReductionGraph) -> str:
    size = f"{counted(len(graph.terms), 'term')} and {counted(len(graph.steps), 'step')}"
    if graph.oversized:
        size += f", with {counted(len(graph.oversized), 'term')} too large to reduce"
    return f"{size}, {why_unknown(graph.cut_by)}." if graph.cut_by else f"{size}."


@views.text.register
def text(graph: ReductionGraph, style: Style) -> Iterator[str]:
    yield summary(graph)
    for number, stage in enumerate(graph.stages):
        reducts = [f"{s.target} ({label(s)})" for s in graph.steps if s.source == number]
        reducts += ["…"] * (number in graph.border | graph.oversized | graph.stuck)
        steps = style.words(f"   → {', '.join(reducts)}") if reducts else ""
        yield f"  {number}  {shown(stage, style)}{steps}"


@views.json.register
def json(graph: ReductionGraph, style: Style) -> dict[str, Any]:
    return {
        "terms": [shown(stage, style) for stage in graph.stages],
        "steps": [{k: v for k, v in asdict(s).items() if v is not None} for s in graph.steps],
        "border": sorted(graph.border),
        "oversized": sorted(graph.oversized),
        **({"stuck": sorted(graph.stuck)} if graph.stuck else {}),
        "complete": not (graph.cut_by or graph.oversized),
        **unknown_json(graph.cut_by),
    }

"""The drawing of a reduction graph."""

from dataclasses import replace

from ...kb import KnowledgeBase
from ..drawing import views
from ..drawing.formulas import text_of
from ..drawing.graphs.graph import Edge, Frame, Graph, Node, Span, Stroke, formula
from ..drawing.style import Style, why_unknown
from .graph import Contraction, ReductionGraph
from .graph_text import label
from .text import shown

_FREE = Stroke("ink", "dashed", arrow=True)
_PAID = Stroke("cost", arrow=True)
_PLAIN = Stroke("ink", arrow=True)
_CUT = Stroke("faint", "dotted")


@views.graph.register
def graph_of_reducts(result: ReductionGraph, _: KnowledgeBase) -> Graph:
    style = Style(result.names, longest=2000)
    title = f"The reductions of {style.elided(shown(result.stages[0], style), 200)}"
    rules = {step.rule for step in result.steps if step.rule}
    branches = len(rules) > 1 and len(result.steps) >= len(result.terms)
    graph = Graph(title, {"nodesep": "0.3", "ranksep": "0.8" if branches else "0.45"})
    course = {0} | {step.target for step in result.steps if step.taken}
    reducible = (
        result.border | result.oversized | result.stuck | {step.source for step in result.steps}
    )
    for step in result.steps:
        if result.course:
            stroke = _by_cost(graph, step, result.course.kinds)
        elif len(rules) == 1 and len(result.steps) > 1:  # the legend says it once
            stroke = _by_cost(graph, step, (f"{step.rule}", f"{step.rule}, at a cost"))
        else:
            stroke = replace(_PAID if step.cost else _PLAIN, label=label(step))
        graph.edges.append(Edge(step.source, step.target, stroke))
    graph.legend.sort(key=lambda key: key.sample == _PAID)
    if result.course and any(step.taken for step in result.steps):
        graph.explain(f"{result.course.title}, with bold arrows", Frame("course"))
    for number, stage in enumerate(result.stages):
        tokens = style.tokens.value(stage.term, stage.sort)
        frame = Frame("course" if number in course else "faint", double=number not in reducible)
        notes = (Span("too large to reduce further", "eta"),) * (number in result.oversized)
        notes += (Span("its steps are not all known", "eta"),) * (number in result.stuck)
        graph.add(Node(formula(tokens), frame, notes, style.elided(text_of(tokens))))
        if frame.double:
            graph.explain("normal form", Frame(double=True))
    for number in sorted(result.border):
        graph.edges.append(Edge(number, graph.add(Node(((Span("⋮", "faint"),),))), _CUT))
        graph.explain("more steps", _CUT)
    if result.cut_by:
        graph.explain(f"The graph is {why_unknown(result.cut_by)}.")
    graph.remark(*style.shortcuts(result.shortcuts_off, result.assumed))
    return graph


def _by_cost(graph: Graph, step: Contraction, kinds: tuple[str, str]) -> Stroke:
    stroke = _PAID if step.cost else _FREE
    graph.explain(kinds[step.cost > 0], stroke)
    return replace(stroke, bold=step.taken, label=f"cost {step.cost}" if step.cost > 1 else "")

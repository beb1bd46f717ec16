"""The drawing of a reduction graph."""

from dataclasses import replace

from ....kb import KnowledgeBase
from ...drawing import views
from ...drawing.formulas import text_of
from ...drawing.graphs.graph import Edge, Frame, Graph, Node, Span, Stroke, formula
from ...drawing.style import Style, why_unknown
from .graph import Contraction, ReductionGraph, reduction_graph
from .question import Reduction

_SILENT = Stroke("ink", "dashed", arrow=True)
_INTERACTION = Stroke("cost", arrow=True)
_CUT = Stroke("faint", "dotted")


@views.graph.register
def graph_of_reducts(result: ReductionGraph, _: KnowledgeBase) -> Graph:
    style = Style(result.names, longest=2000)
    title = f"The reductions of {style.elided(style.term(result.terms[0]), 200)}"
    graph = Graph(title, {"nodesep": "0.3", "ranksep": "0.45"})
    course = {0} | {step.target for step in result.steps if step.taken}
    reducible = result.border | result.oversized | {step.source for step in result.steps}
    graph.edges += [Edge(step.source, step.target, _stroke(graph, step)) for step in result.steps]
    graph.legend.sort(key=lambda key: key.sample != _SILENT)
    if any(step.taken for step in result.steps):
        strategy = "head" if result.strategy == "head" else "leftmost-outermost"
        graph.explain(f"{strategy} reduction, with bold arrows", Frame("course"))
    for number, term in enumerate(result.terms):
        tokens = style.tokens.term(term)
        frame = Frame("course" if number in course else "faint", double=number not in reducible)
        notes = (Span("too large to reduce further", "eta"),) * (number in result.oversized)
        graph.add(Node(formula(tokens), frame, notes, style.elided(text_of(tokens))))
        if frame.double:
            graph.explain("normal form", Frame(double=True))
    for number in sorted(result.border):
        graph.edges.append(Edge(number, graph.add(Node(((Span("⋮", "faint"),),))), _CUT))
        graph.explain("more steps", _CUT)
    if result.cut_by:
        graph.explain(f"The graph is {why_unknown(result.cut_by)}.")
    for remark in style.shortcuts(result.shortcuts_off, result.assumed):
        graph.explain(remark)
    return graph


@views.graph.register
def _around_a_reduction(result: Reduction, kb: KnowledgeBase) -> Graph:
    return graph_of_reducts(reduction_graph(result.term, result.strategy, kb=kb), kb)


def _stroke(graph: Graph, step: Contraction) -> Stroke:
    stroke = _INTERACTION if step.cost else _SILENT
    graph.explain("interaction" if step.cost else "silent step", stroke)
    return replace(stroke, bold=step.taken, label=f"cost {step.cost}" if step.cost > 1 else "")

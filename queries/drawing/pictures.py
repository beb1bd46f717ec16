"""Results as LaTeX, HTML, DOT and SVG. Pictures only arrange what the rules have derived."""

from collections.abc import Callable
from typing import Any

from ...kb import EngineError, KnowledgeBase, LimitExceeded
from ...loader import InputError
from ..questions.compare.question import Comparison
from ..questions.compare.contrast import contrast
from ..questions.order.question import Ordering
from ..questions.reduce.question import Reduction
from ..questions.reduce.graph import ReductionGraph, reduction_graph
from ..result import Result
from ..questions.tree.question import BohmTree
from .html import page as html
from .latex import document as latex
from .graphs.dot import dot
from .graphs.graph import Graph
from ..questions.order.picture import hasse_diagram
from ..questions.reduce.graph_picture import graph_of_reducts
from .graphs.svg import svg
from ..questions.tree.picture import one_tree, two_trees

__all__ = ["draw", "formats", "notebook_output"]

_LONGEST_IN_A_NOTEBOOK = 2000  # characters of one term
_GRAPHS: dict[type, Callable[[Any, KnowledgeBase], Graph]] = {
    BohmTree: lambda result, _: one_tree(result),
    Comparison: lambda result, kb: two_trees(result, contrast(result, kb)),
    Ordering: lambda result, _: hasse_diagram(result),
    Reduction: lambda result, kb: graph_of_reducts(
        reduction_graph(result.term, result.strategy, kb=kb)
    ),
    ReductionGraph: lambda result, _: graph_of_reducts(result),
}


def formats(result: Result) -> list[str]:
    """The formats that `draw` has for this result."""
    kinds = {"latex": latex.BODIES, "html": html.BODIES, "dot": _GRAPHS, "svg": _GRAPHS}
    return [name for name, drawn in kinds.items() if type(result) in drawn]


def draw(result: Result, format: str, kb: KnowledgeBase) -> str:
    """A whole document. `kb` answers what the picture shows beyond the result itself."""
    if format not in (known := formats(result)):
        choice = f"choose {' or '.join(known)}" if known else "it has only text and JSON"
        raise InputError(f"this {type(result).__name__} has no {format} picture; {choice}")
    if format == "latex":
        return latex.document([result])
    with kb.one_question():
        if format == "html":
            return html.page(result, kb)
        graph = _GRAPHS[type(result)](result, kb)
        return dot(graph) if format == "dot" else svg(graph, kb.settings.timeout)


def notebook_output(result: Result, kb: KnowledgeBase) -> dict[str, str]:
    """The result's text and its picture, by media type. A picture past a limit is left out."""
    output = {"text/plain": result.to_text(longest=_LONGEST_IN_A_NOTEBOOK)}
    try:
        if "html" in formats(result):
            with kb.one_question():
                output["text/html"] = html.fragment(result, kb)
        elif "svg" in formats(result):
            output["image/svg+xml"] = draw(result, "svg", kb)
    except (LimitExceeded, EngineError) as error:
        output["text/plain"] += f"\nNo picture: {error}"
    return output

"""The Hasse diagram of a classification."""

from collections import Counter, defaultdict
from dataclasses import replace

from ....kb import KnowledgeBase
from ...drawing import views
from ...drawing.formulas import Formula, text_of
from ...drawing.graphs.graph import Edge, Frame, Graph, Line, Node, Span, Stroke, formula
from ...drawing.style import Style, counted, why_unknown
from ..written import as_written
from .question import Ordering, Pair
from .text import text

_MEMBERS = 4  # shown of each class
_CROWD = 10  # edges of one kind at a class, beyond which a note says what they would
_AT_MOST = Stroke("eta", "dashed", arrow=True)
_DOUBTFUL = Frame("eta", "dashed")


@views.graph.register
def hasse_diagram(result: Ordering, _: KnowledgeBase) -> Graph:
    """A class stands above those that it covers. Unrelated parts are packed into rows."""
    style = Style(result.names)
    apart = "0.5" if result.unknown else "0.25"  # unknown pairs may be joined within a level
    options = {"rankdir": "BT", "nodesep": apart, "ranksep": "0.4", "pack": "12"}
    graph = Graph(next(text(result, style)), options | {"packmode": "array"})
    covers = result.covers
    least = _crowded_least(result, covers)
    notes: dict[int, list[Span]] = defaultdict(list)
    notes |= {low: [Span("below every other class", "course")] for low in least}
    for low, high in (pair for pair in covers if pair[0] not in least):
        graph.edges.append(Edge(low, high))
        graph.explain(f"lower ⊑ upper in {result.preorder}, strictly", Stroke())
    for low, high in result.at_most:
        graph.edges.append(Edge(low, high, _AT_MOST))
        graph.explain("below, or perhaps equal", _AT_MOST)
    doubtful = _unknown(graph, result, notes)
    for number, members in enumerate(result.classes):
        shown = members if len(members) <= _MEMBERS else members[: _MEMBERS - 1]
        lines = [line for i in shown for line in _member(result, i, style, first=i == shown[0])]
        more = [Span(f"and {len(members) - len(shown):,} more", "faint")] * (shown != members)
        listed = "  =  ".join(
            style.elided(text_of(_label(result, i, style)), 200) for i in members[:30]
        )
        frame = _DOUBTFUL if number in doubtful else Frame()
        small, tooltip = (*more, *notes[number]), f"class {number}: {listed}"
        graph.add(Node(tuple(lines), frame, small, tooltip, last=number in least))
    graph.explain(graph.title)
    if result.unknown:
        cause = "it was stopped" if result.stopped else why_unknown(result.cut_by)
        graph.explain(f"{counted(len(result.unknown), 'pair')} unknown: {cause}.")
    if result.unplaced:
        graph.explain(f"Not reached: {counted(len(result.unplaced), 'term')}.")
    graph.remark(*style.shortcuts(result.shortcuts_off, result.assumed))
    return graph


def _crowded_least(result: Ordering, covers: list[Pair]) -> set[int]:
    """A least class with a crowd above it would stretch the diagram into one long row."""
    above, directly = (Counter(low for low, _ in pairs) for pairs in (result.below, covers))
    everything = len(result.classes) - 1
    return {low for low, n in above.items() if n == everything and directly[low] > _CROWD}


def _unknown(graph: Graph, result: Ordering, notes: dict[int, list[Span]]) -> set[int]:
    """Draw the undecided pairs, and give the classes that have too many of them to draw."""
    shown = {(high, low) for low, high in result.at_most}
    pairs = [pair for pair in result.unknown if pair not in shown]
    partners: dict[int, set[int]] = defaultdict(set)
    for i, j in pairs:
        partners[i].add(j)
        partners[j].add(i)
    crowded = {i for i, others in partners.items() if len(others) > _CROWD}
    for i in crowded:
        notes[i].append(Span(f"unknown against {len(partners[i]):,} classes", "eta"))
        graph.explain("too many unknown pairs to draw", _DOUBTFUL)
    undecided = set(pairs)
    for i, j in pairs:
        mutual = (j, i) in undecided
        if not crowded & {i, j} and not (mutual and i > j):
            stroke = Stroke("eta", "dotted", arrow=not mutual)
            graph.edges.append(Edge(i, j, replace(stroke, label="?"), ranks=False))
            graph.explain("unknown both ways" if mutual else "unknown whether tail ⊑ head", stroke)
    return crowded


def _member(result: Ordering, position: int, style: Style, first: bool) -> tuple[Line, ...]:
    line, *rest = formula(_label(result, position, style), width=40, longest=120)
    return (line if first else (Span("= ", "faint"), *line), *rest)


def _label(result: Ordering, position: int, style: Style) -> Formula:
    return as_written(result.labels[position]) or style.tokens.term(result.terms[position])

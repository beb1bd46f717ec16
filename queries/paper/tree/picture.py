"""The drawing of a Böhm tree, with any marks that a comparison puts on it."""

from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from ....kb import KnowledgeBase
from ....loader import BLACK, WHITE, Colour, Names
from ...drawing import views
from ...drawing.formulas import operator, shortened, text_of
from ...drawing.graphs.graph import Edge, Frame, Graph, Line, Node, Span, Stroke, formula, spans
from ...drawing.style import Style, counted, why_unknown
from ..written import as_written
from .question import BohmTree, Branch
from .text import label, opening

OPTIONS = {"ordering": "out", "splines": "line", "nodesep": "0.22", "ranksep": "0.34"}
_ROOM = 1500  # nodes
_WIDE = 70  # characters in a line of the heading
_STYLE = Style(Names(()))
_ADDED = Stroke("eta", "dashed")


Path: TypeAlias = tuple[int, ...]


class Mark(NamedTuple):
    """A few words under a node. A `clash` stands in the way of improvement."""

    text: str
    clash: bool


@dataclass(frozen=True)
class Side:
    """A tree to draw. At a path in `added`, so many binders and arguments are not its own."""

    tree: BohmTree
    root: Branch
    room: int
    coloured: bool
    panel: int | None = None
    added: Mapping[Path, int] = field(default_factory=dict)
    differences: Mapping[Path, tuple[Mark, ...]] = field(default_factory=dict)
    focus: Path = ()


@views.graph.register
def one_tree(result: BohmTree, _: KnowledgeBase) -> Graph:
    style = Style(result.names, longest=200)
    graph = Graph(f"The Böhm tree of {style.term(result.term)}", OPTIONS)
    printed, written = style.tokens.term(result.term), as_written(result.written)
    if written and text_of(written).replace(" ", "") != text_of(printed).replace(" ", ""):
        printed = (*written, operator("="), *printed)
    graph.heading = [(Span("The Böhm tree of", "faint"),), *formula(printed, _WIDE)]
    grow(graph, Side(result, result.root, _ROOM, has_white(result.root)))
    if result.results:
        graph.remark("The rules are not deterministic here: this is one of several trees.")
    graph.remark(*style.shortcuts(result.shortcuts_off, result.assumed))
    return graph


def branches(root: Branch) -> Iterator[Branch]:
    pending = [root]
    while pending:
        yield (branch := pending.pop())
        pending += [argument for _, argument in branch.arguments]


def has_white(root: Branch) -> bool:
    return any(c != BLACK for b in branches(root) for c, _ in (*b.binders, *b.arguments))


def grow(graph: Graph, side: Side) -> None:
    """Level by level while there is room, and all the way along the focus."""
    room = side.room
    top = graph.add(_node(graph, side, (), side.root, False))
    pending: deque[tuple[Path, Branch, bool, int]] = deque([((), side.root, False, top)])
    while pending:
        path, branch, ghost, parent = pending.popleft()
        on_focus = len(path) < len(side.focus) and side.focus[: len(path)] == path
        shown = branch.arguments[: max(room, side.focus[len(path)] if on_focus else 0)]
        own = 0 if ghost else len(branch.arguments) - side.added.get(path, 0)
        room -= len(shown)
        for number, (colour, argument) in enumerate(shown, 1):
            below, added = (*path, number), number > own
            child = graph.add(_node(graph, side, below, argument, added))
            stroke = _ADDED if added else _application(graph, colour, side.coloured)
            graph.edges.append(Edge(parent, child, stroke))
            pending.append((below, argument, added, child))
        if hidden := len(branch.arguments) - len(shown):
            rest = graph.add(Node(((Span(f"+{hidden}", "faint"),),), panel=side.panel))
            graph.edges.append(Edge(parent, rest, Stroke("faint", "dotted")))
            graph.explain("+n stands for n arguments that the picture has no room for.")


def _application(graph: Graph, colour: Colour, coloured: bool) -> Stroke:
    if not coloured:
        return Stroke()
    if colour not in (BLACK, WHITE):
        graph.explain("A word on an edge is the application's colour.")
        return Stroke(label=colour.name)
    stroke = Stroke(piece=colour.name, hollow=colour == WHITE)
    graph.explain(f"{stroke.piece} application", stroke)
    return stroke


def _node(graph: Graph, side: Side, path: Path, branch: Branch, ghost: bool) -> Node:
    added = side.added.get(path, 0)
    if added or ghost:
        graph.explain("η-expansion, added to face the other tree", _ADDED)
    if branch.kind != "node":
        graph.explain(_leaf_remark(branch, side))
    differences = () if branch.kind == "cut" else side.differences.get(path, ())
    notes = [Span(d.text, "clash" if d.clash else "eta") for d in differences]
    if branch.interactions:
        notes.insert(0, Span(counted(branch.interactions, "interaction"), "faint"))
    frame = None
    if any(difference.clash for difference in differences):
        graph.explain("a clash, which improvement forbids", frame := Frame("clash"))
    elif differences:
        graph.explain("a difference, but no clash", frame := Frame("eta"))
    return Node(_lines(branch, added, ghost), frame, tuple(notes), panel=side.panel)


def _lines(branch: Branch, added: int, ghost: bool) -> tuple[Line, ...]:
    if branch.kind == "cut":
        return ((Span("⋮", "faint"),),)
    head = as_written(branch.head if branch.kind == "node" else label(branch, _STYLE))
    if ghost or not added:
        return formula((*opening(branch.binders, _STYLE), *head), ink="eta" if ghost else "ink")
    own, extra = (
        opening(each, _STYLE) for each in (branch.binders[:-added], branch.binders[-added:])
    )
    before, middle, head = (shortened(each, 80) for each in (own, extra, head))
    return ((*spans(before), *spans(middle, "eta"), *spans(head)),)


def _leaf_remark(branch: Branch, side: Side) -> str:
    if branch.kind == "bottom":
        return "⊥ is proved to have no head normal form."
    if branch.kind == "unknown":
        return f"? is unknown: {why_unknown(side.tree.cut_by)}."
    flag = "; raise it with --depth" if side.panel is None else ""
    return f"⋮ is cut at depth {side.tree.depth}{flag}."

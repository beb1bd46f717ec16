"""Drawings of one Böhm tree, and of two side by side with their differences."""

from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from ....loader import BLACK, WHITE, Colour, Names
from ..compare.question import Comparison
from ..compare.contrast import Contrast, Difference, Path
from ...scopes import fresh
from .question import BohmTree, Branch
from ..compare.text import DIFFERENCES, headline
from ...drawing.style import Style, counted, position, why_unknown
from .text import label
from ...drawing.graphs.graph import Edge, Frame, Graph, Line, Node, Span, Stroke, formula, spans
from ...drawing.tokens import as_written, tokens

_OPTIONS = {"ordering": "out", "splines": "line", "nodesep": "0.22", "ranksep": "0.34"}
_ROOM, _ROOM_BESIDE = 1500, 48  # nodes of a tree alone, and of each of two
_STYLE = Style(Names(()))
_ADDED = Stroke("eta", "dashed")
# For a note in a node, and for a sentence.
_BRIEFLY = {
    "bottom": "no head normal form",
    "head": "heads differ",
    "arity": "arities differ",
    "left_eta": "η-expanded",
    "right_eta": "η-expanded",
    "recoloured": "colours or costs differ",
    "dearer": "may cost more",
    "blacker": "blacker",
}
IN_FULL = DIFFERENCES | {
    "recoloured": "the colours or the costs differ",
    "dearer": "a context can make the right term cost more",
    "blacker": "a white abstraction on the left is not white on the right",
}
_CLAIMS = {
    "holds": "The right term improves on the left one.",
    "fails": "The right term does not improve on the left one.",
    "unknown": "It is unknown whether the right term improves on the left one.",
}
_ONE_SIDED = {"left_eta": 0, "right_eta": 1, "bottom": 1, "dearer": 1, "blacker": 1}


@dataclass(frozen=True)
class _Side:
    """A tree to draw. At a path in `added`, so many binders and arguments are not its own."""

    tree: BohmTree
    root: Branch
    room: int
    coloured: bool
    panel: int | None = None
    added: Mapping[Path, int] = field(default_factory=dict)
    differences: Mapping[Path, tuple[Difference, ...]] = field(default_factory=dict)
    focus: Path = ()


def one_tree(result: BohmTree) -> Graph:
    style = Style(result.names, longest=200)
    graph = Graph(f"The Böhm tree of {style.term(result.term)}", _OPTIONS)
    _grow(graph, _Side(result, result.root, _ROOM, _coloured(result.root)))
    _remark(graph, *style.shortcuts(result.shortcuts_off))
    return graph


def two_trees(result: Comparison, contrast: Contrast, captioned: bool = True) -> Graph:
    """Each tree is η-expanded, in amber, as the rules do to make it face the other."""
    style = Style(result.names)
    graph = Graph(headline(result, style), _OPTIONS)
    trees = contrast.left, contrast.right
    coloured = any(_coloured(tree.root) for tree in trees)
    roots = _padded((trees[0].root, trees[1].root), (), contrast.surplus, [set(), set()])
    for panel, (tree, root, sign) in enumerate(zip(trees, roots, (-1, 1), strict=True)):
        title = as_written(result.written[panel]) or style.printer.term(tree.term)
        graph.panels.append(tuple(spans(tokens(title, 60))))
        added = {path: sign * p for path, p in contrast.surplus.items() if sign * p > 0}
        differences = {
            path: tuple(d for d in found if _ONE_SIDED.get(d.kind, panel) == panel)
            for path, found in contrast.differences.items()
        }
        focus = contrast.focus or ()
        _grow(graph, _Side(tree, root, _ROOM_BESIDE, coloured, panel, added, differences, focus))
    if contrast.focus and len(contrast.focus) >= contrast.left.depth:
        _remark(graph, f"The first clash is further down, {where(contrast.focus)}.")
    if contrast.cut_by and not contrast.focus:
        _remark(graph, f"The search for differences was {why_unknown(contrast.cut_by)}.")
    if captioned:
        _remark(graph, _CLAIMS[result["imp"].verdict], *style.shortcuts(result.shortcuts_off))
    return graph


def where(path: Path) -> str:
    return _STYLE.elided(position(path), 80)


def _remark(graph: Graph, *remarks: str) -> None:
    for remark in remarks:
        graph.explain(remark)


def _branches(root: Branch) -> Iterator[Branch]:
    pending = [root]
    while pending:
        yield (branch := pending.pop())
        pending += [argument for _, argument in branch.arguments]


def _names(branch: Branch) -> list[str]:
    return [branch.head, *(name for _, name in branch.binders)]


def _coloured(root: Branch) -> bool:
    return any(c == WHITE for b in _branches(root) for c, _ in (*b.binders, *b.arguments))


def _padded(
    pair: tuple[Branch, Branch], path: Path, surplus: Mapping[Path, int], scopes: list[set[str]]
) -> tuple[Branch, Branch]:
    """Both trees with the binders and arguments that `surplus` says each lacks."""
    left, right = pair
    if "cut" in (left.kind, right.kind):  # an added variable is cut with what it faces
        return Branch("cut"), Branch("cut")
    if path not in surplus or left.kind != "node" or right.kind != "node":
        return pair
    left = _with_added(left, right, -surplus[path], scopes[0])
    right = _with_added(right, left, surplus[path], scopes[1])
    scopes = [scopes[0] | set(_names(left)), scopes[1] | set(_names(right))]
    lefts, rights = list(left.arguments), list(right.arguments)
    for i, ((c, first), (d, second)) in enumerate(zip(lefts, rights, strict=False)):
        first, second = _padded((first, second), (*path, i + 1), surplus, scopes)
        lefts[i], rights[i] = (c, first), (d, second)
    return replace(left, arguments=tuple(lefts)), replace(right, arguments=tuple(rights))


def _with_added(branch: Branch, other: Branch, count: int, scope: set[str]) -> Branch:
    """The added variables have the other tree's names, unless that would capture."""
    if count <= 0:
        return branch
    taken = scope | {name for below in _branches(branch) for name in _names(below)}
    binders, arguments = list(branch.binders), list(branch.arguments)
    for _, hint in other.binders[-count:]:
        taken.add(name := fresh(hint, taken))
        binders.append((BLACK, name))
        arguments.append((BLACK, Branch("node", head=name)))
    return replace(branch, binders=tuple(binders), arguments=tuple(arguments))


def _grow(graph: Graph, side: _Side) -> None:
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
    stroke = Stroke(piece="white" if colour == WHITE else "black")
    graph.explain(f"{stroke.piece} application", stroke)
    return stroke


def _node(graph: Graph, side: _Side, path: Path, branch: Branch, ghost: bool) -> Node:
    added = side.added.get(path, 0)
    if added or ghost:
        graph.explain("η-expansion, added to face the other tree", _ADDED)
    if branch.kind != "node":
        graph.explain(_leaf_remark(branch, side))
    differences = () if branch.kind == "cut" else side.differences.get(path, ())
    notes = [Span(_BRIEFLY.get(d.kind, d.kind), "clash" if d.clash else "eta") for d in differences]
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
    if ghost or not added:
        return formula(label(branch, _STYLE), ink="eta" if ghost else "ink")
    own, extra = (
        label(replace(branch, binders=binders, head=""), _STYLE)
        for binders in (branch.binders[:-added], branch.binders[-added:])
    )
    before, middle, head = (tokens(text, 80) for text in (own, extra, branch.head))
    return ((*spans(before), *spans(middle, "eta"), *spans(head)),)


def _leaf_remark(branch: Branch, side: _Side) -> str:
    if branch.kind == "bottom":
        return "⊥ is proved to have no head normal form."
    if branch.kind == "unknown":
        return f"? is unknown: {why_unknown(side.tree.cut_by)}."
    flag = "; raise it with --depth" if side.panel is None else ""
    return f"⋮ is cut at depth {side.tree.depth}{flag}."

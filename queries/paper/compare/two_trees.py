"""Two Böhm trees side by side, with their differences."""

from collections.abc import Mapping
from dataclasses import replace

from ....kb import KnowledgeBase
from ....loader import BLACK, Names
from ...drawing import views
from ...drawing.formulas import shortened
from ...drawing.graphs.graph import Graph, spans
from ...drawing.style import Style, position, why_unknown
from ...scopes import fresh
from ..tree.picture import OPTIONS, Mark, Path, Side, branches, grow, has_white
from ..tree.question import Branch
from ..written import as_written
from .contrast import Contrast, contrast
from .preorders import preorders
from .question import Comparison
from .text import DIFFERENCES, headline

_ROOM = 48  # nodes of each tree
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


@views.graph.register
def _graph(result: Comparison, kb: KnowledgeBase) -> Graph:
    return two_trees(result, contrast(result, kb))


def two_trees(result: Comparison, contrast: Contrast, captioned: bool = True) -> Graph:
    """Each tree is η-expanded, in amber, as the rules do to make it face the other."""
    style = Style(result.names)
    graph = Graph(headline(result, style), OPTIONS)
    trees = contrast.left, contrast.right
    coloured = any(has_white(tree.root) for tree in trees)
    roots = _padded((trees[0].root, trees[1].root), (), contrast.surplus, [set(), set()])
    for panel, (tree, root, sign) in enumerate(zip(trees, roots, (-1, 1), strict=True)):
        title = as_written(result.written[panel]) or style.tokens.term(tree.term)
        graph.panels.append(tuple(spans(shortened(title, 60))))
        added = {path: sign * p for path, p in contrast.surplus.items() if sign * p > 0}
        differences = {
            path: tuple(
                Mark(_BRIEFLY.get(d.kind, d.kind), d.clash)
                for d in found
                if _ONE_SIDED.get(d.kind, panel) == panel
            )
            for path, found in contrast.differences.items()
        }
        focus = contrast.focus or ()
        grow(graph, Side(tree, root, _ROOM, coloured, panel, added, differences, focus))
    if contrast.focus and len(contrast.focus) >= contrast.left.depth:
        graph.remark(f"The first clash is further down, {where(contrast.focus)}.")
    if contrast.cut_by and not contrast.focus:
        graph.remark(f"The search for differences was {why_unknown(contrast.cut_by)}.")
    if captioned:
        graph.remark(
            _CLAIMS[result[preorders().improvement].verdict],
            *style.shortcuts(result.shortcuts_off, result.assumed),
        )
    return graph


def where(path: Path) -> str:
    return Style(Names(())).elided(position(path), 80)


def _names(branch: Branch) -> list[str]:
    return [branch.head, *(name for _, name in branch.binders)]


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
    taken = scope | {name for below in branches(branch) for name in _names(below)}
    binders, arguments = list(branch.binders), list(branch.arguments)
    for _, hint in other.binders[-count:]:
        taken.add(name := fresh(hint, taken))
        binders.append((BLACK, name))
        arguments.append((BLACK, Branch("node", head=name)))
    return replace(branch, binders=tuple(binders), arguments=tuple(arguments))

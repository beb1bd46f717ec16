"""A Böhm tree as text and JSON."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from ....loader import BLACK, WHITE, Colour
from ....loader.notation.printing.tokens import DOT, Formula, Token, joined, name, text_of
from ....loader.paper.printing.signs import BETWEEN_BINDERS, SIGNS, tinted
from ...drawing import views
from ...drawing.style import Style, counted, unknown_json, why_unknown
from .question import MOST, BohmTree, Branch

LEAVES = {"bottom": "⊥", "cut": "…", "unknown": "?"}


@views.text.register
def text(result: BohmTree, style: Style) -> Iterator[str]:
    kinds: set[str] = set()

    def line(item: tuple[Colour, Branch]) -> str:
        colour, branch = item
        kinds.add(branch.kind)
        applied = "" if colour == BLACK else f"{_mark(colour, style)} "
        cost = f"   ({counted(branch.interactions, 'interaction')})" * bool(branch.interactions)
        return applied + label(branch, style) + cost

    if result.results:
        number = f"at least {MOST}" if len(result.results) == MOST else len(result.results)
        yield f"The rules are not deterministic here. They give {number} trees:"
    for position, root in enumerate(result.results or [result.root], 1):
        lines = style.outline((BLACK, root), line, lambda item: item[1].arguments)
        for row, each in enumerate(lines):
            yield f"{'' if row else f'{position}.':4}{each}" if result.results else each
    if result.circles:
        yield "The rules are not deterministic here, and the other runs never end."
    if "bottom" in kinds:
        yield style.words("⊥ is proved to have no head normal form.")
    if "cut" in kinds:
        yield style.words(f"… is cut at depth {result.depth}; raise it with --depth.")
    if "unknown" in kinds:
        yield f"? is unknown: {why_unknown(result.cut_by)}."
    elif result.cut_by:
        yield f"There may be other trees: {why_unknown(result.cut_by)}."


def label(branch: Branch, style: Style) -> str:
    """`λx y. head`, or a leaf's mark."""
    if branch.kind != "node":
        return style.words(LEAVES[branch.kind])
    return text_of(opening(branch.binders, style)) + branch.head


def opening(binders: Sequence[tuple[Colour, str]], style: Style) -> Formula:
    tokens: list[Token] = []
    for colour, run in groupby(binders, key=lambda binder: binder[0]):
        spelling = style.tokens.spelling
        sign = SIGNS[spelling].binder.get(colour.name)
        tokens += [sign] if sign else tinted("binder", name(colour), spelling)
        tokens += *joined([name(each) for _, each in run], BETWEEN_BINDERS), DOT
    return tuple(tokens)


def _mark(colour: Colour, style: Style) -> str:
    marks = {BLACK: "", WHITE: "@" if style.ascii else "∘"}
    return marks.get(colour, f"<{colour}>")


@views.json.register
def json(result: BohmTree, style: Style) -> dict[str, Any]:
    data = {"depth": result.depth, "tree": _json(result.root), **unknown_json(result.cut_by)}
    data |= {"other_runs": ["circles"]} if result.circles else {}
    return data | ({"results": list(map(_json, result.results))} if result.results else {})


def _json(branch: Branch) -> dict[str, Any]:
    if branch.kind != "node":
        return {"kind": branch.kind}
    return {
        "kind": "node",
        "binders": [{"name": name, "colour": colour.name} for colour, name in branch.binders],
        "head": branch.head,
        "interactions": branch.interactions,
        "arguments": [{"colour": colour.name, **_json(tree)} for colour, tree in branch.arguments],
    }

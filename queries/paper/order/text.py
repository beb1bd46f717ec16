"""A classification as text and JSON."""

from collections.abc import Iterator
from typing import Any

from ....loader.notation.spelling import IN_ASCII
from ...drawing import views
from ...drawing.style import Style, counted, unknown_json, why_unknown
from .question import Ordering

_MOST_UNFINISHED = 20


def member(result: Ordering, position: int, style: Style) -> str:
    label = result.labels[position] or style.term(result.terms[position])
    return style.elided(label.translate(IN_ASCII) if style.ascii else label, 100)


@views.text.register
def text(result: Ordering, style: Style) -> Iterator[str]:
    placed = counted(len(result.terms) - len(result.unplaced), "term")
    classes = counted(len(result.classes), "class", "classes")
    pairs = counted(len(result.below), "strictly related pair")
    yield f"Under {result.preorder}: {placed}, {classes}, {pairs}."
    width = len(str(len(result.classes)))
    for number, positions in enumerate(result.classes):
        yield f"  {number:>{width}}  " + "  =  ".join(member(result, i, style) for i in positions)
    sections = {
        "Directly below:": (result.covers, "<"),
        "Below, or perhaps equal:": (result.at_most, "⊑"),
        f"Unknown, {'as it was stopped' if result.stopped else why_unknown(result.cut_by)}:": (
            result.unknown,
            "⊑?",
        ),
    }
    for title, (related, sign) in sections.items():
        if related:
            yield title
        for i, j in related:
            low, high = (member(result, result.classes[k][0], style) for k in (i, j))
            yield f"  {i} {style.words(sign)} {j}   {low}   {style.words(sign)}   {high}"
    if result.unplaced:
        yield f"Not reached: {counted(len(result.unplaced), 'term')}."
    if result.unfinished:
        yield "Unfinished:"
    for i in result.unfinished[:_MOST_UNFINISHED]:
        yield (
            "  " + (f"line {result.lines[i]}: " if result.lines else "") + member(result, i, style)
        )
    if more := result.unfinished[_MOST_UNFINISHED:]:
        yield f"  and {len(more):,} more"


@views.json.register
def json(result: Ordering, style: Style) -> dict[str, Any]:
    unfinished = [
        {"term": style.term(result.terms[i]), "line": result.lines[i] if result.lines else None}
        for i in result.unfinished
    ]
    return {
        "preorder": result.preorder,
        "classes": [[style.term(result.terms[i]) for i in members] for members in result.classes],
        "labels": [[result.labels[i] for i in members] for members in result.classes],
        "below": [list(pair) for pair in result.below],
        "unknown": [list(pair) for pair in result.unknown],
        "at_most": [list(pair) for pair in result.at_most],
        "unplaced": [style.term(result.terms[i]) for i in result.unplaced],
        **unknown_json(result.cut_by),
        **({"unfinished": unfinished} if unfinished else {}),
    }

"""The sentences that LaTeX and HTML share. They are the text view's wherever it has one."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import TypeVar

from ..questions.derive.question import Derivation, Derived
from ..questions.typings.question import Interpretation
from ..questions.reduce.question import Reduction
from ..questions.repaint.question import Repainting
from ..questions.derive import text as derivation
from ..questions.reduce import text as reduction
from ..questions.repaint import text as repainting
from .style import Style, counted, why_unknown

Item = TypeVar("Item")


def abridged(items: Sequence[Item], most: int) -> list[Item | int]:
    """The start and the end of a long list, with the number of items between them."""
    if len(items) <= most:
        return list(items)
    start, end = most * 3 // 4, most // 4 - 1
    return [*items[:start], len(items) - start - end, *items[-end:]]


def derived(result: Derived) -> str:
    lines = derivation.text(result, Style(result.names, longest=200))
    return " ".join(islice(lines, 2 if result.derivation and result.cut_by else 1))


def outcome(result: Reduction) -> str:
    lines = reduction.text(replace(result, trace=None), Style(result.names, longest=200))
    return next(islice(lines, result.result is not None, None))


def typings(result: Interpretation) -> str:
    found = f"{counted(len(result.typings), 'typing')} up to size {result.size}"
    more = f", and there may be more: {why_unknown(result.cut_by)}" if result.cut_by else ""
    return f"{found}{more}."


def first_line(result: Repainting) -> str:
    return next(repainting.text(result, Style(result.names)))


def repainted(result: Repainting) -> list[tuple[str, Derivation]]:
    """The derivations of a repainting, each with what it is."""
    captions = ("Before", "", "After")
    if result.argument:
        captions = ("The function", "The argument", "The application")
    trees = (result.original, result.argument, result.derivation)
    return [(caption, tree) for caption, tree in zip(captions, trees, strict=True) if tree]

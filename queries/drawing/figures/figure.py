"""Premises over a bar and a conclusion under it: a rule, a law, or a whole proof."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias, TypeVar

from ..style import counted
from ..tokens import Formula, Token

Item = TypeVar("Item")
MOST_RULES = 2000


@dataclass(frozen=True)
class Figure:
    """`rule` and the side `conditions` stand beside the bar. With no `rule` there is no bar."""

    conclusion: Formula
    rule: str | None = None
    premises: tuple[Figure, ...] = ()
    conditions: tuple[Formula, ...] = ()


@dataclass(frozen=True)
class Display:
    """Figures in rows, as many to a row as fit, and the definitions of the names that they use."""

    figures: tuple[Figure, ...]
    legend: tuple[Formula, ...] = ()


@dataclass(frozen=True)
class Heading:
    text: str


Block: TypeAlias = str | Heading | Display  # a string is a paragraph


def levels(root: Item, premises: Callable[[Item], Sequence[Item]], most: int) -> list[Item]:
    """The first `most` rules of a proof, from its conclusion up."""
    items = [root]
    for item in items:  # which grows
        items += premises(item)[: most - len(items)]
    return items


def grown(
    root: Item,
    premises: Callable[[Item], Sequence[Item]],
    inference: Callable[[Item], Figure],
    most: int = MOST_RULES,
) -> Figure:
    """The figure of a proof, which may be very deep. It says where it leaves something out."""
    items = levels(root, premises, most)
    figures = list(map(inference, items))
    starts = [1]
    for item in items:
        starts.append(starts[-1] + len(premises(item)))
    for number in reversed(range(len(items))):
        start, end = starts[number : number + 2]
        above = figures[start:end]
        hidden = end - start - len(above)
        figures[number] = replace(figures[number], premises=(*above, *left_out(hidden)))
    return figures[0]


def left_out(premises: int) -> Iterator[Figure]:
    if premises:
        yield Figure((Token("elided", f"{counted(premises, 'premise')} not shown"),))

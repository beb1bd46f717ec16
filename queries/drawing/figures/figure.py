"""The document that text, HTML and LaTeX all render: paragraphs, figures, rows and runs."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias, TypeVar

from ..formulas import Formula, Token, shortened, width
from ..style import counted

Item = TypeVar("Item")
MOST_RULES = 2000


@dataclass(frozen=True)
class Figure:
    """Premises over a bar and a conclusion under it: a rule, a law, or a whole proof.

    `rule` and the side `conditions` stand beside the bar. With no `rule` there is no bar.
    """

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


@dataclass(frozen=True)
class Remark:
    """A sentence that runs on with the formulas around it. `latex` is for one with mathematics."""

    text: str
    latex: str = ""


@dataclass(frozen=True)
class Rows:
    """A formula a row, each of which is a `noun`. If `aligned`, their turnstiles stand in line."""

    formulas: Sequence[Formula]
    noun: str
    aligned: bool = False


@dataclass(frozen=True)
class Step:
    """An arrow, and what it leads to. The `label` is usually its rule's name.

    One that is `costly` stands out. `latex` overrides the arrow with the label over it.
    """

    formula: Formula
    label: str = ""
    costly: bool = False
    latex: str = ""


@dataclass(frozen=True)
class Run:
    """A number stands for so many steps that are left out, as `abridged` gives them.

    A run that is not `finished` ends in dots. A `result` follows any number of steps.
    """

    start: Formula
    steps: Sequence[Step | int]
    outcome: str
    finished: bool = True
    result: Formula | None = None


@dataclass(frozen=True)
class Production:
    """`S, T ::= int ∣ S → T`, and what it is the grammar of. With no cases it only gives names."""

    letters: Formula
    cases: tuple[Formula, ...]
    about: str

    def rows(self, room: int) -> list[list[Formula]]:
        """As few as can be, and about equally long. No case is broken."""
        fewest = len(self._filled(room))
        return next(rows for n in range(room + 1) if len(rows := self._filled(n)) == fewest)

    def _filled(self, room: int) -> list[list[Formula]]:
        rows: list[list[Formula]] = []
        for case in self.cases:
            if rows and sum(width(each) + 3 for each in rows[-1]) + width(case) <= room:
                rows[-1].append(case)
            else:
                rows.append([case])
        return rows


@dataclass(frozen=True)
class Grammar:
    productions: tuple[Production, ...]


@dataclass(frozen=True)
class Rules:
    """Inference rules, under the boxed `form` of their judgement and a word `about` it."""

    figures: tuple[Figure, ...]
    form: Formula = ()
    about: str = ""


@dataclass(frozen=True)
class Theorem:
    """A sentence of words and formulas."""

    name: str
    sentence: tuple[str | Formula, ...]


# A string is a paragraph.
Block: TypeAlias = str | Heading | Remark | Display | Rows | Run | Grammar | Rules | Theorem
MOST_ROWS = 200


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
        conclusion, premised = shortened(figures[number].conclusion), (*above, *left_out(hidden))
        figures[number] = replace(figures[number], conclusion=conclusion, premises=premised)
    return figures[0]


def left_out(premises: int) -> Iterator[Figure]:
    if premises:
        yield Figure((Token("elided", f"{counted(premises, 'premise')} not shown"),))

"""Fitting a figure to a page: long formulas break, and large premises become parts π₁, π₂, ..."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..formulas import BREAK, GAP, Formula, Token, joined, lines, width, wrapped
from .figure import MOST_RULES, Figure, left_out, levels

_BESIDE = 36  # characters of side conditions; longer ones join the premises


@dataclass(frozen=True)
class Room:
    """What a page holds, in characters and lines.

    A `flush` bar spans all that is above it, and not only the premises' conclusions. `waiting`
    bounds the premises to the left of any one path up the tree.
    """

    width: int
    line: int
    flush: bool
    height: int = 24
    premises: int = 16
    waiting: int = MOST_RULES


class Extent(NamedTuple):
    """A figure's width, and the columns between which its conclusion stands."""

    width: int
    left: int
    right: int


class Placing(NamedTuple):
    """The columns at which the premises and the bar start, and the bar's length."""

    premises: int
    bar: int
    length: int
    extent: Extent


def placed(above: Sequence[Extent], conclusion: int, label: int, flush: bool = False) -> Placing:
    """The bar is centred under the premises, and the conclusion under the bar."""
    across = sum(each.width for each in above) + width((GAP,)) * max(len(above) - 1, 0)
    left, right = 0, across
    if above and not flush:
        left, right = above[0].left, across - above[-1].width + above[-1].right
    length = max(right - left, conclusion)
    bar = left - (length - (right - left)) // 2
    shift, bar = max(-bar, 0), max(bar, 0)
    start = bar + (length - conclusion) // 2
    whole = max(shift + across, bar + length + label)
    return Placing(shift, bar, length, Extent(whole, start, start + conclusion))


@dataclass(frozen=True)
class _Fitted:
    figure: Figure
    extent: Extent
    height: int
    waiting: int = 1


def _bare(formula: Formula) -> _Fitted:
    return _Fitted(Figure(formula), Extent(width(formula), 0, width(formula)), len(lines(formula)))


@dataclass
class Parts:
    """Cuts up the figures of one document. Equal parts share a name, and are given once."""

    room: Room
    _parts: dict[Figure, int] = field(default_factory=dict)  # as they were cut off
    _numbers: dict[int, int] = field(default_factory=dict)  # of parts, as a reader meets them
    _given: int = 0

    def fit(self, root: Figure) -> tuple[Figure, int]:
        """The figure with names for what does not fit, and its width."""
        done: dict[int, _Fitted] = {}
        for figure in reversed(levels(root, lambda each: each.premises, 3 * MOST_RULES)):
            done[id(figure)] = self._inference(figure, [done[id(p)] for p in figure.premises])
        return self._numbered(done[id(root)].figure), done[id(root)].extent.width

    def named(self) -> Iterator[tuple[Formula, Figure]]:
        """Each part that has been named since the last call, with its name."""
        parts = list(self._parts)
        while self._given < len(self._numbers):  # a part may name further parts
            part = list(self._numbers)[self._given]
            self._given += 1
            yield (Token("part", f"π{self._given}"),), self._numbered(parts[part])

    def _numbered(self, figure: Figure) -> Figure:
        def numbered(token: Token) -> Token:
            if token.kind != "part":
                return token
            number = self._numbers.setdefault(int(token.text[1:]), len(self._numbers) + 1)
            return Token("part", f"π{number}")

        premises = tuple(map(self._numbered, figure.premises))
        conclusion = tuple(map(numbered, figure.conclusion))
        return replace(figure, conclusion=conclusion, premises=premises)

    def _broken(self, formula: Formula) -> Formula:
        return joined(wrapped(formula, self.room.line), BREAK)

    def _inference(self, figure: Figure, above: list[_Fitted]) -> _Fitted:
        conclusion, conditions = self._broken(figure.conclusion), figure.conditions
        if figure.rule is None:
            return _bare(conclusion)
        label = sum(width(condition) + 2 for condition in conditions)
        if label > _BESIDE:
            above += [_bare(self._broken(condition)) for condition in conditions]
            conditions, label = (), 0
        label += len(figure.rule) + 1

        def extent(premises: list[_Fitted]) -> Extent:
            extents = [premise.extent for premise in premises]
            return placed(extents, width(conclusion), label, self.room.flush).extent

        room, whole = self.room, above
        crowded = len(above) > room.premises
        above = [
            self._name(each)
            if crowded or each.height >= room.height or waiting + each.waiting > room.waiting
            else each
            for waiting, each in enumerate(above)
        ]
        widest = max(room.width, width(conclusion) + label)
        for number in sorted(range(len(above)), key=lambda n: -above[n].extent.width):
            if extent(above).width > widest:
                above[number] = self._name(above[number])
        cut = {p.figure for p, kept in zip(whole, above, strict=True) if kept is not p}
        above = [self._name(each) if cut and each.figure in cut else each for each in above]
        if crowded or (len(above) > 1 and extent(above).width > widest):
            above = [self._in_rows([each.figure.conclusion for each in above])]
        return _Fitted(
            Figure(conclusion, figure.rule, tuple(each.figure for each in above), conditions),
            extent(above),
            max((each.height for each in above), default=0) + len(lines(conclusion)),
            max((waiting + each.waiting for waiting, each in enumerate(above)), default=1),
        )

    def _name(self, premise: _Fitted) -> _Fitted:
        if premise.figure.rule is None:
            return premise
        number = self._parts.setdefault(premise.figure, len(self._parts))
        return _bare((Token("part", f"π{number:03}"),))  # as wide as any number that it may get

    def _in_rows(self, formulas: list[Formula]) -> _Fitted:
        rows: list[list[Formula]] = []
        for formula in formulas:
            longer = joined([*rows[-1], formula], GAP) if rows else ()
            if longer and BREAK not in longer and width(longer) <= self.room.line:
                rows[-1].append(formula)
            else:
                rows.append([formula])
        hidden = sum(map(len, rows[self.room.height :]))
        rows[self.room.height :] = [[each.conclusion] for each in left_out(hidden)]
        return _bare(joined([joined(row, GAP) for row in rows], BREAK))

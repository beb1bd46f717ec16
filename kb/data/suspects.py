"""Rows that are loaded as they stand, but may not be what their author thinks."""

import re
from collections.abc import Iterator, Mapping
from typing import TypeAlias

from ...loader.datalog.syntax import Shape
from ...loader.files.tables import Row
from .cells import NUMERIC, guessed

Suspect: TypeAlias = tuple[int, str]  # a line, and what to say of it
MAYBE_HEADER = "this row is read as a fact; if it is a header, give --header"
_TOTAL = re.compile(r"(?:grand |sub)?(?:totals?|sum):?", re.IGNORECASE)


def header(rows: list[Row], sorts: Mapping[int, Shape | None]) -> list[Suspect]:
    """A first row of words above numbers, or one that has the name of a column's sort."""
    (line, first), rest = rows[0], rows[1:100]
    names_sort = any(sort and first[at].casefold() == sort.name for at, sort in sorts.items())
    over_numbers = rest and any(
        all(NUMERIC.fullmatch(cells[at]) for _, cells in rest) for at in sorts
    )
    if names_sort or (over_numbers and not any(map(NUMERIC.fullmatch, first))):
        return [(line, MAYBE_HEADER)]
    return []


def numbers(rows: list[Row], columns: list[int]) -> Iterator[Suspect]:
    """A string among integers is greater than them all, and so is `1.5`."""
    for at in columns:
        numeric = any(NUMERIC.fullmatch(cells[at]) for _, cells in rows[:1000])
        strings = (row for row in rows if isinstance(guessed(row[1][at]), str))
        if numeric and (row := next(strings, None)):
            cell = f"`{row[1][at]}`" if row[1][at] else "the empty cell"
            yield row[0], f"{cell} in column {at + 1} is a string, being no plain 32-bit integer"


def total(rows: list[Row]) -> Iterator[Suspect]:
    for line, cells in rows[1:][-1:]:
        if _TOTAL.fullmatch(next(filter(None, cells), "")) and any(map(NUMERIC.fullmatch, cells)):
            yield line, "this row looks like a total, and is read as a fact like the others"

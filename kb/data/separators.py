"""Choosing among separators that cut a file's rows alike, as in `Ann;Bob,12`."""

import re
from collections.abc import Callable
from itertools import islice
from typing import TypeAlias

from ...loader.errors import InputError
from ...loader.files.tables import Row, Table
from .cells import NUMERIC

# Whether the declaration's names head the rows, and the line up to which they fit its sorts.
Fit: TypeAlias = tuple[bool, float]

_TRIED_ROWS = 200
_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs"}
_DECIMAL = re.compile(r"[^\w,]*[0-9][0-9.'\s]*,[0-9]+(?:[eE][-+]?[0-9]+)?[^\w,]*")  # or `€1,50`


def choose(
    table: Table, columns: int | None, fit: Callable[[list[Row]], Fit]
) -> tuple[str, str | None]:
    """The separator, and what to say if another might be meant."""
    candidates = table.separators(columns)
    if len(candidates) == 1:
        return candidates[0], None
    samples = {each: _sample(table, each) for each in candidates}
    fits = {each: fit(rows) if rows else (False, 0) for each, rows in samples.items()}
    # `Ann;1,5` under (symbol, number) is a bad number, and not the fact ("Ann;1", 5).
    decimal = any(each != "," and _has_decimal_commas(samples[each]) for each in candidates)

    def merit(each: str) -> tuple[bool, bool, float, int]:
        named, reach = fits[each]
        numbers = sum(bool(NUMERIC.fullmatch(cell)) for cell in _cells(samples[each]))
        return named, not (decimal and each == ","), reach, numbers

    chosen = max(candidates, key=merit)
    rivals = (each for each in candidates if each != chosen and fits[each] >= fits[chosen])
    if (rival := next(rivals, None)) is None:
        return chosen, None
    force = "end the file's name in .tsv" if rival == "\t" else f"make `sep={rival}` the first line"
    return chosen, f"cells are cut at {_NAMES[chosen]}; to cut at {_NAMES[rival]}, {force}"


def _sample(table: Table, separator: str) -> list[Row]:
    try:
        return list(islice(table.rows(separator), _TRIED_ROWS))
    except InputError:
        return []


def _cells(rows: list[Row]) -> list[str]:
    return [cell for _, cells in rows for cell in cells]


def _has_decimal_commas(rows: list[Row]) -> bool:
    """Whether there are commas below what may be a header, and all of them in numbers."""
    with_commas = [cell for cell in _cells(rows[1:] or rows) if "," in cell]
    return bool(with_commas) and all(map(_DECIMAL.fullmatch, with_commas))

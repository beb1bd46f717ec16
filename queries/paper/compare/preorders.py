"""The table of preorders, as rules/preorders states it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from ....kb.program.library import kept, library
from ....loader import InputError, Struct
from ....loader.datalog.syntax import Const
from ....loader.errors import suggestion


@dataclass(frozen=True)
class Table:
    """A preorder has the name that commands use. Each mapping is in the order of the table."""

    column: Mapping[str, str]
    row: Mapping[str, str]  # the tree preorder that it is the same as, on λ-terms
    titles: Mapping[str, str]  # of the rows
    headline: tuple[str, ...]
    cheapest_first: tuple[str, ...]
    with_matches: frozenset[str]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.row)

    @property
    def improvement(self) -> str:
        return self.headline[0]

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.column.values()))

    def cells(self, row: str) -> list[list[str]]:
        """The preorders of a row, by column."""
        names = [name for name in self.row if self.row[name] == row]
        return [[name for name in names if self.column[name] == each] for each in self.columns]


@cache
def preorders() -> Table:
    """Help and completion need it too, so no engine is asked. A command that finds it in the
    cache does not even have to open the library."""
    return Table(*kept("preorders", _stated))


def _stated() -> tuple[Any, ...]:
    row, columns = dict(_facts("preorder_row")), dict(_facts("column"))
    column = {name: columns[name] for name in row}
    ((headline,),), ((by_price,),) = _facts("in_headline"), _facts("cheapest_first")
    cheapest_first = tuple(sorted(row, key=lambda name: by_price.index(column[name])))
    with_matches = frozenset(name for (name,) in _facts("has_matches"))
    return column, row, dict(_facts("row_title")), headline, cheapest_first, with_matches


def _facts(predicate: str) -> list[Any]:
    """In the order in which they are written."""
    heads = (clause.head for clause in library().definitions[predicate])
    return [spelt(tuple(a.value for a in head.args if isinstance(a, Const))) for head in heads]


def spelt(value: object) -> Any:  # noqa: ANN401
    """A constant of the rules as commands spell it: `bohm_eta` is bohm-eta."""
    match value:
        case Struct(name):
            return name.replace("_", "-")
        case tuple():
            return tuple(map(spelt, value))
    return value


def preorder(name: str) -> Struct:
    """A preorder as the rules spell it."""
    if name.replace("_", "-") not in (names := preorders().names):
        hint = suggestion(name, names) or f"; the preorders are {', '.join(names)}"
        raise InputError(f"unknown preorder {name}{hint}")
    return Struct(name.replace("-", "_"))

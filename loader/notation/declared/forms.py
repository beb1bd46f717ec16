"""A constructor, with the notation that it may have."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

from ...datalog.syntax import Shape
from ..spelling import plain_symbol, symbol_pattern
from .templates import Row, Slot, Template, flat, respelled

Side: TypeAlias = Literal["left", "right"]
APPLICATION = 10  # the level of two fields side by side
ATOM = 1_000_000  # the level of what needs no parentheses anywhere


@dataclass(frozen=True)
class Form:
    """A constructor's own notation. At level 0 it reaches as far right as it can."""

    unicode: Template
    ascii: Template | None
    latex: Template
    level: int = ATOM
    side: Side | None = None
    sharing: frozenset[int] = frozenset()  # the fields whose binders are those of the one before

    @cached_property
    def spellings(self) -> tuple[Template, ...]:
        written = filter(None, (self.unicode, self.ascii))
        return tuple(dict.fromkeys(respelled(pieces, plain_symbol) for pieces in written))

    @cached_property
    def symbols(self) -> frozenset[str]:
        """The empty string stands for two fields side by side."""
        found = {p for pieces in self.spellings for p in flat(pieces) if isinstance(p, str)}
        return frozenset(found or [""])

    @cached_property
    def exposed(self) -> frozenset[str]:
        """Its symbols, but for those of a row that has others on both sides."""
        pieces = self.spellings[0]
        if not self.rows or Row in (type(pieces[0]), type(pieces[-1])):
            return self.symbols
        return frozenset(p for each in self.spellings for p in each if isinstance(p, str))

    @cached_property
    def rows(self) -> list[Row]:
        return [piece for piece in self.unicode if isinstance(piece, Row)]

    def is_in(self, text: str) -> bool:
        """Whether a text has all the symbols of one of its spellings."""
        return any(
            symbols and all(re.search(symbol_pattern(symbol), text) for symbol in symbols)
            for pieces in self.spellings
            for symbols in [[piece for piece in pieces if isinstance(piece, str)]]
        )

    @property
    def invisible(self) -> bool:
        """Whether the template is one field and nothing else."""
        return len(self.unicode) == 1 and type(self.unicode[0]) is Slot


@dataclass(frozen=True)
class Constructor:
    """`added` is false for the library's. A field of the sort `marks` may be written as a mark."""

    sort: Shape
    name: str
    fields: tuple[Shape, ...]
    added: bool = False
    form: Form | None = None
    marks: Shape | None = None

    def level_of(self, pieces: Template, at: int) -> int:
        """The loosest level that may stand with no parentheses in a slot of a spelling."""
        assert self.form
        level, last = self.form.level, len(pieces) - 1
        if at in (0, last) and self.sort_in(pieces[at]) == self.sort:
            return level if self.form.side == ("right" if at else "left") else level + 1
        after_script = at > 1 and str(pieces[at - 2]).endswith(("^", "_"))  # as T in ⊢^K T
        beside = [*pieces[max(at - 1, 0) : at] * (not after_script), *pieces[at + 1 : at + 2]]
        return ATOM if any(self.sort_in(other) not in (None, self.marks) for other in beside) else 0

    @cached_property
    def binds_many(self) -> bool:
        return any(field.many is not None for field in self.fields)

    def sort_in(self, piece: str | Slot) -> Shape | None:
        if isinstance(piece, Slot) and piece.binder is None:
            return self.fields[piece.field].bare
        return None

    def is_mark(self, slot: Slot) -> bool:
        """Whether this is a mark: in a user's template, one that touches a symbol, as in `→C`."""
        assert self.form
        if not self.marks or self.sort_in(slot) != self.marks:
            return False
        at = self.form.unicode.index(slot)
        before = self.form.unicode[at - 1] if at else " "
        return not self.added or (isinstance(before, str) and before not in " ([{,")

    def may_repeat(self, row: Row, times: int) -> bool:
        """A row at an edge is not empty, and `(M)` is no tuple."""
        assert self.form
        pieces = self.form.spellings[0]
        if times == 1:
            return not (pieces[::2] == ("(", ")") and len(row.slots) == 1)
        return bool(times) or not any(isinstance(pieces[at], Row) for at in (0, -1))

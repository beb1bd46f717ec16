"""A notation's template, cut into symbols and fields."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

from ..spelling import NAME, WORD


@dataclass(frozen=True)
class Slot:
    """Where a field stands, or else the name of the `binder`-th variable that it binds."""

    field: int
    binder: int | None = None


@dataclass(frozen=True)
class Row(Slot):
    """The fields of `item`, which are lists, written in step. It stands for the first of them."""

    item: "Template" = ()
    separator: "Template" = ()

    @property
    def slots(self) -> list[Slot]:
        return [each for each in self.item if isinstance(each, Slot)]

    def is_crowded(self, slot: Slot) -> bool:
        """Whether no symbol parts a field from the next, or from the one before."""
        ring = [each for each in (*self.item, *self.separator) if each != " "]
        at = ring.index(slot)
        return any(isinstance(ring[each % len(ring)], Slot) for each in (at - 1, at + 1))


# A string is a symbol, a keyword, or one space.
Template: TypeAlias = tuple[str | Slot, ...]

_PIECE = rf"\s+|{WORD}|[()\[\]{{}},λ]|[^\w\s()\[\]{{}},]+(?:_(?=\w))?|."
_LATEX_PIECE = rf"\\(?:text|math|operatorname)[a-z]*\{{[^{{}}]*\}}|\\[A-Za-z]+|(?!_){WORD}|."


def template(text: str, slots: Mapping[str, Slot]) -> Template:
    pieces: list[str | Slot] = []
    for piece in re.findall(_PIECE, text.strip()):
        last = pieces[-1] if pieces else " "
        if piece.isspace():
            pieces.append(" ")
        elif piece in slots:
            pieces.append(slots[piece])
        elif not piece[0].isascii() and piece[1:] in slots:  # Λx and μx, like λx
            pieces += piece[0], slots[piece[1:]]
        elif NAME.match(piece) and isinstance(last, str) and last not in " ()[]{},":
            pieces[-1] = last + piece  # →β is one symbol
        else:
            pieces.append(piece)
    return tuple(pieces)


def latex_template(text: str, slots: Mapping[str, Slot]) -> Template:
    return joined(slots.get(piece, piece) for piece in re.findall(_LATEX_PIECE, text))


def words(pieces: Template) -> Iterator[tuple[str, bool]]:
    """Each symbol that could be taken for a name, and whether a field follows it with no space."""
    pieces = flat(pieces)
    for piece, following in zip(pieces, (*pieces[1:], " "), strict=False):
        if isinstance(piece, str) and NAME.fullmatch(piece):
            yield piece, isinstance(following, Slot)


def respelled(pieces: Template, spell: Callable[[str], str]) -> Template:
    """With no spaces, and each symbol as the reader sees it."""

    def again(slot: Slot) -> Slot:
        if not isinstance(slot, Row):
            return slot
        return replace(
            slot, item=respelled(slot.item, spell), separator=respelled(slot.separator, spell)
        )

    return tuple(spell(p) if isinstance(p, str) else again(p) for p in pieces if p != " ")


def flat(pieces: Template) -> Template:
    """With one item and one separator in place of each row."""
    rows = ((*p.item, *p.separator) if isinstance(p, Row) else (p,) for p in pieces)
    return tuple(piece for row in rows for piece in row)


def joined(pieces: Iterable[str | Slot]) -> Template:
    whole: list[str | Slot] = []
    for piece in pieces:
        if whole and isinstance(piece, str) and isinstance(whole[-1], str):
            whole[-1] += piece
        else:
            whole.append(piece)
    return tuple(whole)

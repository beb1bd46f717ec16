"""The work of laying out one node: its fields under their binders, in a template or in brackets."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

from ...values import Node, Value
from ..declared.forms import Constructor
from ..declared.rows import PLURAL
from ..declared.signature import ANY, Signature
from ..declared.templates import Row, Slot
from .naming import Variable
from .positions import Position, in_a_row
from .table import binds_of, hints_of, items_of
from .tokens import (
    CLOSE,
    CLOSE_LIST,
    COMMA,
    DOT,
    OPEN,
    OPEN_LIST,
    SPACE,
    Printed,
    Token,
    of_template,
)


class Under(NamedTuple):
    """What follows is under this binder, up to the next LEAVE."""

    binder: Variable


LEAVE = None
# A token; a variable, for its name; a value to print; or a cell, a list that gathers what follows.
Work: TypeAlias = "Token | Variable | tuple[Value, Position] | list[Any] | Under | None"
_DOTS = Token("other", "...", r"\ldots ")


class Fields:
    """`work` has that of each field, and `binders` the variables that it stands under."""

    def __init__(
        self,
        signature: Signature,
        node: Node,
        constructor: Constructor | None,
        positions: Sequence[Position] | None = None,
    ) -> None:
        self._node, hints = node, hints_of(node)
        self._sorts = constructor.fields if constructor else (ANY,) * len(node.args)
        self._positions = positions or [*map(in_a_row, self._sorts)]
        self.work: list[Any] = [[each] for each in zip(node.args, self._positions, strict=True)]
        self.binders = [
            [Variable(sort.name, next(hints, None)) for sort in sorts]
            for sorts in binds_of(signature, node, constructor)
        ]

    def names(self, slot: Slot) -> list[Variable]:
        """One variable, or all those of a field's `binders`."""
        assert slot.binder is not None
        own, field, at = self.binders[slot.field], self._sorts[slot.field], slot.binder
        more = len(own) - field.binders
        if field.many is None or at < field.many:
            return own[at : at + 1]
        return own[at + more * (at > field.many) : at + more + 1]

    def row(self, row: Row, latex: bool) -> list[Any]:
        """Its symbols, names, and a cell for each item, which that item's field is to fill."""
        item, between = (of_template(each, latex) for each in (row.item, row.separator))
        between, columns = between or [SPACE], dict[Slot, list[Any]]()
        items, open, first = [], False, row.slots[0]
        for slot in row.slots:
            if slot.binder is not None:
                columns[slot] = self.names(slot)
                continue
            items, open = items_of(self._node.args[slot.field])
            columns[slot] = cells = [[] for _ in items]
            placed = ((each, self._positions[slot.field]) for each in items)
            self.work[slot.field] = [*chain(*zip(cells, placed, strict=True))]
        work: list[Any] = []
        for at in range(len(columns[first])):
            work += between * bool(at)
            skipped = at < len(items) and _is_dots(items[at])
            shown = [each for each in row.slots if each.binder is None][:1] if skipped else item
            work += [columns[each][at] if isinstance(each, Slot) else each for each in shown]
        if open and not (len(items) == 1 and self._is_plural(first)):
            work += *between, _DOTS
        return work

    def _is_plural(self, slot: Slot) -> bool:
        variable = self._node.args[slot.field]
        name = variable.args[0] if isinstance(variable, Node) and variable.args else ""
        return bool(
            PLURAL.fullmatch(str(name if slot.binder is None else self.names(slot)[0].hint))
        )

    def bind(self, sharing: Container[int] = ()) -> None:
        """Put each field under its variables. One that is `sharing` stays under those before it."""
        for at, own in enumerate(self.binders):
            entering = () if at in sharing else map(Under, own)
            self.work[at] = [
                *entering,
                *self.work[at],
                *[LEAVE] * len(own) * (at + 1 not in sharing),
            ]

    def in_prefix_form(self) -> list[Work]:
        """`T, x. U`."""
        self.bind()
        work: list[Work] = []
        for number, sort in enumerate(self._sorts):
            work.append(COMMA)
            for at in range(sort.binders):
                names = self.names(Slot(number, at))
                work += [OPEN_LIST, *separated(names), CLOSE_LIST] if at == sort.many else names
                work.append(DOT)
            work += self.work[number]
        return work[1:]


def _is_dots(item: Value) -> bool:
    """A figure has them for all the items between the first and the last."""
    return isinstance(item, Printed) and item.fields[0] in ("…", "...")


def fits_its_rows(signature: Signature, constructor: Constructor, fields: Sequence[Value]) -> bool:
    """Whether the lists that are written in step are equally long."""
    for row in constructor.form.rows if constructor.form else ():
        counter = signature.counter(constructor) or 0
        lists = (items_of(fields[s.field if s.binder is None else counter]) for s in row.slots)
        (times, open), *others = {(len(items), open) for items, open in lists}
        if others or not (open or constructor.may_repeat(row, times)):
            return False
    return True


def bracketed(work: Sequence[Work], needed: bool = True) -> Sequence[Work]:
    return [OPEN, *work, CLOSE] if needed else work


def separated(items: Iterable[Any]) -> list[Any]:
    return [work for item in items for work in (COMMA, item)][1:]

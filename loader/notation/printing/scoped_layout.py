"""Environments, contexts and the nodes of named patterns, as a paper writes them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...datalog.sorts import is_in_list, unframed
from ...datalog.syntax import (
    EMPTY_CONTEXT,
    ENTRY_OF,
    EXTENDED,
    PLUGGED,
    SUBSTITUTED,
    SUMMED,
    Shape,
)
from ...values import CONS, Bound, Hole, Node, Struct, Value
from ..declared.forms import ATOM
from ..declared.signature import ANY, VARIABLE
from .entries import entries_of
from .fields import LEAVE, Under, Work, bracketed, separated
from .layout import Layout, Plan
from .naming import Variable
from .positions import Position
from .table import constructor_of, hints_of, likely_sort
from .tokens import CLOSE_LIST, COMMA, OPEN_LIST, Token, operator

_ASSIGN = Token("operator", " := ", latex=" := ")
_AROUND_THE_HOLE = Token("other", "⟨", r"\langle "), Token("other", "⟩", r"\rangle ")
NO_ENTRIES = Token("other", "[]", r"\emptyset ")


class ScopedLayout(Layout):
    def other(self, node: Value, position: Position) -> Sequence[Work]:
        if type(node) is Variable:  # that of an entry
            return [node]
        if isinstance(node, Struct) and node.name[0] == "#":
            return self._named(node, position)
        signature, sort = self.signature, position.sort
        if not signature:
            return super().other(node, position)
        if signature.is_environment(sort) and (isinstance(node, tuple) or _is_cons(node)):
            work, bound = self._environment(node, position)
            return [*work, *[LEAVE] * bound]
        if isinstance(node, Struct) and (filled := signature.sorts.filled(sort)):
            return [(self._unframed(node, sort), position._replace(sort=filled))]
        return super().other(node, position)

    def _named(self, node: Struct, position: Position) -> Sequence[Work]:
        signature, (first, *_, last) = self.signature, node.fields
        sort, ascii = position.sort, self.spelling == "ascii"
        if node.name == SUBSTITUTED:
            level = signature.substitution_level(sort)
            key = (last.functor, len(last.args)) if isinstance(last, Node) else None
            sorts = [
                each for each in signature.sorts.variables_in(sort) if key in signature.of(each)
            ]
            put = last, Position(sort=sorts[0] if sorts else likely_sort(signature, last))
            parts = (first, Position(level, sort=sort)), OPEN_LIST, (node.fields[1], Position())
            return bracketed([*parts, _ASSIGN, put, CLOSE_LIST], position.level > level)
        if node.name == PLUGGED:
            opening, closing = (
                each._replace(text=plain) if ascii else each
                for each, plain in zip(_AROUND_THE_HOLE, "<>", strict=True)
            )
            context = Position(ATOM, sort=signature.sorts.contexts(sort) or ANY)
            return [(first, context), opening, (last, Position(sort=sort)), closing]
        if node.name == ENTRY_OF:
            sign = Token("operator", " in " if ascii else " ∈ ", latex=r" \in ")
            sort = likely_sort(signature, Struct(EXTENDED, (last, first)))
            return [(first, self.item(Position(sort=sort))), sign, (last, Position(sort=sort))]
        before = first, Position(sort=sort)
        if node.name == SUMMED:
            alone = isinstance(last, Struct) and last.name == EXTENDED and last.fields[0] == ()
            work = [before, operator("+"), (last, Position(0 if alone else ATOM, sort=sort))]
        else:
            work = [*[before, COMMA] * (first != ()), (last, self.item(position))]
        return bracketed(work, _is_crowded(position))

    def _environment(self, node: Value, position: Position) -> tuple[list[Work], int]:
        """From the outermost entry, with the number of variables that it leaves bound."""
        sort, item = position.sort, self.item(position)
        rest, entries = entries_of(node)
        if not entries:
            return [NO_ENTRIES], 0
        work: list[Work] = [] if rest == () else [(rest, Position(sort=sort)), COMMA]
        if not self.signature.sorts.is_telescope(sort):
            # Its keys are variables like any other, which those that have a name bind.
            bound = [each for each in entries if _key(each) is not None]
            named = [each for each in bound if isinstance(each, Struct) and each.hints]
            key = self.signature.sorts.entries(sort)[0].args[0].name
            above = [Under(Variable(key, each.hints[0], entry=True)) for each in named]
            shown = [*(each for each in entries[::-1] if _key(each) is None), *bound]
            work = [*above, *work, *separated([(each, item) for each in shown])]
            return [*bracketed(work, _is_crowded(position))], len(above)
        count = 0
        for entry in entries:
            shape = isinstance(entry, Node) and self.signature.sorts.constructor(
                item.sort, entry.functor, len(entry.args)
            )
            if not (isinstance(entry, Node) and shape and shape.variable):
                work += (entry, item), COMMA
                continue
            variable: Any = Variable(shape.variable.name, next(hints_of(entry), None), entry=True)
            work += (Struct(entry.functor, (variable, *entry.args)), item), Under(variable), COMMA
            count += 1
        return [*bracketed(work[:-1], _is_crowded(position))], count

    def visits(self, plan: Plan, node: Node, fields: list[list[Work]]) -> list[int]:
        """A judgement's environment goes before the columns that stand under it."""
        signature, constructor = self.signature, plan.constructor
        binding = signature.environment_columns(constructor) if constructor else []
        listed = [
            at for at in binding if isinstance(node.args[at], tuple) or _is_cons(node.args[at])
        ]
        if not (constructor and listed):
            return super().visits(plan, node, fields)
        order, bound = signature.columns_in_scope_order(constructor), 0
        for at in listed:
            fields[at], more = self._environment(node.args[at], plan.positions[at])
            bound += more
        fields[order[-1]] += [LEAVE] * bound
        return order

    def _unframed(self, node: Value, sort: Shape) -> Value:
        """A context as a value of the sort that fills it."""
        above: list[tuple[Struct, str, int]] = []
        while isinstance(node, Struct) and node.args and constructor_of(self.signature, node, sort):
            above.append((node, *unframed(node.name)))
            node = node.fields[above[-1][2]]
        if isinstance(node, Struct) and node.name == PLUGGED:
            node = node.with_args((node.fields[0], self._unframed(node.fields[1], sort)))
        elif isinstance(node, Struct) and node.name != VARIABLE:
            node = Hole() if node.name == EMPTY_CONTEXT else node
        for frame, name, at in reversed(above):
            fields = frame.fields
            if is_in_list(frame.name):
                fields, node = fields[:-2], _between(fields[-2], node, fields[-1])
            node = Struct(name, (*fields[:at], node, *fields[at + 1 :]), frame.hints)
        return node


def _between(before: Value, item: Value, after: Value) -> Value:
    """A rule's variable for the items on one side is shown as an item."""
    left, right = (each if isinstance(each, tuple) else (each,) for each in (before, after))
    return (*left, item, *right)


def _is_cons(node: Value) -> bool:
    return isinstance(node, Struct) and node.name == CONS


def _is_crowded(position: Position) -> bool:
    return bool(position.level) or "," in position.around


def _key(entry: Value) -> int | None:
    key = entry.args[0] if isinstance(entry, Node) and entry.args else None
    return key.index if isinstance(key, Bound) else None

"""Bottom-up evaluation by clingo's grounder. Nothing is solved: every atom comes out a fact."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

import clingo
from clingo import Function, Number, String, Symbol, SymbolType

from ..protocol import (
    LARGEST,
    SPELLING,
    Grounding,
    Job,
    Miscalculation,
    Result,
    calculate,
    cannot_join,
    within_range,
)

if TYPE_CHECKING:
    from ....loader.values import Table

CONS, LIST = "[|]", "[]"  # as in loader.values, which is slow to import
NIL = Function("")  # lists are tuples, (Head,Tail) and (), which no user's constructor can be


class _Discard(clingo.Observer):
    """Takes the solver's place, so that the ground program is not stored a second time."""


class _Callbacks:
    """The only functions that a program can call."""

    def __init__(self, job: Job, grounding: Grounding) -> None:
        self._symbols = _symbols(job.table)
        self._data = job.data
        self._checks = grounding.checks

    def rows(self, predicate: Symbol) -> list[Symbol]:
        rows = self._data[predicate.string]
        return [Function("r", [self._symbols[i] for i in row]) for row in rows]

    def join(self, number: Symbol, *parts: Symbol) -> Symbol:
        _, place = self._checks[number.number]
        for part in parts:
            if part.type is SymbolType.Function and (part.arguments or not part.name):
                raise cannot_join(place)
        return String("".join(p.string if p.type is SymbolType.String else str(p) for p in parts))

    def divide(self, operator: Symbol, left: Symbol, right: Symbol) -> list[Symbol]:
        """clingo's own division crashes on -2^31 / -1. Bad operands are for `check` to report:
        the grounder may come here before the guard that keeps them out."""
        try:
            return [Number(calculate(operator.string, _operand(left), _operand(right), None))]
        except Miscalculation:
            return []

    def check(self, number: Symbol, left: Symbol, right: Symbol) -> Symbol:
        operator, place = self._checks[number.number]
        if operator == "sum":
            calculate("-", _operand(right), LARGEST, place)
            total = sum(part.number << 11 * i for i, part in enumerate(left.arguments))
            within_range(total, f"the sum {total}", place)
        else:
            calculate(operator, _operand(left), _operand(right), place)
        return Number(0)


def _operand(symbol: Symbol) -> int | str:
    return symbol.number if symbol.type is SymbolType.Number else str(symbol)[:60]


def run(job: Job) -> Result:
    grounding = cast(Grounding, job.program)
    callbacks = _Callbacks(job, grounding)
    control = clingo.Control(["--warn=none"])
    control.register_observer(_Discard(), replace=True)
    control.add("base", [], grounding.text)

    def ground(parts: list[str]) -> bool:
        before = len(control.symbolic_atoms)
        try:
            control.ground([(part, []) for part in parts], callbacks)
        except Miscalculation as error:  # clingo wraps a callback's error in another of its type
            raise (error.args[0] if len(error.args) == 1 else error) from None
        return len(control.symbolic_atoms) > before

    ground(["base"])
    for parts, held in grounding.stages:
        ground(parts)
        while (fed := next((fed for part, fed in held if ground([part])), None)) is not None:
            ground(fed)

    def facts(name: str, arity: int) -> list[list[Symbol]]:
        atoms = list(control.symbolic_atoms.by_signature(name, arity))
        if not all(atom.is_fact for atom in atoms):
            raise RuntimeError("the grounder left an answer undecided")
        return [atom.symbol.arguments for atom in atoms]

    reading = _Reading()
    relations = [
        [tuple(map(reading.position, fact)) for fact in facts(*signature)]
        for signature in grounding.wanted
    ]
    return Result(reading.table, relations, [name.string for (name,) in facts("fired", 1)])


def _symbols(table: Table) -> list[Symbol]:
    symbols: list[Symbol] = []
    for row in table:
        if isinstance(row, int):
            symbol = Number(row)
        elif isinstance(row, str):
            symbol = String(row)
        elif row[0] == LIST:
            symbol = NIL
            for item in reversed(row[1]):
                symbol = Function("", [symbols[item], symbol])
        else:
            symbol = Function(SPELLING.get(row[0], row[0]), [symbols[i] for i in row[1]])
        symbols.append(symbol)
    return symbols


class _Reading:
    """Symbols as a table. Walking one from Python is slow, so each is visited only once."""

    def __init__(self) -> None:
        self.table: Table = []
        self.positions: dict[Symbol, int] = {}

    def position(self, symbol: Symbol) -> int:
        known = self.positions.get(symbol)
        if known is not None:
            return known
        kind = symbol.type
        if kind is SymbolType.Number:
            self.table.append(symbol.number)
        elif kind is SymbolType.String:
            self.table.append(symbol.string)
        else:
            functor, args = symbol.name.rstrip("'"), symbol.arguments
            if not functor:
                functor, args = _items(args)
            self.table.append((functor, tuple([self.position(arg) for arg in args])))
        self.positions[symbol] = len(self.table) - 1
        return len(self.table) - 1


def _items(cell: list[Symbol]) -> tuple[str, list[Symbol]]:
    items, rest = [], cell
    while rest:
        items.append(rest[0])
        if rest[1].type is not SymbolType.Function or rest[1].name:
            return CONS, cell
        rest = rest[1].arguments
    return LIST, items

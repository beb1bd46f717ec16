"""Bottom-up evaluation by clingo's grounder. Nothing is solved: every atom comes out a fact."""

from __future__ import annotations

from itertools import count, islice
from typing import cast

import clingo
from clingo import Number, String, Symbol, SymbolType

from ..protocol import (
    LARGEST,
    Grounding,
    Held,
    Job,
    Line,
    Miscalculation,
    Result,
    Tied,
    calculate,
    cannot_join,
    startable,
    within_range,
)
from .symbols import Reading, Writing

_COUNTED = 100  # facts of a predicate: it is quicker to ground a rule than to count many


class _Discard(clingo.Observer):
    """Takes the solver's place, so that the ground program is not stored a second time."""


class _Callbacks:
    """The only functions that a program can call."""

    def __init__(self, job: Job, grounding: Grounding) -> None:
        self._symbols = Writing(job.table)
        self._data = job.data
        self._checks = grounding.checks

    def rows(self, predicate: Symbol) -> list[Symbol]:
        return [self._symbols.row(row) for row in self._data[predicate.string]]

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


class Grounder:
    """Runs jobs one after another. A program that is asked for again and again, as in a session,
    is read ahead of its next job."""

    def __init__(self) -> None:
        self._program: _Program | None = None

    def run(self, job: Job) -> Result:
        grounding, program = cast(Grounding, job.program), self._program
        if not program or program.callbacks or program.grounding != grounding:
            program = self._program = _Program(grounding)
        program.callbacks = _Callbacks(job, grounding)
        for stage in grounding.stages:
            if isinstance(stage, Tied):
                program.untie(stage)
            else:
                program.ground_once(stage)
        reading = Reading(program.control)
        relations = [list(reading.facts(*signature)) for signature in grounding.wanted]
        fired = [cast(str, reading.table[name]) for (name,) in reading.facts("fired", 1)]
        return Result(reading.table, relations, fired)

    def rest(self, expected: Job | None) -> None:
        """Do what need not delay a reply: free the last program, and read the next."""
        self._program = None
        if expected:
            program = _Program(cast(Grounding, expected.program))
            program.read_ahead()
            self._program = program


class _Program:
    """Preparing a rule costs more than running it, so clingo is given each as late as can be."""

    def __init__(self, grounding: Grounding) -> None:
        self.grounding = grounding
        self.callbacks: _Callbacks | None = None
        self.control = clingo.Control(["--warn=none"])
        self.control.register_observer(_Discard(), replace=True)
        self.control.add("base", [], "#show.")
        self._unread = dict(enumerate(grounding.parts))
        self._decided: dict[int, list[list[int]]] = {}
        self._numbers = count(len(grounding.parts))

    def read_ahead(self) -> None:
        self._read(list(self._unread))
        self.control.ground([])  # clingo rewrites and checks the rules on its first call

    def untie(self, stage: Tied) -> None:
        self._ground(stage.parts)
        while held := next((each for each in stage.held if self._decides(each)), None):
            self._ground(held.feeds)

    def ground_once(self, lines: list[Line]) -> None:
        """Leave out the rules that need a predicate which is empty and will stay so."""
        used = {name for line in lines for name in line.uses}
        if live := startable(lines, {name for name in used if self._size(name, 1)}):
            self._unread[number := next(self._numbers)] = "\n".join(line.text for line in live)
            self._ground([number])

    def _decides(self, held: Held) -> bool:
        """Whether the held-back rules derive anything new. They can only from new facts."""
        sizes = [[self._size(name, _COUNTED) for name in uses] for uses in held.uses]
        same = sizes == self._decided.get(held.part) and not any(_COUNTED in each for each in sizes)
        if same or not any(map(all, sizes)):
            return False
        self._decided[held.part], before = sizes, len(self.control.symbolic_atoms)
        self._ground([held.part])
        return len(self.control.symbolic_atoms) > before

    def _size(self, predicate: str, most: int) -> int:
        arity = self.grounding.arities[predicate]
        return len([*islice(self.control.symbolic_atoms.by_signature(predicate, arity), most)])

    def _read(self, parts: list[int]) -> None:
        for part in parts:
            if part in self._unread:
                self.control.add(f"part{part}", [], self._unread.pop(part))

    def _ground(self, parts: list[int]) -> None:
        self._read(parts)
        try:
            self.control.ground([(f"part{part}", []) for part in parts], self.callbacks)
        except Miscalculation as error:  # clingo wraps a callback's error in another of its type
            raise (error.args[0] if len(error.args) == 1 else error) from None

"""Bottom-up evaluation by clingo's grounder. Nothing is solved: every atom comes out a fact."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import cast

import clingo
from clingo import Number, String, Symbol, SymbolType

from ..protocol import (
    LARGEST,
    Grounding,
    Job,
    Line,
    Miscalculation,
    Result,
    Stage,
    calculate,
    cannot_join,
    within_range,
)
from .knots import Knot, startable
from .symbols import Reading, Writing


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
    """Runs jobs one after another. A program that is asked for again and again, as in the REPL,
    is read ahead of its next job."""

    def __init__(self) -> None:
        self._program: _Program | None = None

    def run(self, job: Job) -> Result:
        grounding, program = cast(Grounding, job.program), self._program
        if not program or program.callbacks or program.grounding != grounding:
            program = self._program = _Program(grounding)
        program.callbacks = _Callbacks(job, grounding)
        for stage in grounding.stages:
            program.run(stage)
        reading = Reading(program.control)
        relations = [list(reading.facts(*signature)) for signature in grounding.wanted]
        fired = [cast(str, reading.table[name]) for (name,) in reading.facts("fired", 1)]
        # To go through a fact again costs about half as much as to derive it.
        work = len(program.control.symbolic_atoms) + program.revisited // 2
        return Result(reading.table, relations, fired, work)

    def rest(self, expected: Job | None) -> None:
        """Do what need not delay a reply: free the last program, and read the next."""
        texts, self._program = list(self._program.parts if self._program else ()), None
        if expected:
            program = _Program(cast(Grounding, expected.program))
            program.read_ahead(texts)
            self._program = program


class _Program:
    """Preparing a rule costs more than running it, so clingo is given only those that may fire."""

    def __init__(self, grounding: Grounding) -> None:
        self.grounding = grounding
        self.callbacks: _Callbacks | None = None
        self.control = clingo.Control(["--warn=none"])
        self.control.register_observer(_Discard(), replace=True)
        self.control.add("base", [], "#show.")
        self.parts: dict[str, str] = {}  # the name under which clingo has each text
        self.revisited = 0  # the facts that knots have gone through again
        self._derived: set[str] = set()  # the heads of all that has been grounded
        self._filled: set[str] = set()

    def read_ahead(self, texts: Iterable[str]) -> None:
        self._read(texts)
        self.control.ground([])  # clingo rewrites and checks the rules on its first call

    def run(self, stage: Stage) -> None:
        live = set(map(id, startable([*stage.once, *stage.again], self._has_facts)))
        once, again = ([line for line in part if id(line) in live] for part in stage[:2])
        self._read(line.text for stratum in stage.held for line in stratum)
        start = len(self.control.symbolic_atoms)
        self._ground(again, once)
        knot = Knot(stage.again, stage.held)
        while held := knot.next_held(self._has_facts):
            before = len(self.control.symbolic_atoms)
            self._ground(held)
            if len(self.control.symbolic_atoms) > before:
                self._ground(woken := knot.woken_by(held, self._has_facts))
                self.revisited += (before - start) * len(woken) // len(stage.again)

    def _has_facts(self, predicate: str) -> bool:
        if predicate in self._derived:
            self._derived.remove(predicate)
            arity = self.grounding.arities[predicate]
            if any(self.control.symbolic_atoms.by_signature(predicate, arity)):
                self._filled.add(predicate)
        return predicate in self._filled

    def _read(self, texts: Iterable[str]) -> None:
        """After reading anything, clingo checks all that it has read. So it is done in bulk."""
        for text in texts:
            if text not in self.parts:
                name = self.parts[text] = f"part{len(self.parts)}"
                self.control.add(name, [], text)

    def _ground(self, apart: Sequence[Line], together: Sequence[Line] = ()) -> None:
        texts = [line.text for line in apart]
        texts += ["\n".join(line.text for line in together)] * bool(together)
        if not texts:
            return
        self._read(texts)
        self._derived |= {line.head for line in (*apart, *together)} - self._filled
        try:
            self.control.ground([(self.parts[text], []) for text in texts], self.callbacks)
        except Miscalculation as error:  # clingo wraps a callback's error in another of its type
            raise (error.args[0] if len(error.args) == 1 else error) from None

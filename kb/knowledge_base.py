"""The knowledge base: the library's rules, a user's rules and facts, and a worker to ask."""

from __future__ import annotations

import copy
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, Self, TypeAlias

from ..loader import Names, Reader, Reading, Source, Value, parse_goal, parse_rules, prelude
from ..loader import read_source as read_file
from ..loader.datalog.parser import goal_notes
from ..loader.datalog.syntax import Literal, RuleFile, Shape
from ..loader.errors import InputError, suggestion
from ..loader.files.tables import Table, tables_in
from ..loader.notation.declared.signature import Signature
from ..loader.paper.signature import NOTHING_ADDED
from ..loader.values import Struct, by_order
from .answers import Answers
from .batches import Batch, Batches, Done, Item, Report, Work
from .compiler import Compiled, Question, checked, compiled
from .errors import EngineError, LimitExceeded
from .program.facts import as_rule_file, check_values
from .program.library import kept, library, rule_source, with_companions
from .program.modes import UnboundTerm
from .program.program import ROW, Fact, Program
from .reading import Solve, loaded, painter
from .runner import Output, Runner
from .settings import BOUNDS, MEMORY, TIMEOUT, Bounds, Engine, Settings, ladder
from .shortcuts import switched_off

File: TypeAlias = str | Path | Source
Goal: TypeAlias = str | tuple[Literal, ...] | Compiled
_COMPILED_KEPT = 64


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=2)


class KnowledgeBase:
    """The paper's rules, with `rules` (files or variants), `load` (definitions) and `facts`.

    Each instance has its own rules, facts and worker process. A load that fails changes nothing,
    and a question that is stopped leaves the knowledge base usable. Warnings go to `note`.
    """

    def __init__(
        self,
        rules: File | Iterable[File] = (),
        load: File | Iterable[File] = (),
        *,
        facts: str | Path | Iterable[str | Path] = (),
        header: bool = False,
        engine: Engine = "clingo",
        fuel: int | None = None,
        size: int | None = None,
        atoms: int | None = None,
        unfold: int | None = None,
        timeout: float = TIMEOUT,
        memory: int = MEMORY,
        shortcuts: bool = True,
        assume: str | Iterable[str] = (),
        reading: Reading = "auto",
        let_rec: bool = False,
        note: Callable[[str], None] = _warn,
    ) -> None:
        assumed = (assume,) if isinstance(assume, str) else tuple(assume)
        limits = (timeout, memory)
        self.settings = Settings(engine, fuel, size, atoms, unfold, *limits, shortcuts, assumed)
        self.note = note
        self.reading: Reading = reading
        self.let_rec = let_rec
        self._definitions = dict(prelude())
        self._program: Program | None = None  # None while it is the library's, unread
        self._off: dict[str, str] | None = None
        self._compiled: dict[object, Compiled] = {}
        self._runner = Runner()
        self._sources: tuple[Source, ...] = ()  # of the definitions
        tables = tables_in([facts] if isinstance(facts, str | Path) else facts, header)
        self.load_rules(*_several(rules), *tables, load=load)

    @property
    def definitions(self) -> Mapping[str, Any]:
        return self._definitions

    @property
    def reader(self) -> Reader:
        """Reads terms and types with this knowledge base's definitions and rules."""
        return Reader(
            self._definitions,
            self.reading,
            self.note,
            self._signature,
            painter(self.solve),
            self.let_rec,
        )

    @property
    def _signature(self) -> Signature:
        return self._program.signature if self._program else NOTHING_ADDED

    def names(self, *terms: Value) -> Names:
        """For a `Printer`: the notation that the rules declare, and these terms' variable names."""
        return Names(terms, self._signature)

    @property
    def program(self) -> Program:
        return self._program or library()

    @property
    def is_as_shipped(self) -> bool:
        """No rules were loaded. To know that, the library need not be read."""
        return self._program is None

    def load_definitions(self, file: File) -> None:
        """Load a file of `Name = term` definitions."""
        source = file if isinstance(file, Source) else read_file(file)
        self._definitions = self._definitions | self.reader.definitions_in(source)
        self._sources += (source,)

    def load_rules(self, *files: File | Table, load: File | Iterable[File] = ()) -> None:
        """Load rule files or variants, in order. The definitions in `load` may use their syntax."""
        if not files:
            for file in _several(load):
                self.load_definitions(file)
            return
        sources = [file if isinstance(file, Source) else read_file(file) for file in _several(load)]
        read = [file if isinstance(file, Source | Table) else rule_source(file) for file in files]
        read = [
            each for it in read for each in ([it] if isinstance(it, Table) else with_companions(it))
        ]
        self._extend([it if isinstance(it, Table) else parse_rules(it) for it in read], sources)

    def load_facts(self, *files: str | Path, header: bool = False) -> None:
        """Load CSV, TSV or .facts files, or folders of them, each perhaps as `NAME=FILE`."""
        self._extend(tables_in(files, header))

    def add_rules(self, text: str) -> None:
        """Load clauses, declarations, overrides or laws, written as in a rule file."""
        self.load_rules(Source("<rules>", text))

    def add_facts(self, predicate: str, facts: Iterable[Sequence[Value]]) -> None:
        """Add a fact for each tuple. A Python string is a string; a constant is a `Struct`."""
        self._extend([as_rule_file(predicate, facts)])

    def _extend(self, files: Sequence[RuleFile | Table], sources: Sequence[Source] = ()) -> None:
        def solver(program: Program) -> Solve:
            draft = self.but()
            draft._program, draft._off, draft._compiled = program, None, {}
            return draft.solve

        with self._suggesting_braces():
            self._program, self._definitions = loaded(
                self.program, files, self._sources, sources, self.reader, self.note, solver
            )
        self._sources += tuple(sources)
        self._off, self._compiled = None, {}

    @contextmanager
    def _suggesting_braces(self) -> Iterator[None]:
        try:
            yield
        except UnboundTerm as error:
            if (name := error.name) not in self._definitions:
                raise
            message = (
                f"write {{{name}}} for the term; without braces, {name} is an unbound variable"
            )
            raise InputError(message, error.place) from None

    def but(self, **settings: Any) -> Self:  # noqa: ANN401
        """A copy with other settings, as in `kb.but(size=8)`. The two share only their worker."""
        other = copy.copy(self)
        other.settings, other._runner = replace(self.settings, **settings), self._runner
        other._compiled = self._compiled
        return other

    def about(self, question: Question) -> Self:
        """A copy whose program has all that the question calls, for looking into its rules."""
        other = self.but()
        if question.program and question.program is not self.program:
            other._program, other._compiled = question.program, {}
        return other

    def __getstate__(self) -> dict[str, object]:
        """A copy, or a pickle, has the rules and the definitions, and gets its own worker."""
        return self.__dict__ | {"_runner": None, "_compiled": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, _runner=Runner())

    def close(self) -> None:
        """Stop the worker. Another question starts a new one."""
        self._runner.worker.stop()

    def interrupt(self) -> None:
        """From another thread, stop the question in progress as if its time were up."""
        self._runner.interrupt()

    def __enter__(self) -> Self:
        self._runner.worker.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def shortcuts_off(self) -> Mapping[str, str]:
        """The shortcuts that changed rules have switched off, each with what it rests on."""
        assumed = self.shortcuts_assumed()
        return {name: why for name, why in self._switched_off().items() if name not in assumed}

    def _switched_off(self) -> Mapping[str, str]:
        if self._off is None:
            plain = self.but(shortcuts=False, assume=())
            holds = cache(lambda predicate: bool(plain.solve(predicate, [{}])[0]))
            self._off = switched_off(self._program, holds) if self._program else {}
        return self._off

    def shortcuts_assumed(self) -> tuple[str, ...]:
        """Those that are on only because `assume` names them."""
        if not (names := [name.replace("-", "_") for name in self.settings.assume]):
            return ()
        for name in names:
            if name not in (known := self.program.shortcuts):
                hint = suggestion(name, known) or f"; they are {', '.join(sorted(known))}"
                raise InputError(f"there is no shortcut {name} to assume{hint}")
        off = self._switched_off() if self.settings.shortcuts else names
        return tuple(dict.fromkeys(name for name in names if name in off))

    def shortcuts_on(self) -> set[str]:
        on = self.program.shortcuts.keys() - self._switched_off() if self.settings.shortcuts else ()
        return {*on, *self.shortcuts_assumed()}

    def ask(self, goal: str, /, **given: Value) -> Answers:
        """The answers to a goal. Keywords give variables: `kb.ask("hnf(T, H, K)", T=term)`."""
        check_values(given.values())
        for warning in goal_notes(goal) if isinstance(goal, str) else ():
            self.note(warning)
        return self.solve(goal, [given], own=True)[0]

    def admitted(self, value: Value, sort: Shape, role: str) -> Value:
        """For `checkers.queries`: a value from a caller, checked and in its one form."""
        from .program.sorts import admitted

        check_values([value])
        return admitted(self.program, value, sort, role)

    @property
    def time_left(self) -> float:
        left = self._runner.time_left
        return self.settings.timeout if left is None else left

    def one_question(self, seconds: float | None = None) -> AbstractContextManager[None]:
        """Everything asked within counts against one time limit, by default `timeout`."""
        return self._runner.timed(seconds or self.settings.timeout)

    def at_most(self, seconds: float) -> AbstractContextManager[None]:
        """A part of a question that may be given up, and so has a shorter limit of its own."""
        return self._runner.timed(seconds, shorten=True)

    def solve(
        self,
        goal: Goal,
        rows: Sequence[Mapping[str, Value]],
        *,
        own: bool = False,
        defaults: Mapping[str, int] | None = None,
        marks: bool = False,
    ) -> list[Answers]:
        """`ask`, for `checkers.queries`: one goal on many rows of given values, in one run.

        `own` goals are a user's. `defaults` replace the default bounds. With `marks`, the answers
        list the named rules that fired.
        """
        answers: dict[int, Answers] = {}
        with self.one_question():
            for found in self.solving(goal, rows, own=own, defaults=defaults, marks=marks):
                answers |= found
        return [answers[row] for row in range(len(rows))]

    def solving(
        self,
        goal: Goal,
        rows: Sequence[Mapping[str, Value]],
        *,
        own: bool = False,
        defaults: Mapping[str, int] | None = None,
        marks: bool = False,
    ) -> Iterator[dict[int, Answers]]:
        """`solve`, giving the rows that low bounds settle before it goes on to the others."""
        if not rows:
            return
        self._runner.worker.start()  # it warms up while the goal is compiled
        given = tuple(rows[0])
        code, question = self._compile(goal, rows[0], own, marks)
        constants = tuple(question.constants.values()) if question else ()
        asking = {i: (*(row[name] for name in given), *constants) for i, row in enumerate(rows)}
        final = BOUNDS | dict(defaults or {}) | self.settings.bounds
        for bounds in [final] if code.reads_bounds else ladder(final):
            answers = self._answers(code, asking, bounds)
            raised = {name for name in final if bounds[name] < final[name]}
            # More fuel also tidies more, which may close a comparison of trees.
            raised |= {"unfold"} if raised else set()
            asking = {row: asking[row] for row in asking if answers[row].cut_by & raised}
            yield {row: each for row, each in answers.items() if row not in asking}
            if not asking:
                return

    def in_batches(
        self,
        work: Work[Item, Done],
        items: Sequence[Item],
        found: Callable[[Mapping[int, Done]], None] = lambda _: None,
        **options: Any,  # noqa: ANN401
    ) -> Batches[int, Item, Done]:
        """Work on many items so that a slow one costs only itself. `Batches` has the options.

        `found` hears of results at once, off the clock.
        """

        def worker(batches: Sequence[Batch]) -> Generator[tuple[int, Report], None, None]:
            for number, batch in enumerate(batches):
                yield from ((number, report) for report in self.attempt(work, batch))

        queue = Batches[int, Item, Done](items.__getitem__, **options)
        with self.one_question():
            self.shortcuts_off()  # this asks the engine too, and is no item's delay
            try:
                for results in queue.results(range(len(items)), worker):
                    with self._runner.off_the_clock():
                        found(results)
            except (KeyboardInterrupt, LimitExceeded, EngineError) as stop:
                queue.stopped = stop
        return queue

    def attempt(self, work: Work[Item, Done], batch: Batch) -> Iterator[Report]:
        return batch.attempt(self._runner, work)

    def _compile(
        self, goal: Goal, given: Mapping[str, Value], own: bool, marks: bool
    ) -> tuple[Compiled, Question | None]:
        if isinstance(goal, Compiled):
            return goal, None
        engine, shortcuts = self.settings.engine, (self.settings.shortcuts, self.settings.assume)
        question = cache(
            lambda: checked(
                self.program,
                self.reader,
                parse_goal(goal) if isinstance(goal, str) else goal,
                given,
                own,
                self.note,
            )
        )

        def make() -> Compiled:
            with self._suggesting_braces():
                program = question().program or self.program
                return compiled(program, question(), self.shortcuts_on(), engine, own, marks)

        fixed = isinstance(goal, str) and "{" not in goal and not own
        key = (goal if fixed else question().body, tuple(given), engine, shortcuts, own, marks)
        if key not in self._compiled:
            if len(self._compiled) >= _COMPILED_KEPT:
                self._compiled.clear()
            self._compiled[key] = kept(repr(key), make) if fixed and not self._program else make()
        return self._compiled[key], None if fixed else question()

    def supplied(self, predicate: str, bounds: Bounds) -> Iterable[Fact]:
        if predicate == "limit":
            return [(Struct(name), value) for name, value in bounds.items()]
        if predicate == "size_limit":
            return self.settings.sizes
        added = self._program.facts.get(predicate, ()) if self._program else ()
        return [*self._definitions.items(), *added] if predicate == "definition" else added

    def run(self, program: object, data: Iterable[str], rows: list[Fact], bounds: Bounds) -> Output:
        """Run what `compiler.runnable` made of a plan, on its numbered rows of inputs."""
        facts = {name: list(self.supplied(name, bounds)) for name in data} | {ROW: rows}
        with self.one_question():
            return self._runner.run(self.settings, program, facts, self._signature.colours)

    def _answers(
        self, code: Compiled, inputs: dict[int, Fact], bounds: Bounds
    ) -> dict[int, Answers]:
        rows = [(row, *values) for row, values in inputs.items()]
        (solutions, cuts), fired, facts = self.run(code.program, code.data, rows, bounds)
        found: dict[Value, list[Fact]] = {row: [] for row in inputs}
        cut_by: dict[Value, set[str]] = {row: set() for row in inputs}
        for solution in solutions:
            found[solution[0]].append(solution[1:])
        for row, bound in cuts:
            assert isinstance(bound, Struct)
            cut_by[row].add(bound.name)
        return {
            row: Answers(
                code.wanted,
                tuple(sorted(found[row], key=by_order)),
                frozenset(cut_by[row]),
                code.sorts,
                fired,
                bounds,
                facts,
            )
            for row in inputs
        }


def _several(files: File | Iterable[File]) -> list[File]:
    return [files] if isinstance(files, str | Path | Source) else list(files)

"""A law as goals for the engine, which counts the instances and gives back only the failures.

An instance is refuted only if `not` of its conclusion fires, and `not` does not fire where a bound
has cut the search. So a counterexample is never an artefact of a bound.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from ....kb import Answers, KnowledgeBase
from ....kb.compiler import Compiled, Question, compiled
from ....kb.generation.generators import generating
from ....kb.program.derived.inference import variable_sorts
from ....kb.program.derived.ranges import of_law
from ....kb.program.patterns import listed
from ....kb.program.program import Predicate, Program
from ....kb.program.sorts import SortCheck
from ....loader import Struct, Value
from ....loader.datalog.syntax import (
    Aggregate,
    Call,
    Clause,
    Comparison,
    Const,
    Law,
    Literal,
    Not,
    Pattern,
    Shape,
    Var,
)
from . import statement
from .grammar import size_of

Row: TypeAlias = Mapping[str, Value]
Instance: TypeAlias = tuple[Value, ...]  # a value for each universal variable

_KIND, _WHAT = Var("law:kind"), Var("law:what")
_COUNTED, _REFUTED, _UNDECIDED = Struct("counted"), Struct("refuted"), Struct("undecided")


@dataclass(frozen=True)
class Piece:
    """One run of the engine: a compiled goal, on some rows, within some bounds."""

    code: Compiled
    rows: Sequence[Row]
    bounds: Mapping[str, int]

    def solve(self, kb: KnowledgeBase) -> list[Answers]:
        return kb.but(size=self.bounds["size"]).solve(self.code, self.rows, defaults=self.bounds)


@dataclass(frozen=True)
class Tally:
    """`cut_by` names the bounds that may have hidden instances, and `fired` the rules used."""

    instances: int = 0
    refuted: tuple[Instance, ...] = ()
    undecided: tuple[Instance, ...] = ()
    cut_by: frozenset[str] = frozenset()
    fired: frozenset[str] = frozenset()

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.instances + other.instances,
            self.refuted + other.refuted,
            self.undecided + other.undecided,
            self.cut_by | other.cut_by,
            self.fired | other.fired,
        )


def tally(kb: KnowledgeBase, piece: Piece) -> Tally:
    """Try a piece whose code is one of `Trial.on`."""
    answers = piece.solve(kb)
    rows = [row for each in answers for row in each.rows]

    def instances(kind: Struct) -> tuple[Instance, ...]:
        return tuple(what for found, what in rows if found == kind and isinstance(what, tuple))

    return Tally(
        sum(what for _, what in rows if isinstance(what, int)),
        instances(_REFUTED),
        instances(_UNDECIDED),
        frozenset().union(*(each.cut_by for each in answers)),
        frozenset().union(*{each.fired for each in answers}),
    )


class Trial:
    """The goals of one law, each compiled once."""

    def __init__(self, kb: KnowledgeBase, law: Law) -> None:
        self.kb, self.law = kb, law
        self.ranges, self.witnesses = of_law(kb.program, law)
        self.variables = statement.universal(law, self.ranges)
        self.enumerated = statement.enumerated(law, self.ranges)
        self.opening = statement.opening(kb.program, law)
        self.scales = bool(self.ranges or self.witnesses) or statement.scales(kb.program, law)
        self.shortcut = statement.shortcut_of(kb.program, law)

    @cached_property
    def sorts(self) -> dict[str, Shape]:
        """Those of the universal variables that have one."""
        check = SortCheck(self.kb.program, self.kb.reader)
        check.body(self.law.premises)
        found = variable_sorts(self.kb.program, self.law.premises) | self.ranges
        sorts = {n: check.sort_of(Var(n)) or (n in found and found[n].sort) for n in self.variables}
        return {name: sort for name, sort in sorts.items() if sort}

    def size_of(self, variable: str, value: Value) -> int:
        return size_of(self.kb.program, value, self.sorts.get(variable))

    @cached_property
    def seeds(self) -> Compiled:
        """The answers to the opening premise."""
        return self._compiled(self.opening, (), statement.named(self.opening), {}, self.kb.program)

    @cached_property
    def from_seeds(self) -> Compiled:
        return self.on(statement.named(self.opening), self.law.premises[len(self.opening) :])

    @cached_property
    def conclusion(self) -> Compiled:
        """Whether the conclusion holds of a row of all the variables."""
        program, spoken, conclusions = self._concluding
        goal = _call("concluded", spoken)
        clause = Clause(goal, conclusions, self.law.origin)
        return self._compiled((goal,), self.variables, (), {clause: len(spoken)}, program)

    @cached_property
    def _concluding(self) -> tuple[Program, tuple[str, ...], tuple[Literal, ...]]:
        """The conclusion and the variables that it takes. Those left over range until one does."""
        law, spoken = self.law, statement.concluded_of(self.law, self.variables)
        program, body = generating(
            self.kb.program, law.conclusions, set(spoken), self.witnesses, cut=True
        )
        return program, spoken, body

    def meeting(self, given: tuple[str, ...], wanted: tuple[str, ...]) -> Compiled:
        """The premises alone."""
        ranges = {name: each for name, each in self.ranges.items() if name not in given}
        program, premises = generating(self.kb.program, self.law.premises, set(given), ranges)
        return self._compiled(premises, given, wanted, {}, program)

    def on(self, given: tuple[str, ...], premises: tuple[Literal, ...]) -> Compiled:
        """The goal that, for a row of these variables, counts instances and lists the failures."""
        law, (program, spoken, conclusions) = self.law, self._concluding
        ranges = {name: each for name, each in self.ranges.items() if name not in given}
        program, premises = generating(program, premises, set(given), ranges)
        every = (*given, *(name for name in self.variables if name not in given))
        met, instance = _call("met", every), _call("instance", every)
        concluded, proved, denied = (_call(p, spoken) for p in ("concluded", "proved", "denied"))
        values, number = listed(map(Var, self.variables)), Var("law:number")
        inputs: dict[Clause, int] = {}

        def define(head: Call, taken: Sequence[str], *body: Literal, settled: bool = False) -> None:
            inputs[Clause(head, body, law.origin)] = len(taken)
            if settled:  # so that `not` and `count` may ask what has been established
                inputs[Clause(head, (), law.origin, settled=True)] = len(taken)

        def outcome(kind: Struct, what: Pattern, *body: Literal) -> None:
            define(Call("law:outcome", (*map(Var, given), Const(kind), what)), given, *body)

        define(met, given, *premises)
        define(instance, given, met, settled=True)
        define(concluded, spoken, *conclusions)
        define(proved, spoken, concluded, settled=True)
        define(denied, spoken, Not((concluded,)), settled=True)
        outcome(_COUNTED, number, Aggregate(number, "count", (), (instance,)))
        outcome(_REFUTED, values, instance, denied)
        outcome(_UNDECIDED, values, instance, Not((proved,)), Not((denied,)))
        # This derives nothing. It passes on the premises' cuts, so that they get more fuel.
        outcome(_COUNTED, Const(0), met, Comparison("=", Const(0), Const(1)))
        goal = Call("law:outcome", (*map(Var, given), _KIND, _WHAT))
        return self._compiled((goal,), given, (_KIND.name, _WHAT.name), inputs, program)

    def _compiled(
        self,
        goal: tuple[Literal, ...],
        given: tuple[str, ...],
        wanted: tuple[str, ...],
        helpers: Mapping[Clause, int],
        program: Program,
    ) -> Compiled:
        """`helpers` are clauses, each with how many of its head's arguments are given."""
        kb, program = self.kb, program.copy()
        for clause, taken in helpers.items():
            name, arity = clause.head.predicate, len(clause.head.args)
            mode = tuple(position < taken for position in range(arity))
            program.predicates[name] = Predicate(name, (None,) * arity, (mode,), clause.origin)
            program.clauses.append(clause)
        on = kb.shortcuts_on() | ({self.shortcut} if self.shortcut else set())
        own = not program.shipped(self.law.origin)
        question = Question(goal, given, wanted, {}, {})
        return compiled(program, question, on, kb.settings.engine, own, marks=True)


def _call(helper: str, variables: Iterable[str]) -> Call:
    return Call(f"law:{helper}", tuple(map(Var, variables)))

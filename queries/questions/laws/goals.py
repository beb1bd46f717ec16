"""A law as goals for the engine, which counts the instances and gives back only the failures.

An instance is refuted only if `not` of its conclusion fires, and `not` does not fire where a bound
has cut the search. So a counterexample is never an artefact of a bound.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

from ....kb import Answers, KnowledgeBase, LimitExceeded
from ....kb.compiler import Compiled, Question, planned_by
from ....kb.generation.generators import generating
from ....kb.graphs import reachable
from ....kb.planning.reuse import Parts
from ....kb.program.derived.grammar import Grammar
from ....kb.program.derived.inference import variable_sorts
from ....kb.program.derived.ranges import of_law
from ....kb.program.patterns import calls, listed
from ....kb.program.program import Predicate, Program, variant_of
from ....kb.program.sort_check import SortCheck
from ....kb.program.sorts import declared_sorts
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

Row: TypeAlias = Mapping[str, Value]
Instance: TypeAlias = tuple[Value, ...]  # a value for each universal variable

OPTIONAL_MEMORY = 500  # MB, about twice what any law takes on the paper's rules

_KIND, _WHAT = Var("law:kind"), Var("law:what")
_COUNTED, _REFUTED, _UNPROVED = Struct("counted"), Struct("refuted"), Struct("unproved")


@dataclass(frozen=True)
class Piece:
    """One run of the engine: a compiled goal, on some rows, within some bounds.

    An `optional` one is given up if it turns out to be large.
    """

    code: Compiled
    rows: Sequence[Row]
    bounds: Mapping[str, int]
    optional: bool = False

    def solve(self, kb: KnowledgeBase) -> list[Answers]:
        """The answers for each row, or for none if it was given up."""
        memory = min(kb.settings.memory, OPTIONAL_MEMORY) if self.optional else kb.settings.memory
        try:
            bounded = kb.but(size=self.bounds["size"], memory=memory)
            return bounded.solve(self.code, self.rows, defaults=self.bounds)
        except LimitExceeded as stop:
            if stop.limit != "memory" or memory == kb.settings.memory:
                raise
            return []


@dataclass(frozen=True)
class Tally:
    """`cut_by` names the bounds that may have hidden instances, and `fired` the rules used."""

    instances: int = 0
    refuted: tuple[Instance, ...] = ()
    undecided: tuple[Instance, ...] = ()
    cut_by: frozenset[str] = frozenset()
    fired: frozenset[str] = frozenset()
    work: int = 0
    given_up: bool = False

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.instances + other.instances,
            self.refuted + other.refuted,
            self.undecided + other.undecided,
            self.cut_by | other.cut_by,
            self.fired | other.fired,
            self.work + other.work,
            self.given_up or other.given_up,
        )


def tally(kb: KnowledgeBase, piece: Piece) -> Tally:
    """Try a piece whose code is one of `Trial.on`."""
    answers = piece.solve(kb)
    rows = [row for each in answers for row in each.rows]

    def instances(kind: Struct) -> tuple[Instance, ...]:
        return tuple(what for found, what in rows if found == kind and isinstance(what, tuple))

    denied = set(refuted := instances(_REFUTED))
    return Tally(
        sum(what for _, what in rows if isinstance(what, int)),
        refuted,
        tuple(each for each in instances(_UNPROVED) if each not in denied),
        frozenset().union(*(each.cut_by for each in answers)),
        frozenset().union(*{each.fired for each in answers}),
        max((each.work for each in answers), default=0),
        piece.optional and not answers,
    )


@dataclass
class Rules:
    """The rules as each law sees them. Laws that see the same share their planning."""

    kb: KnowledgeBase
    programs: dict[frozenset[str], Program] = field(default_factory=dict)
    parts: dict[object, Parts] = field(default_factory=dict)

    @cached_property
    def grammar(self) -> Grammar:
        return Grammar(self.kb.program)

    def of(self, law: Law) -> Parts:
        """A change that a law cannot reach is none to it."""
        program, shortcut = self.kb.program, statement.shortcut_of(self.kb.program, law)
        called = [call.predicate for call, _ in calls((*law.premises, *law.conclusions))]
        touched = program.touched & reachable(program.uses, called)
        if touched not in self.programs:
            same = touched == program.touched
            self.programs[touched] = program if same else replace(program, touched=touched)
        on = frozenset(self.kb.shortcuts_on() | ({shortcut} if shortcut else set()))
        return self.parts.setdefault((touched, on), Parts(self.programs[touched], on, marks=True))


@dataclass(frozen=True)
class Goal:
    """A question on a law, in a program with the law's own helpers."""

    question: Question
    program: Program
    trial: "Trial"

    @cached_property
    def code(self) -> Compiled:
        planner, engine = self.trial.parts.planner(self.program), self.trial.kb.settings.engine
        return planned_by(planner, self.question, engine, self.trial.own)

    @cached_property
    def rests_on(self) -> tuple[str, list[str]]:
        """The fingerprint of its rules, and the predicates whose facts they are given."""
        planner, asked = self.trial.parts.planner(self.program), self.question
        answer = planner.answer(asked.body, asked.given, asked.wanted, self.trial.own)
        return planner.fingerprint(answer), sorted(planner.data)


class Trial:
    """The goals of one law, each compiled once."""

    def __init__(self, rules: Rules, law: Law) -> None:
        self.kb, self.law, self.parts = (kb := rules.kb), law, rules.of(law)
        self.grammar = rules.grammar
        self.own = not kb.program.shipped(law.origin)
        self.is_shipped = not self.own or bool(variant_of(law.origin.place.file))
        self.ranges, self.witnesses = of_law(kb.program, law)
        self.variables = statement.universal(law, self.ranges)
        self.enumerated = statement.enumerated(kb.program, law, self.ranges)
        self.growing = statement.growing(kb.program, law, self.ranges)
        self.opening = statement.opening(kb.program, law)
        self.ranging = bool(self.ranges or self.witnesses)
        self.scales = self.ranging or statement.scales(kb.program, law)
        self.shortcut = statement.shortcut_of(kb.program, law)

    @cached_property
    def sorts(self) -> dict[str, Shape]:
        """Those of the universal variables that have one."""
        check = SortCheck(self.kb.program, self.kb.reader)
        check.body(self.law.premises)
        found = variable_sorts(self.kb.program, self.law.premises) | self.ranges
        sorts = {n: check.sort_of(Var(n)) or (n in found and found[n].sort) for n in self.variables}
        return {name: sort for name, sort in sorts.items() if isinstance(sort, Shape)}

    @cached_property
    def _vouched(self) -> dict[Pattern, Shape]:
        """The sorts that the premises assure, so that no instance is checked against them again."""
        program = self.kb.program
        asked = [
            each
            for each in self.law.premises
            if self.own
            and isinstance(each, Call)
            and not program.predicates[each.predicate].library
        ]
        sorts = program.sorts
        return {
            variable: sort
            for variable, sort in declared_sorts(program, asked)
            if sorts.constructors(sort) and not sorts.holds_ordered(sort)
        }

    def size_of(self, variable: str, value: Value) -> int:
        return self.grammar.size(value, self.sorts.get(variable))

    @cached_property
    def seeds(self) -> Goal:
        """The answers to the opening premise."""
        return self._goal(self.opening, (), statement.named(self.opening), {}, self.parts.program)

    @cached_property
    def from_seeds(self) -> Goal:
        return self.on(statement.named(self.opening), self.law.premises[len(self.opening) :])

    @cached_property
    def whole(self) -> Goal:
        return self.on((), self.law.premises)

    @cached_property
    def conclusion(self) -> Compiled:
        """Whether the conclusion holds of a row of all the variables."""
        program, spoken, conclusions = self._concluding
        goal = _call("concluded", spoken)
        clause = Clause(goal, conclusions, self.law.origin)
        return self._goal((goal,), self.variables, (), {clause: len(spoken)}, program).code

    @cached_property
    def _concluding(self) -> tuple[Program, tuple[str, ...], tuple[Literal, ...]]:
        """The conclusion and the variables that it takes. Those left over range until one does."""
        law, spoken = self.law, statement.concluded_of(self.law, self.variables)
        program, body = generating(
            self.parts.program, law.conclusions, set(spoken), self.witnesses, cut=True
        )
        return program, spoken, body

    def meeting(self, given: tuple[str, ...], wanted: tuple[str, ...]) -> Compiled:
        """The premises alone."""
        ranges = {name: each for name, each in self.ranges.items() if name not in given}
        program, premises = generating(self.parts.program, self.law.premises, set(given), ranges)
        return self._goal(premises, given, wanted, {}, program).code

    def on(self, given: tuple[str, ...], premises: tuple[Literal, ...]) -> Goal:
        """The goal that, for a row of these variables, counts instances and lists the failures."""
        law, (program, spoken, conclusions) = self.law, self._concluding
        ranges = {name: each for name, each in self.ranges.items() if name not in given}
        program, premises = generating(program, premises, set(given), ranges)
        every = (*given, *(name for name in self.variables if name not in given))
        met, instance, denied = (_call(helper, every) for helper in ("met", "instance", "denied"))
        concluded, proved = _call("concluded", spoken), _call("proved", spoken)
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
        define(denied, given, instance, Not((concluded,)), settled=True)
        outcome(_COUNTED, number, Aggregate(number, "count", (), (instance,)))
        # No call follows a `not` here, or the engine would go over the conclusions once more.
        outcome(_REFUTED, values, denied)
        outcome(_UNPROVED, values, instance, Not((proved,)))
        # This derives nothing. It passes on the premises' cuts, so that they get more fuel.
        outcome(_COUNTED, Const(0), met, Comparison("=", Const(0), Const(1)))
        goal = Call("law:outcome", (*map(Var, given), _KIND, _WHAT))
        return self._goal((goal,), given, (_KIND.name, _WHAT.name), inputs, program)

    def _goal(
        self,
        body: tuple[Literal, ...],
        given: tuple[str, ...],
        wanted: tuple[str, ...],
        helpers: Mapping[Clause, int],
        program: Program,
    ) -> Goal:
        """`helpers` are clauses, each with how many of its head's arguments are given."""
        predicates = {}
        for clause, taken in helpers.items():
            name, arity = clause.head.predicate, len(clause.head.args)
            mode = tuple(position < taken for position in range(arity))
            sorts = tuple(self._vouched.get(arg) for arg in clause.head.args)
            predicates[name] = Predicate(name, sorts, (mode,), clause.origin, declared=any(sorts))
        question = Question(body, given, wanted, {}, {})
        return Goal(question, program.plus(predicates, list(helpers)), self)


def _call(helper: str, variables: Iterable[str]) -> Call:
    return Call(f"law:{helper}", tuple(map(Var, variables)))

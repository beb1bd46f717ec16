"""Top-down evaluation by pyDatalog, of the plan as it is, with no demand transformation.

Constructors are nested tuples. Two of pyDatalog's habits shape the clauses. It unifies wrongly
when a variable repeats inside a tuple, so repeats become tests. And its own negation can fire
before a recursive goal is complete, so `not` and aggregates ask it a separate question.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from functools import cache, cmp_to_key
from itertools import count
from typing import Any, cast

from pyDatalog import pyDatalog, pyEngine

from ....loader.datalog.syntax import Apply, Const, Pattern, Var
from ....loader.values import CONS, LIST, Table, flatten
from ...planning.plan import (
    Absent,
    Compute,
    Fold,
    Goal,
    Mark,
    Plan,
    Procedure,
    Rule,
    Test,
    mentioned,
)
from ...program.patterns import names
from ...program.program import ROW
from ..protocol import Job, Result, calculate, cannot_join, within_range

Ground = Any  # an integer, a string, or ("#functor", *arguments)
engine = cast(Any, pyEngine)
NIL = ("#",)
TESTS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def _all_clauses(subgoal: Any) -> Any:
    while subgoal.clauses:
        subgoal.schedule(subgoal.clauses.pop())
    return subgoal.next_step()


# These two tasks of pyDatalog's wait for a subgoal to be complete, which only its own negation
# needs. Under mutual recursion they can wait for each other for ever, so here they do not wait.
engine.SEARCHING = lambda subgoal, _: subgoal.next_step()
engine.NEXT_CLAUSE = _all_clauses


def run(job: Job) -> Result:
    return _Run(job).result()


class _Run:
    def __init__(self, job: Job) -> None:
        cast(Any, pyDatalog).Logic()
        self.plan = cast(Plan, job.program)
        self.numbers = count()
        self.fired: set[str] = set()
        self.predicate = cache(lambda name, arity: self.new_predicate(arity))
        self.answers = cache(self.ask)
        self.same = engine.Pred("==", 2)
        values = _grounds(job.table)
        for predicate, procedure in self.plan.data.items():
            for row in job.data[predicate]:
                fact = self.literal(procedure, [engine.Term_of(values[i]) for i in row])
                engine.assert_(engine.Clause(fact, []))
        self.rows = [values[row[0]] for row in job.data[ROW]]
        for rule in self.plan.rules:
            engine.assert_(self.clause(rule))

    def result(self) -> Result:
        table: Table = []
        position = cache(lambda value: _append(table, value, position))
        relations = [
            [
                tuple(map(position, answer))
                for row in self.rows
                for answer in self.answers(procedure, (row,))
            ]
            for procedure in self.plan.wanted
        ]
        return Result(table, relations, sorted(self.fired))

    def new_predicate(self, arity: int) -> Any:
        predicate = engine.insert(engine.Pred(f"p{next(self.numbers)}", arity))
        predicate.prearity = arity
        return predicate

    def literal(self, procedure: Procedure, terms: list[Any]) -> Any:
        return engine.Literal(self.predicate(procedure.name, len(terms)), terms)

    def ask(self, procedure: Procedure, inputs: tuple[Ground, ...]) -> set[tuple[Ground, ...]]:
        given = iter(inputs)
        terms = [engine.Term_of(next(given)) if g else self.fresh() for g in procedure.mode]
        return set(self.literal(procedure, terms).ask())

    def fresh(self) -> Any:
        return engine.Var(f"#fresh{next(self.numbers)}")

    def clause(self, rule: Rule) -> Any:
        bound: set[str] = set()
        before: list[Any] = []
        after: list[Any] = []
        terms = []
        for arg, given in zip(rule.head.args, rule.head.procedure.mode, strict=True):
            terms.append(self.linear(arg, bound, before, set()) if given else self.fresh())
            if not given:
                after.append(engine.Literal(self.same, [_term(arg), terms[-1]]))
        for step in rule.body:
            before += self.literals(step, bound)
            bound |= mentioned(step)
        # With no body it would be indexed as a ground fact, and never found.
        true = engine.Literal(self.same, [engine.Const(0), engine.Const(0)])
        return engine.Clause(self.literal(rule.head.procedure, terms), before + after or [true])

    def linear(self, pattern: Pattern, seen: set[str], tests: list[Any], known: set[str]) -> Any:
        """The pattern with no unbound variable twice; `tests` gets the equalities."""
        match pattern:
            case Var(name) if name in seen and name not in known:
                tests.append(engine.Literal(self.same, [_term(pattern), again := self.fresh()]))
                return again
            case Var(name):
                seen.add(name)
            case Apply(functor, args):
                inside = [self.linear(arg, seen, tests, known) for arg in args]
                return engine.VarTuple([engine.Const(_tag(functor)), *inside])
        return _term(pattern)

    def literals(self, step: object, bound: set[str]) -> Iterator[Any]:
        tests: list[Any] = []
        seen: set[str] = set()
        match step:
            case Goal(procedure, args):
                terms = [self.linear(arg, seen, tests, bound) for arg in args]
                if procedure in self.plan.data.values():
                    yield self.literal(procedure, terms)
                else:  # a table for each input, whatever else is known
                    asked = [
                        t if g else self.fresh() for t, g in zip(terms, procedure.mode, strict=True)
                    ]
                    yield self.literal(procedure, asked)
                    for term, answer in zip(terms, asked, strict=True):
                        if term is not answer:
                            yield engine.Literal(self.same, [answer, term])
            case Test("=", left, right) if not names(left) <= bound:
                yield engine.Literal(
                    self.same, [_term(right), self.linear(left, seen, tests, bound)]
                )
            case Test(sign, left, right):
                yield self.test(lambda a, b: TESTS[sign](_order(a, b), 0), left, right)
            case Compute(result, "++", left, right, place):
                yield self.function(lambda *parts: [_joined(parts, place)], result, left, right)
            case Compute(result, sign, left, right, place):
                yield self.function(
                    lambda a, b: [calculate(sign, _text(a), _text(b), place)], result, left, right
                )
            case Absent(goals):
                for goal in goals:
                    yield self.test(
                        lambda *args, g=goal: args not in self.table(g, args), *goal.args
                    )
            case Fold(result, _, goal):
                yield self.function(lambda *args: self.fold(step, args), result, *goal.args[:-2])
            case Mark(name):
                yield self.test(lambda _: self.fired.add(name) is None, Const(0))
        yield from tests

    def table(self, goal: Goal, args: tuple[Ground, ...]) -> set[tuple[Ground, ...]]:
        inputs = tuple(arg for arg, given in zip(args, goal.procedure.mode, strict=False) if given)
        return self.answers(goal.procedure, inputs)

    def fold(self, fold: Fold, args: tuple[Ground, ...]) -> list[Ground]:
        values = [row[-2] for row in self.table(fold.goal, args) if row[:-2] == args]
        if fold.function == "count":
            return [len(values)]
        if fold.function == "sum":
            total = sum(calculate("+", _text(value), 0, fold.place) for value in values)
            return [within_range(total, f"the sum {total}", fold.place)]
        return sorted(values, key=cmp_to_key(_order), reverse=fold.function == "max")[:1]

    def test(self, holds: Callable[..., bool], *args: Pattern) -> Any:
        result = Var(f"#test{next(self.numbers)}")
        return self.function(lambda *values: [0] * holds(*values), result, *args)

    def function(self, compute: Callable[..., list[Ground]], result: Var, *args: Pattern) -> Any:
        """A literal that Python answers. `result` may be bound already."""
        predicate = self.new_predicate(len(args) + 1)

        def answer(literal: Any, subgoal: Any) -> None:
            *given, expected = literal.terms
            for value in compute(*(term.id for term in given)):
                if not expected.is_const() or expected.id == value:
                    subgoal.fact(engine.Literal(predicate, [*given, engine.Term_of(value)]))

        predicate.prim = answer
        return engine.Literal(predicate, [*map(_term, args), _term(result)])


def _tag(functor: str) -> str:
    return "#" if functor == CONS else "#" + functor


def _term(pattern: Pattern) -> Any:
    match pattern:
        case Var(name):
            return engine.Var(name)
        case Apply(functor, args):
            return engine.VarTuple([engine.Const(_tag(functor)), *map(_term, args)])
        case Const(value):
            return engine.Term_of(_grounds(flatten([value])[0])[-1])


def _text(value: Ground) -> int | str:
    if isinstance(value, int | str):
        return value
    tag, *args = value
    return tag[1:] + "(...)" * bool(args)


def _joined(parts: tuple[Ground, ...], place: object) -> str:
    if any(isinstance(part, tuple) and (len(part) > 1 or part == NIL) for part in parts):
        raise cannot_join(place)
    return "".join(str(_text(part)) for part in parts)


def _order(left: Ground, right: Ground) -> int:
    def rank(value: Ground) -> tuple[int, int, str]:
        if isinstance(value, tuple):
            return (3 if value[1:] else 1, len(value), value[0])
        return (0, value, "") if isinstance(value, int) else (2, 0, value)

    while left != right:
        if rank(left) != rank(right):
            return -1 if rank(left) < rank(right) else 1
        left, right = next((a, b) for a, b in zip(left, right, strict=True) if a != b)
    return 0


def _grounds(table: Table) -> list[Ground]:
    values: list[Ground] = []
    for row in table:
        if not isinstance(row, tuple):
            values.append(row)
        elif row[0] == LIST:
            items: Ground = NIL
            for item in reversed(row[1]):
                items = ("#", values[item], items)
            values.append(items)
        else:
            values.append((_tag(row[0]), *(values[i] for i in row[1])))
    return values


def _append(table: Table, value: Ground, position: Callable[[Ground], int]) -> int:
    if isinstance(value, tuple):
        functor = value[0][1:] or (CONS if len(value) > 1 else LIST)
        value = (functor, tuple([position(arg) for arg in value[1:]]))
    table.append(value)
    return len(table) - 1

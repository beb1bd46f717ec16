"""The smallest terms on which two sets of rules give a relation different answers.

An answer counts as missing on one side only if that side's search was complete, or, in a
user's system, lacked nothing but a case.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

from ...kb import Answers, KnowledgeBase
from ...kb.program.derived.grammar import Grammar
from ...kb.program.derived.reductions import Reduction
from ...kb.program.program import Predicate
from ...loader import Value
from ...loader.datalog.syntax import Call, Literal, Var
from ...loader.values import by_order

Fact: TypeAlias = tuple[Any, ...]
Levels: TypeAlias = Iterable[Sequence[Fact]]  # a relation's inputs to try, size by size
_MARGIN = 2  # what a judgement guesses may be this much larger than the terms


@dataclass(frozen=True)
class ReductionChange:
    """What the relation gives for the term: results, each with its cost."""

    relation: str
    term: Any
    before: tuple[tuple[Any, int], ...]
    after: tuple[tuple[Any, int], ...]
    of: Reduction = field(compare=False, repr=False)
    gap: bool = False  # the side that lacks a result leaves out the case


@dataclass(frozen=True)
class JudgementChange:
    """The columns of a judgement that is `gained`, or else lost."""

    of: Predicate = field(compare=False, repr=False)
    fact: Fact
    gained: bool
    gap: bool = False  # the side that lacks it leaves out the case


@dataclass(frozen=True)
class Observer:
    """Asks both knowledge bases the same."""

    before: KnowledgeBase
    after: KnowledgeBase
    size: int
    excused: frozenset[str] = frozenset()  # what may cut a side, which still lacks the answer

    def reduction(self, relation: Reduction, levels: Levels) -> ReductionChange | None:
        name = relation.predicate.written
        for terms in levels:
            both = self.both(_call(relation.predicate), [{"X0": term} for (term,) in terms])
            for (term,), (old, new) in zip(terms, both, strict=True):
                for one, other in ((new, old), (old, new)):
                    if one.cut_by <= self.excused and not set(other.rows) <= set(one.rows):
                        results = _results(old), _results(new)
                        return ReductionChange(name, term, *results, relation, not one.complete)
        return None

    def judgement(self, of: Predicate, gained: bool, levels: Levels) -> JudgementChange | None:
        """Listings are bounded, so each answer that one lacks is put to that side on its own."""
        goal, mode, names = _call(of), of.modes[0], columns(of)
        taken = [name for name, given in zip(names, mode, strict=True) if given]
        for inputs in levels:
            rows = [dict(zip(taken, each, strict=True)) for each in inputs]
            suspects: list[Fact] = []
            for row, (old, new) in zip(rows, self.both(goal, rows), strict=True):
                only = set(new.rows) - set(old.rows) if gained else set(old.rows) - set(new.rows)
                whole = ({**row, **dict(zip(old.variables, it, strict=True))} for it in only)
                suspects += [tuple(each[name] for name in names) for each in whole]
            suspects.sort(key=self.smallness)
            rows = [dict(zip(names, each, strict=True)) for each in suspects]
            found = self.solve(self.before if gained else self.after, goal, rows)
            for fact, answers in zip(suspects, found, strict=True):
                if not answers and answers.cut_by <= self.excused:
                    return JudgementChange(of, fact, gained, not answers.complete)
        return None

    def accepted(self, of: Predicate, inputs: Sequence[Fact]) -> Iterator[bool]:
        """Whether the judgement has an answer on each, before the change."""
        taken = [name for name, given in zip(columns(of), of.modes[0], strict=True) if given]
        rows = [dict(zip(taken, each, strict=True)) for each in inputs]
        return map(bool, self.solve(self.before, _call(of), rows))

    @cached_property
    def grammar(self) -> Grammar:
        return Grammar(self.after.program)

    def smallness(self, values: Fact) -> tuple[object, ...]:
        return self.grammar.size(values), by_order(values)

    def both(
        self, goal: str | tuple[Literal, ...], rows: Sequence[Mapping[str, Value]]
    ) -> list[tuple[Answers, Answers]]:
        old, new = (self.solve(kb, goal, rows) for kb in (self.before, self.after))
        return list(zip(old, new, strict=True))

    def solve(
        self,
        kb: KnowledgeBase,
        goal: str | tuple[Literal, ...],
        rows: Sequence[Mapping[str, Value]],
    ) -> list[Answers]:
        bounded = kb.but(size=self.size + _MARGIN)
        return bounded.solve(goal, rows, defaults={"fuel": 100, "unfold": 16})


def columns(predicate: Predicate) -> list[str]:
    return [f"X{number}" for number in range(predicate.arity)]


def _call(predicate: Predicate) -> tuple[Literal, ...]:
    return (Call(predicate.name, tuple(map(Var, columns(predicate)))),)


def _results(answers: Answers) -> tuple[tuple[Any, Any], ...]:
    return tuple((row[0], row[1] if row[1:] else 0) for row in answers.rows)

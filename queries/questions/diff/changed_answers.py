"""The smallest terms on which two sets of rules give different answers.

An answer counts as missing on one side only if that side's search was complete.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

from ....kb import Answers, KnowledgeBase
from ....kb.program.derived.grammar import Grammar
from ....loader import Struct, Term, Typing, Value
from ....loader.values import by_order
from ...result import Truth
from ..compare.preorders import preorder, preorders

RELATIONS = ("step", "head_step", "hnf")
_TYPING_MARGIN = 2  # typings may be this much larger than the terms


@dataclass(frozen=True)
class ReductionChange:
    """What a relation of `RELATIONS` gives for the term: results, each with its cost."""

    relation: str
    term: Term
    before: tuple[tuple[Term, int], ...]
    after: tuple[tuple[Term, int], ...]


@dataclass(frozen=True)
class TypingChange:
    """A typing that the term has `gained`, or else lost."""

    term: Term
    typing: Typing
    gained: bool


@dataclass(frozen=True)
class VerdictChange:
    preorder: str
    left: Term
    right: Term
    before: Truth
    after: Truth

    @property
    def reversed(self) -> bool:
        return "unknown" not in (self.before, self.after)


@dataclass(frozen=True)
class Observer:
    """Asks both knowledge bases about the terms up to a size, whose one free variable is x."""

    before: KnowledgeBase
    after: KnowledgeBase
    size: int

    def reduction(self, relation: str) -> ReductionChange | None:
        for rows in self._terms():
            both = self._both(f"{relation}(T, U, K)", rows)
            for row, (old, new) in zip(rows, both, strict=True):
                if _lacks(new, old) or _lacks(old, new):
                    return ReductionChange(relation, row["T"], _rows(old), _rows(new))
        return None

    def typing(self, gained: bool) -> TypingChange | None:
        """Listings are bounded, so each typing that one lacks is put to that side on its own."""
        for rows in self._terms():
            suspects: list[Mapping[str, Any]] = []
            for row, (old, new) in zip(rows, self._both("typing(T, G, L, K)", rows), strict=True):
                only = set(new.rows) - set(old.rows) if gained else set(old.rows) - set(new.rows)
                suspects += [{**row, "G": g, "L": t, "K": k} for g, t, k in only]
            suspects.sort(key=lambda row: self._smallness(tuple(row.values())))
            found = self._solve(
                self.before if gained else self.after, "typing(T, G, L, K)", suspects
            )
            for each, answers in zip(suspects, found, strict=True):
                if not answers and answers.complete:
                    return TypingChange(each["T"], Typing(each["G"], each["L"], each["K"]), gained)
        return None

    def verdicts(self) -> Iterator[VerdictChange]:
        """For each preorder, the smallest reversal; failing that, the smallest other change."""
        pairs = {*self._pairs("lambda", self.size), *self._pairs("checkers", self.size - 1)}
        ordered = sorted(pairs, key=self._smallness)
        asked = [(name, t, u) for name in preorders().names for t, u in ordered]
        rows = [{"P": preorder(name), "T": t, "U": u} for name, t, u in asked]
        changes = [
            VerdictChange(*question, _truth(old), _truth(new))
            for question, (old, new) in zip(asked, self._both("below(P, T, U)", rows), strict=True)
            if _truth(old) != _truth(new)
        ]
        for _, alike in groupby(changes, lambda change: change.preorder):
            yield min(alike, key=lambda change: not change.reversed)

    @cached_property
    def _grammar(self) -> Grammar:
        return Grammar(self.after.program)

    def _smallness(self, values: tuple[Value, ...]) -> tuple[object, ...]:
        return self._grammar.size(values), by_order(values)

    def _terms(self) -> Iterator[list[Mapping[str, Any]]]:
        for size in range(self.size + 1):
            old, new = self._both("of_family(checkers, N, T)", [{"N": size}])[0]
            yield [{"T": term} for (term,) in sorted({*old.rows, *new.rows}, key=by_order)]

    def _pairs(self, family: str, size: int) -> tuple[tuple[Any, ...], ...]:
        goal, rows = "small_pair(F, 0, T, U)", [{"F": Struct(family)}]
        found = (
            kb.solve(goal, rows, defaults={"instances": size})[0]
            for kb in (self.before, self.after)
        )
        return tuple(pair for each in found for pair in each.rows)

    def _both(
        self, goal: str, rows: Sequence[Mapping[str, Value]]
    ) -> list[tuple[Answers, Answers]]:
        old, new = (self._solve(kb, goal, rows) for kb in (self.before, self.after))
        return list(zip(old, new, strict=True))

    def _solve(
        self, kb: KnowledgeBase, goal: str, rows: Sequence[Mapping[str, Value]]
    ) -> list[Answers]:
        bounded = kb.but(size=self.size + _TYPING_MARGIN)
        return bounded.solve(goal, rows, defaults={"fuel": 100, "unfold": 16})


def _lacks(one: Answers, other: Answers) -> bool:
    return one.complete and not set(other.rows) <= set(one.rows)


def _rows(answers: Answers) -> tuple[tuple[Any, Any], ...]:
    return tuple((term, cost) for term, cost in answers.rows)


def _truth(answers: Answers) -> Truth:
    return "holds" if answers else "fails" if answers.complete else "unknown"

"""Asking for runs, with ever more fuel. What a limit stops keeps the steps of the last answer."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from math import log

from ...kb import KnowledgeBase
from ...kb.program.derived.reductions import Reduction
from ...loader import Value
from ..result import common
from .each import TRACED_FUEL, in_order
from .findings import Findings
from .reasons import goal_on, rules_of
from .run import Run, Step, unwrapped

FUEL = 100_000
_FIRST_FUEL = 4
_THIN = 8  # terms at each number of steps, up to which the work is taken to grow with the fuel


def run_each(
    kb: KnowledgeBase,
    relation: Reduction,
    terms: Sequence[Value],
    report: Callable[[Run], None],
    trace: bool,
) -> BaseException | None:
    """Report each run in order, as soon as it can be, and give what stopped any of them."""
    fuel = kb.settings.bounds.get("fuel", TRACED_FUEL if trace else FUEL)
    runner = _Runner(kb, relation, trace, fuel)
    return in_order(kb, runner.work, terms, report, runner.stopped, runner.so_far.__contains__)


@dataclass(frozen=True)
class _Attempt:
    run: Run
    fuel: int = 0
    explored: int = 1
    next_fuel: int = _FIRST_FUEL


@dataclass
class _Runner:
    kb: KnowledgeBase
    relation: Reduction
    trace: bool
    fuel: int
    so_far: dict[Value, _Attempt] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._shared = common(self.kb)

    def stopped(self, term: Value, stop: BaseException) -> Run:
        return replace(self._latest(term).run, stopped=stop)

    def work(self, terms: list[Value]) -> Iterator[dict[int, Run]]:
        waiting = dict(enumerate(terms))
        while waiting:
            done = self._attempt(list(dict.fromkeys(waiting.values())))
            yield {number: done[term] for number, term in waiting.items() if term in done}
            waiting = {number: term for number, term in waiting.items() if term not in done}

    def _attempt(self, terms: list[Value]) -> dict[Value, Run]:
        """One more question on each term. Gives the runs that need no other."""
        kb, relation = self.kb, self.relation
        goal = goal_on(relation.predicate.name, "run_report", f"F, T, {int(self.trace)}, Finding")
        fuels = [min(self._latest(term).next_fuel, self.fuel) for term in terms]
        rows = [{"F": fuel, "T": term} for fuel, term in zip(fuels, terms, strict=True)]
        findings = list(map(Findings, kb.solve(goal, rows), fuels))
        read = [found.read(self._blank(term)) for term, found in zip(terms, findings, strict=True)]
        rules = rules_of(kb, relation, (e for _, edges in read if self.trace for e in edges))
        done: dict[Value, Run] = {}
        for term, found, (run, edges) in zip(terms, findings, read, strict=True):
            if self.trace:
                steps = (Step(*unwrapped(relation, e[1]), e[2], rules[e]) for e in edges)
                run = replace(run, trace=tuple(steps))
            if more := self._more_fuel(self._latest(term), found):
                self.so_far[term] = _Attempt(run, found.fuel, found.explored, more)
            else:
                done[term] = run
        return done

    def _more_fuel(self, before: _Attempt, found: Findings) -> int | None:
        """Where runs branch, a few more steps can multiply the terms. Those use up fuel too."""
        fuel, explored, room = found.fuel, found.explored, max(self.fuel, FUEL)
        if not found.spent or fuel >= self.fuel or explored > room:
            return None
        if explored <= _THIN * fuel:
            return self.fuel if 8 * fuel > self.fuel else 4 * fuel
        growth = log(explored / before.explored) / (fuel - before.fuel)
        return fuel + max(1, min(3 * fuel, int(log(min(8, 1.5 * room / explored)) / growth)))

    def _latest(self, term: Value) -> _Attempt:
        return self.so_far.get(term) or _Attempt(self._blank(term))

    def _blank(self, term: Value) -> Run:
        shared = self._shared.copy()
        shared["names"] = self.kb.names(term)
        return Run(term, self.relation, "unknown", 0, 0, trace=() if self.trace else None, **shared)

"""Asking for the nine preorders. Where theorems are off, the bounds rise only while that is cheap.

Changed rules may have many more types of a size than the paper's, and terms that grow where the
paper's loop. Work is counted in derived facts, so an answer repeats. A set bound is obeyed.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import pairwise

from ....kb import Answers, KnowledgeBase, LimitExceeded
from ....kb.compiler import Compiled, checked, compiled
from ....kb.settings import BOUNDS, ladder
from ....loader import Term, parse_goal
from .preorders import preorder, preorders

_GOAL = "finding(P, T, U, F)"
_PATIENCE = 15.0  # seconds before the nine are parted, and so repeat the work that they share
_WORK, _JOB = 1_000_000, 130_000  # for one comparison, and what it takes to start a job
_LONG = 200_000  # a job that is worth a word first
_FUELS, _SIZES = (12, 25, 50, 100, 400, 2_000, BOUNDS["fuel"]), (3, 4, 5, BOUNDS["size"])
_AFFORDED = {100: 12_000, 50: 25_000, 25: 40_000, 12: 100_000}  # by a rehearsal's work
_GROWTH = {"fuel": 6, "size": 8}  # of the work from one rung to the next, at least


@dataclass
class Climb:
    """`reached` has the bounds that stayed low. A limit leaves some preorders `unfinished`."""

    kb: KnowledgeBase
    left: Term
    right: Term
    reached: dict[str, int] = field(default_factory=dict)
    unfinished: dict[str, BaseException] = field(default_factory=dict)
    stopped: BaseException | None = None
    _spent: int = 0

    def answers(
        self, names: Sequence[str], wait: Callable[[], None]
    ) -> Iterator[dict[str, Answers]]:
        """By preorder, and again as a bound is raised for some. `wait` precedes a long job."""
        settings = self.kb.settings
        if not self.kb.shortcuts_off() or settings.engine != "clingo":  # which alone counts facts
            yield self._asked(_GOAL, names, settings.bounds)
            return
        # All the small typings are tried, and the default size was chosen for the paper's types.
        blind = "guided" in self.kb.shortcuts_off() and "linear_type" in self.kb.program.affected
        full = BOUNDS | ({"size": _SIZES[0]} if blind else {}) | settings.bounds
        quick = full if self._code.reads_bounds else next(ladder(full))
        if quick != full and settings.fuel is None:
            quick["fuel"] = self._first_fuel()
        latest = self._asked(self._once, names, quick)
        yield dict(latest)

        def wants_fuel(name: str) -> bool:
            return bool(latest[name].cut_by & {"fuel", "unfold"})

        def wants_size(name: str) -> bool:  # a larger size may have a smaller counterexample too
            holds = any(getattr(row[0], "name", "") == "holds" for row in latest[name].rows)
            return preorders().column[name] == "types" and not holds

        if quick != full:
            more = _FUELS if settings.fuel is None else (settings.fuel,)
            fuels = (quick["fuel"], *(each for each in more if each > quick["fuel"]))
            yield from self._raised("fuel", fuels, full, latest, wants_fuel, wait)
        if blind and settings.size is None:
            used = (latest[name].bounds for name in latest if wants_size(name))
            bounds = max(used, key=lambda each: (each["fuel"], each["unfold"]), default=quick)
            yield from self._raised("size", _SIZES, bounds, latest, wants_size, wait)

    def _first_fuel(self) -> int:
        if "head_step" not in self.kb.program.affected:
            return max(_AFFORDED)
        rows = [{"T": term, "F": 25} for term in (self.left, self.right)]
        work = self.kb.solve("rehearsed(T, F)", rows)[0].work
        self._spent += 10 * work  # long runs are gone through again for each negation
        return next((fuel for fuel, most in _AFFORDED.items() if work <= most), 6)

    def _raised(
        self,
        bound: str,
        rungs: Sequence[int],
        bounds: Mapping[str, int],
        latest: dict[str, Answers],
        wants: Callable[[str], bool],
        wait: Callable[[], None],
    ) -> Iterator[dict[str, Answers]]:
        work, growth = _work(latest) // 2, _GROWTH[bound]  # the others had their part in it
        for at, (before, rung) in enumerate(pairwise(rungs)):
            if self.stopped or not (names := list(filter(wants, latest))):
                return
            if self._spent + work * growth > _WORK and bound not in self.kb.settings.bounds:
                self.reached[bound] = before
                return
            if at and rung != rungs[-1] and work * growth ** (len(rungs) - 1 - at) < _LONG:
                continue  # the last rung is within easy reach
            if work * growth > _LONG:
                wait()
            latest |= (found := self._asked(self._once, names, {**bounds, bound: rung}))
            yield found
            # Part of the work does not depend on the bound, so it grows faster than it has so far.
            work, growth = _work(found), max(2 * _work(found) / max(work, 1), _GROWTH[bound])

    @cached_property
    def _code(self) -> Compiled:
        kb, given = self.kb, {"P": preorder("imp"), "T": self.left, "U": self.right}
        question = checked(kb.program, kb.reader, parse_goal(_GOAL), given, False, kb.note)
        program = question.program or kb.program
        return compiled(program, question, kb.shortcuts_on(), kb.settings.engine, False, False)

    @property
    def _once(self) -> Compiled:
        """Asked at the bounds given, with no quick pass before."""
        return replace(self._code, reads_bounds=True)

    def _asked(
        self, goal: str | Compiled, names: Sequence[str], bounds: Mapping[str, int]
    ) -> dict[str, Answers]:
        kb = self.kb.but(fuel=None, size=None, unfold=None)
        work = partial(kb.solving, goal, defaults=bounds)
        given = [{"P": preorder(name), "T": self.left, "U": self.right} for name in names]
        if goal != _GOAL:  # its work has been weighed, and to part it by the clock would add to it
            try:
                with suppress(LimitExceeded), kb.at_most(kb.time_left / 2):
                    found = dict(zip(names, kb.solve(goal, given, defaults=bounds), strict=True))
                    self._spent += _JOB + _work(found)
                    return found
            except KeyboardInterrupt as stop:
                self.stopped, self.unfinished = stop, dict.fromkeys(names, stop)
                return {}
        finished = kb.in_batches(work, given, patience=_PATIENCE, involves=lambda _: [self.left])
        for i, name in enumerate(names):
            if i not in finished.done and (stop := finished.failed.get(i, finished.stopped)):
                self.unfinished[name] = stop
        self.stopped = finished.cause
        found = {names[i]: answers for i, answers in finished.done.items()}
        self._spent += _JOB + _work(found)
        return found


def _work(found: Mapping[str, Answers]) -> int:
    return sum({each.work for each in found.values()})  # the answers of one job have the same

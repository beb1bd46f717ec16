"""Asking for contexts and their runs, smallest first, within a bound on the work.

Work is counted in derived facts, so that an answer repeats. A job cannot be stopped half way, so
each is kept small by what those before it took.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from random import Random
from typing import Any

from .....kb import Answers, LimitExceeded
from .....kb.compiler import Compiled, Question, compiled
from .....kb.generation.contexts import CONTEXTS, FILLED, FITS, with_contexts_of
from .....kb.program.derived.runs import in_goal
from .....kb.settings import BOUNDS
from .....loader import InputError, Names, Struct, Value
from .....loader.datalog.syntax import Call, Const, Var
from ....result import common, limit_of, parts, rows
from ....runs.run import Run, Stage, unwrapped
from ....runs.running import run_each
from . import holes
from .contrast import Contrast, Difference, Trial
from .setting import Setting

WORK = 1_200_000  # facts, for one comparison
_BATCH = WORK // 8
_RETRIES = WORK // 16  # at each size, for the runs that want more fuel
_JOB, _ROW = 10_000, 30  # what it takes to start a job, and to hand a context over
_UNCOUNTED = 4_000  # for each context, on an engine that counts no facts and is slower
_FIRST_FUEL, _FIRST_BATCH, _LARGEST = 6, 8, 16

Waiting = list[tuple[Value, int]]  # contexts, each with the fuel to give it
_C, _T, _U, _L, _R, _F, _N = map(Var, "CTULRFN")


class _Settled(Exception):
    """No preorder is left to refute."""


def contrasted(
    setting: Setting, context: str | Value | None, report: Callable[[Contrast], None] | None = None
) -> Contrast:
    """`report` hears of each refutation at once. What a limit stops is given as far as it got."""
    search = _Search(setting, report)
    given = None if context is None else holes.given(setting, context)
    with setting.kb.one_question():
        try:
            search.alone(*given) if given else search.by_size()
        except _Settled:
            pass
        except (LimitExceeded, KeyboardInterrupt) as stop:
            return replace(search.so_far(), stopped=stop, cut_by=limit_of(stop))
    return search.so_far()


class _Search:
    def __init__(self, setting: Setting, report: Callable[[Contrast], None] | None) -> None:
        self.setting, self.report, self.kb = setting, report, setting.kb
        relation, family, terms = setting.relation, setting.family, (setting.left, setting.right)
        shared = common(self.kb)
        shared["names"], shared["shortcuts_off"] = Names(terms, setting.signature), {}
        self.result = Contrast(
            Stage(setting.left, family.hole),
            Stage(setting.right, family.hole),
            relation.predicate.written,
            "steps" if setting.steps else "cost" if relation.priced else None,
            family.judgement and self.kb.program.predicates[family.judgement.predicate].written,
            setting.at,
            **shared,
        )
        self.terms = {"T": setting.left, "U": setting.right}
        self.program = with_contexts_of(self.kb.program, family)
        self.work, self.fuel, self.last_fuel = 0, _FIRST_FUEL, _FIRST_FUEL
        self.written: Stage | None = None  # the one context, if the user gave it
        self.most_fuel = self.kb.settings.bounds.get("fuel", BOUNDS["fuel"])
        self.guesses = 2  # the size of what a judgement guesses
        self.cut: dict[Value, frozenset[str]] = {}  # each context that was tried

    def so_far(self) -> Contrast:
        cuts = [each for each in self.cut.values() if each]
        cut_by = frozenset({"method" if self.result.given else "size"}).union(*cuts)
        return replace(self.result, tried=len(self.cut), cut=len(cuts), cut_by=cut_by)

    def goal(self, given: str, wanted: Sequence[str], *body: Call) -> Compiled:
        program, calls = in_goal(self.program, body)
        question, kb = Question(calls, (*given,), (*wanted,), {}, {}), self.kb
        return compiled(program, question, kb.shortcuts_on(), kb.settings.engine, False, False)

    @cached_property
    def filling(self) -> Compiled:
        return self.goal("CT", "L", Call(FILLED, (_C, _T, _L)))

    @cached_property
    def running(self) -> Compiled:
        """The left term fits its contexts by the way that they were made."""
        name, measure = self.setting.relation.predicate.name, self.result.measure or "cost"
        columns = (Const(name), _F, Const(Struct(measure)), _L, _R, Var("Finding"))
        fills = Call(FILLED, (_C, _U, _R)), Call(FITS, (_R,)), Call(FILLED, (_C, _T, _L))
        return self.goal("CFTU", ["Finding"], *fills, Call("run_contrast", columns))

    def ask(self, code: Compiled, given: Sequence[Mapping[str, Value]]) -> list[Answers]:
        found = self.kb.but(size=self.guesses).solve(code, given)
        handed = max(len(given), len(found[0]))
        self.work += _JOB + _ROW * handed + (found[0].work or _UNCOUNTED * handed)
        return found

    def agree(self) -> bool:
        holding = tuple(name.name for (name,) in rows(self.kb, "run_agrees(P, T, U)", **self.terms))
        self.result = replace(self.result, holding=holding)
        return bool(holding)

    def alone(self, context: Value, shown: Stage) -> None:
        self.result, self.written = replace(self.result, given=True), shown
        self.guesses = self.kb.settings.bounds.get("size", BOUNDS["size"] // 2)
        fits = self.goal("CT", "", Call(FILLED, (_C, _T, _L)), Call(FITS, (_L,)))
        for side, term in zip(("left", "right"), self.terms.values(), strict=True):
            if not (found := self.ask(fits, [{"C": context, "T": term}])[0]):
                verb = "does not derive" if found.complete else "was not found to derive"
                type = "that type" if self.setting.at else "a type"
                judged = f"{self.result.judgement} {verb} {type}"
                raise InputError(f"{judged} for the {side} term in this context")
        self.agree()
        self.retry(self.batch([(context, self.fuel)]), WORK)
        if not self.result.trials:
            self.trial(context, self.last_fuel, {})

    def by_size(self) -> None:
        if self.agree():
            return
        listing = self.goal("TUN", "C", Call(CONTEXTS, (_T, _U, _N, _C)))
        largest, works = self.kb.settings.size, [1, 1]
        most = WORK if largest is None else float("inf")
        for size in range(1 + (_LARGEST if largest is None else largest)):
            if works[-1] * max(works[-1] / max(works[-2], _JOB), 2) > most - self.work:
                return
            self.guesses, before = max(size, 2), self.work
            (found,) = self.ask(listing, [{**self.terms, "N": size}])
            works.append(self.work - before)
            if not self.level([context for (context,) in found.rows], most):
                return
            self.result = replace(self.result, size=size, larger=False)

    def level(self, contexts: list[Value], most: float) -> bool:
        """Try the contexts of one size. If the work runs out, they were a fair sample."""
        if len(contexts) > _FIRST_BATCH:
            Random(0).shuffle(contexts)
        waiting, done, number, began = Waiting(), 0, _FIRST_BATCH, self.work
        while done < len(contexts) and self.work < most:
            self.result = replace(self.result, larger=True)
            waiting += self.batch([(each, self.fuel) for each in contexts[done : done + number]])
            done += number
            room = int(min(_BATCH, most - self.work) * done / (self.work - began))
            number = max(_FIRST_BATCH, min(room, 16 * number))
        self.retry(waiting, min(_RETRIES, most + _RETRIES - self.work))
        return done >= len(contexts)

    def retry(self, waiting: Waiting, share: float) -> None:
        """Ever more fuel for ever fewer contexts. A term that grows makes the work quadratic."""
        most = self.work + share if self.kb.settings.fuel is None else float("inf")
        each = 1000.0
        while waiting and (number := int(min(most - self.work, 10**9) / each)) > 0:
            before, asked = self.work, waiting[:number]
            waiting = self.batch(asked)
            each = 6 * max(self.work - before - 2 * _JOB, 1000) / len(asked)
            most += _JOB
            if 2 * len(waiting) < len(asked):  # most needed this much, and so will the larger ones
                self.fuel = max(self.fuel, min(fuel for _, fuel in asked))

    def batch(self, asked: Waiting) -> Waiting:
        """Run both terms in these contexts, and give those that more fuel may decide."""
        asked = [(context, min(fuel, self.most_fuel)) for context, fuel in asked]
        found = self.ask(self.running, [{"C": c, "F": fuel, **self.terms} for c, fuel in asked])
        waiting = Waiting()
        for (context, fuel), answers in zip(asked, found, strict=True):
            findings = [parts(finding) for (finding,) in answers.rows]
            spent, self.last_fuel = ("spent",) in findings, fuel
            if findings:
                self.cut[context] = answers.cut_by - {"size"} | ({"fuel"} if spent else set())
                self.note(context, fuel, findings)
            if spent and fuel < self.most_fuel:
                waiting.append((context, fuel + 2 if ("widens",) in findings else 3 * fuel))
        return waiting

    def note(self, context: Value, fuel: int, findings: list[tuple[Any, ...]]) -> None:
        refutes: dict[str, tuple[int, int | None]] = {}
        for finding in findings:
            match finding:
                case "refutes", preorder, left, right:
                    if self.result[preorder.name].verdict == "unknown":
                        refutes.setdefault(preorder.name, (left, next(iter(right.fields), None)))
                case "differ", *ends if not self.result.difference:
                    left, right = (Stage(*unwrapped(self.setting.relation, end)) for end in ends)
                    difference = Difference(self.shown(context), left, right)
                    self.result = replace(self.result, difference=difference)
        if refutes:
            self.trial(context, fuel, refutes)
        if all(each.verdict == "fails" for each in self.result.preorders.values()):
            raise _Settled

    def shown(self, context: Value) -> Stage:
        return self.written or holes.named(self.setting, context)

    def trial(self, context: Value, fuel: int, refutes: dict[str, tuple[int, int | None]]) -> None:
        given = [{"C": context, "T": term} for term in self.terms.values()]
        shown, runs = self.shown(context), list[Run]()
        found = zip(self.terms.values(), self.ask(self.filling, given), strict=True)
        filled = [holes.as_written(self.setting, shown, t, each.rows[0][0]) for t, each in found]
        kb = self.kb.but(fuel=fuel, size=self.guesses)
        if stop := run_each(kb, self.setting.relation, filled, runs.append, trace=True):
            raise stop
        trial = Trial(shown, runs[0], runs[1], refutes)
        self.result = replace(self.result, trials=(*self.result.trials, trial))
        if self.report:
            self.report(self.so_far())

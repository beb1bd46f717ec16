"""reduce: a term's head normal form or normal form, and what it costs."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, TypeAlias

from ....kb import Answers, KnowledgeBase
from ....loader import InputError, Names, Struct, Term, Value
from ....loader.datalog.syntax import Shape
from ...result import Common, Result, common, or_default, parts, raise_stop, rows
from ...runs.each import TRACED_FUEL, in_order
from ..given import as_term
from .divergence import Divergence, divergences

Strategy: TypeAlias = Literal["head", "normal"]
FUEL = 500_000


@dataclass(frozen=True)
class Step:
    """One step to `term`. It is silent if it costs nothing."""

    term: Term
    cost: int


@dataclass(frozen=True)
class Ending:
    """Where one run stopped, and after how many steps."""

    term: Term
    interactions: int
    silent: int


@dataclass(frozen=True)
class Reduction(Result):
    """With status `unknown`, the counts are those of the steps that the fuel allowed.

    One that a limit left unfinished has `stopped` instead, and its `line` if it is from a file.

    If the rules offer a choice of steps, `results` has each result, and `other_runs` says what
    became of those that have none. A run is `stuck` where no rule says whether it goes on, or
    where the strategy has `stalled` at a term that `step` reduces.
    """

    term: Term
    strategy: Strategy
    status: Literal["normal", "diverges", "unknown"]
    result: Term | None = None
    interactions: int | None = None
    silent: int | None = None
    divergence: Divergence | None = None
    trace: tuple[Step, ...] | None = None
    line: int | None = None
    results: tuple[Ending, ...] = ()
    other_runs: tuple[Literal["circles", "spent", "stuck"], ...] = ()
    stuck: Term | None = None
    stalled: bool = False

    @property
    def cost(self) -> int | None:
        return self.interactions

    @property
    def steps(self) -> int | None:
        """Under changed rules, a step may count as several interactions. Then only a trace says."""
        if self.silent is None or self.interactions is None:
            return None
        if self.trace is not None:
            return len(self.trace)
        kb = self.asked_of
        changed = kb and not kb.is_as_shipped and "strategy_step" in kb.program.affected
        return None if changed and self.interactions > 1 else self.silent + self.interactions


def reduce_all(
    terms: Iterable[str | Term],
    strategy: Strategy = "head",
    *,
    trace: bool = False,
    kb: KnowledgeBase | None = None,
) -> list[Reduction]:
    """At a limit, the error's `partial` has those that were finished."""
    results: list[Reduction] = []
    stop = reduce_each(terms, strategy, results.append, trace=trace, kb=or_default(kb))
    raise_stop(stop, results)
    return results


def reduce_each(
    terms: Iterable[str | Term],
    strategy: Strategy,
    report: Callable[[Reduction], None],
    *,
    trace: bool,
    kb: KnowledgeBase,
) -> BaseException | None:
    """Report each reduction in order, as soon as it can be, and give what stopped any of them."""
    check_strategy(strategy)
    # To check thousands of terms would take a tenth of their time. A bad one is merely unknown.
    alone = len(given := list(terms)) == 1
    values = [as_term(kb, term) if alone or isinstance(term, str) else term for term in given]
    with kb.one_question():
        shared = common(kb)

        def unfinished(term: Term, stop: BaseException) -> Reduction:
            return Reduction(term, strategy, "unknown", stopped=stop, **shared)

        work = partial(_reductions, kb, strategy, trace, shared)
        return in_order(kb, work, values, report, unfinished)


def check_strategy(strategy: str) -> None:
    if strategy not in ("head", "normal"):
        raise InputError(f"unknown strategy {strategy}; choose head or normal")


def as_value(kb: KnowledgeBase, text: str, sort: Shape) -> Value:
    """A quote may be a context, which no rule reduces."""
    return kb.reader.term(text) if sort.name == "term" else kb.reader.value(text, sort)


def _reductions(
    kb: KnowledgeBase, strategy: Strategy, trace: bool, shared: Common, terms: list[Term]
) -> Iterator[dict[int, Reduction]]:
    goal, fuel = f"outcome({strategy}, T, Outcome)", TRACED_FUEL if trace else FUEL
    for outcomes in kb.solving(goal, [{"T": term} for term in terms], defaults={"fuel": fuel}):
        proofs = divergences(kb, list(outcomes.values()), FUEL)
        results = {
            number: _reduction(terms[number], strategy, outcome, proof, shared)
            for (number, outcome), proof in zip(outcomes.items(), proofs, strict=True)
        }
        if trace:  # each is another question, which a limit may stop
            yield from ({n: replace(it, trace=_trace(kb, it))} for n, it in results.items())
        else:
            yield results


def _reduction(
    term: Term, strategy: Strategy, answers: Answers, divergence: Divergence | None, shared: Common
) -> Reduction:
    found = {(fields := parts(outcome))[0]: fields[1:] for (outcome,) in reversed(answers.rows)}
    shared = shared.copy()
    shared["names"] = Names([term], shared["names"].signature)
    match found:
        case {"reached": (result, silent, interactions)}:
            one = Reduction(term, strategy, "normal", result, interactions, silent, **shared)
            if len(answers) == 1:
                return one
            unended = ("circles" if "circles" in found else "spent", "stuck")
            kinds = {"stuck" if kind == "stalled" else kind for kind in found}
            others = tuple(kind for kind in unended if kind in kinds)
            results = _results(answers)
            several = len(results) > 1 or others
            return replace(one, results=results, other_runs=others) if several else one
        case {"endless": _}:
            return Reduction(term, strategy, "diverges", divergence=divergence, **shared)
        case {"spent": (silent, interactions)}:
            return Reduction(term, strategy, "unknown", None, interactions, silent, **shared)
        case {"stuck": (stuck, silent, paid)} | {"stalled": (stuck, silent, paid)}:
            one = Reduction(term, strategy, "unknown", None, paid, silent, stuck=stuck, **shared)
            return replace(one, stalled="stuck" not in found)
    return Reduction(term, strategy, "unknown", **shared)


def _results(answers: Answers) -> tuple[Ending, ...]:
    """Each result at each number of interactions, with the fewest silent steps."""
    results: dict[tuple[Term, int], Ending] = {}
    for kind, *details in (parts(outcome) for (outcome,) in answers.rows):
        if kind == "reached":
            term, silent, interactions = details
            results.setdefault((term, interactions), Ending(term, interactions, silent))
    return tuple(results.values())


def _trace(kb: KnowledgeBase, reduction: Reduction) -> tuple[Step, ...]:
    length = (reduction.silent or 0) + (reduction.interactions or 0)
    if reduction.divergence:  # far enough to see the loop
        loop = reduction.divergence.loop
        near = loop and loop.early and not reduction.divergence.path
        length = loop.after + loop.steps if loop and near else 10
    edges = rows(
        kb,
        "reduces(S, F, T, U, N, _, _), N < F, strategy_step(S, U, V, Cost)",
        S=Struct(reduction.strategy),
        F=length,
        T=reduction.term,
    )
    into = {(number + 1, after): (before, cost) for before, number, after, cost in edges}
    # Changed rules may offer a choice of steps, so the trace is read back from its end.
    ends = [end for end in into if reduction.result in (None, end[1])]
    number, term = max(ends, key=lambda end: end[0], default=(0, reduction.term))
    steps = []
    for position in range(number, 0, -1):
        before, cost = into[position, term]
        steps.append(Step(term, cost))
        term = before
    return tuple(reversed(steps))

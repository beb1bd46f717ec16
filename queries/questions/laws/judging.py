"""From the tally of a law's instances to its report: raising bounds, shrinking, choosing."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from ....kb.compiler import Compiled
from ....kb.program.patterns import all_patterns, names, stands_for
from ....loader.values import by_order
from ...scopes import scopes_in
from . import statement
from .goals import Instance, Piece, Tally, Trial, tally
from .report import Example, LawReport
from .samples import Sampler

Bounds = Mapping[str, int]
FUEL = 100
_FIRST_BATCH = 8
_LARGE_SEARCH = 100_000  # facts
_RAISES = (1, 2)  # how much more size an undecided conclusion gets


@dataclass(frozen=True)
class Outcome:
    """What one round showed of a law. `needed` are the bounds that its refutation took."""

    instances: int
    refuted: Instance | None
    undecided: int
    open_instance: Instance | None
    cut_by: frozenset[str]
    premises_cut_by: frozenset[str]
    needed: Bounds
    fired: frozenset[str]
    work: int
    given_up: bool


def judged(trial: Trial, found: Tally, bounds: Bounds, sparing: bool) -> Outcome:
    found = replace(found, refuted=tuple(by_size(trial, found.refuted)[:1]))
    found, cut_by, needed = retried(trial, found, bounds, sparing)
    return Outcome(
        found.instances,
        next(iter(by_size(trial, found.refuted)), None),
        len(found.undecided),
        next(iter(found.undecided), None),
        cut_by,
        found.cut_by,
        needed,
        found.fired,
        found.work,
        found.given_up,
    )


def by_size(trial: Trial, instances: Sequence[Instance]) -> list[Instance]:
    """Smallest first, in an order that does not depend on how the work was split."""
    enumerated = [trial.variables.index(name) for name in trial.enumerated]
    size_of = cache(trial.size_of)  # instances share most of their values

    def key(instance: Instance) -> tuple[object, ...]:
        sizes = list(map(size_of, trial.variables, instance))
        return sum(sizes[i] for i in enumerated), sum(sizes), by_order(instance)

    return sorted(instances, key=key)


def example(trial: Trial, instance: Instance) -> Example:
    values = dict(zip(trial.variables, instance, strict=True))
    sorts = {name: sort.name for name, sort in trial.sorts.items()}
    size = sum(trial.size_of(name, values[name]) for name in trial.enumerated)
    law = trial.law.written or trial.law
    scopes = scopes_in((*law.premises, *law.conclusions), values, trial.kb.names())
    return Example(values, size, sorts, scopes)


def retried(
    trial: Trial, found: Tally, bounds: Bounds, sparing: bool
) -> tuple[Tally, frozenset[str], Bounds]:
    """Ask the undecided conclusions again with larger bounds, until one stays undecided.

    Gives the new tally, what cut that one short, and the bounds that a refutation needed.
    If `sparing`, a search that is large already gets no more size.
    """
    waiting = by_size(trial, found.undecided)
    if found.refuted:  # only a smaller counterexample is still of interest
        ranked = by_size(trial, [by_size(trial, found.refuted)[0], *waiting])
        waiting = waiting[: next(i for i, each in enumerate(ranked) if each in found.refuted)]
    done, batch = 0, _FIRST_BATCH
    while done < len(waiting):
        still, cut_by = waiting[done : done + batch], frozenset[str]()
        done, batch = done + batch, batch * 4
        for more in _RAISES:
            raised = {**bounds, "size": bounds["size"] + more, "unfold": 200}
            raised |= {"fuel": 10 * FUEL} if "fuel" in bounds else {}
            rows = [dict(zip(trial.variables, each, strict=True)) for each in still]
            if not (solved := Piece(trial.conclusion, rows, raised, sparing).solve(trial.kb)):
                cut_by = cut_by or frozenset({"size"})  # with --size, nothing is given up
                break
            answers = list(zip(still, solved, strict=True))
            work = max(a.work for _, a in answers)
            found = replace(found, work=max(found.work, work))
            if refuted := tuple(each for each, a in answers if not a and a.complete):
                return replace(found, refuted=found.refuted + refuted), frozenset(), raised
            still = [each for each, a in answers if not a]
            cut_by = next((a.cut_by for _, a in answers if not a), frozenset[str]())
            if "size" not in cut_by or (sparing and work > _LARGE_SEARCH):
                break
        if still:
            return replace(found, undecided=(*still, *waiting[done:])), cut_by, bounds
    return replace(found, undecided=()), frozenset(), bounds


def shrunk(sampler: Sampler, code: Compiled, instance: Instance) -> Instance:
    """A counterexample, with its given values made smaller for as long as that leaves one."""
    trial = sampler.trial
    while True:
        row = {name: instance[trial.variables.index(name)] for name in sampler.names}
        rows = list(sampler.smaller(row))
        if not (refuted := tally(trial.kb, Piece(code, rows, sampler.bounds)).refuted):
            return instance
        instance = by_size(trial, refuted)[0]


def with_counterexample(
    report: LawReport,
    trial: Trial,
    instance: Instance,
    bounds: Bounds,
    options: Sequence[str],
    sampling: Sequence[str] = (),
) -> LawReport:
    """`options` are those that load the rules, and `sampling` those that drew the instance."""
    found = example(trial, instance)
    if _can_be_queried(trial):
        goal = statement.refuting_goal(
            trial.grammar, trial.law, found.values, trial.sorts, trial.kb.names()
        )
        words = ["query", goal, "--size", trial.kb.settings.spelt(bounds["size"])]
    else:
        size = report.size or bounds["size"]
        words = ["laws", "--law", report.name, "--size", trial.kb.settings.spelt(size)]
        words += sampling
    command = shlex.join(["checkers", *words, *options])
    return replace(report, counterexample=found, command=command, undecided=0, open_instance=None)


def _can_be_queried(trial: Trial) -> bool:
    """A query uses no shortcut that is off, and has no way to set `limit(instances, N)`."""
    if trial.shortcut and trial.shortcut not in trial.kb.shortcuts_on():
        return False
    if any(map(stands_for, names(*all_patterns((*trial.law.premises, *trial.law.conclusions))))):
        return False  # it would show what a scoped law is translated with
    if trial.witnesses or not trial.ranges.keys() <= set(trial.variables):
        return False
    return not trial.scales or bool(trial.growing)

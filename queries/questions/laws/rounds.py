"""Trying laws in rounds of growing size, each round in pieces, and keeping the reports."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, takewhile
from math import ceil, inf

from ....kb import Answers, KnowledgeBase
from ....kb.batches import Batches
from ....kb.settings import BOUNDS
from ....loader.datalog.syntax import Law
from ... import progress
from ...drawing.style import listing
from ...sweep import Sweep
from .extent import FIRST_SIZE, SIZE, Extent
from .goals import Goal, Piece, Row, Rules, Tally, Trial, tally
from .judging import FUEL, Bounds, Outcome, example, judged, shrunk, with_counterexample
from .memory import Memory
from .report import LawReport
from .samples import Sampler
from .text import refutation

_ROWS_A_PIECE, _OWN_ROWS_A_PIECE, _SAMPLES_A_PIECE = 2500, 250, 50
_GROWTH = 6  # about how many times the work grows with each size


@dataclass(eq=False)
class _Task:
    """A law's part in a round. It has an `outcome` to begin with only if that is remembered."""

    trial: Trial
    goal: Goal
    bounds: Bounds
    key: str
    outcome: Outcome | None
    optional: bool
    sampler: Sampler | None = None
    shares: Sequence[Sequence[Row]] = ()
    found: Tally = field(default_factory=Tally)

    def share_out(self, rows: Sequence[Row], number: int) -> None:
        self.shares = [rows[start::number] for start in range(min(number, len(rows)))]

    @property
    def pieces(self) -> list[tuple["_Task", int]]:
        return [(self, number) for number in range(len(self.shares))]


def _piece(key: tuple[_Task, int]) -> Piece:
    """A goal is compiled when its first piece is taken, while earlier pieces run."""
    task, number = key
    return Piece(task.goal.code, task.shares[number], task.bounds, task.optional)


def _tallies(kb: KnowledgeBase, pieces: list[Piece]) -> Iterator[dict[int, Tally]]:
    yield from ({number: tally(kb, piece)} for number, piece in enumerate(pieces))


class Rounds:
    """The reports so far. They are true at every moment, so a sweep can stop at any."""

    def __init__(
        self,
        kb: KnowledgeBase,
        chosen: list[Law],
        sweep: Sweep,
        memory: Memory,
        options: list[str],
        fail_fast: bool,
        extent: Extent,
    ) -> None:
        self.kb, self.sweep, self.memory = kb, sweep, memory
        self.options, self.fail_fast, self.extent = options, fail_fast, extent
        self.rules, self.trials = Rules(kb), list[Trial]()
        self.reports = {
            law.name: LawReport(law.name, law.origin.comment, law.origin.text) for law in chosen
        }
        self.fired: set[str] = set()

    @property
    def is_over(self) -> bool:
        return self.fail_fast and any(report.counterexample for report in self.reports.values())

    def standing(self) -> Iterator[tuple[Trial, LawReport]]:
        reports = ((t, self.reports[t.law.name]) for t in ([] if self.is_over else self.trials))
        return ((trial, report) for trial, report in reports if not report.counterexample)

    def try_laws(self, laws: Iterable[Law], random: int, seed: int) -> None:
        """Each at its sizes, and then on so many random values."""
        extent, top = self.extent, self.extent.top
        self.trials = [] if self.is_over else [Trial(self.rules, law) for law in laws]
        sizes = {size for trial in self.trials for size in extent.sizes(trial)}
        for size in sorted(sizes, key=lambda size: -1 if size is None else size):
            due = ((t, report) for t, report in self.standing() if size in extent.sizes(t))
            self.exhaust([t for t, report in due if extent.affords(t, report.undecided)], size)
        if short := [
            r.name for t, r in self.standing() if t.scales and not t.ranging and r.size != top
        ]:
            self.kb.note(
                f"note: size {top} would take long for {listing(short)}; --size {top} tries it"
            )
        if random:
            self.sample(max(top, SIZE), random, seed)

    def bounds(self, size: int | None) -> Bounds:
        """Small terms need little fuel. A conclusion that this leaves undecided is asked again."""
        if size is None:  # the law chooses its own instances, so --size bounds the typings
            return {"size": self.extent.given or self.kb.settings.size or BOUNDS["size"]}
        small = size <= SIZE and all(trial.is_shipped for trial in self.trials)
        return {"instances": size, "size": size, "fuel": 30 if small else FUEL, "unfold": 16}

    def exhaust(self, trials: list[Trial], size: int | None) -> None:
        """Try every instance. Laws that open alike share the answers to their opening."""
        bounds, label = self.bounds(size), "Laws" if size is None else f"Size {size}"
        most = _OWN_ROWS_A_PIECE if size is None else _ROWS_A_PIECE
        least = _GROWTH ** max(0, (size or 0) - SIZE)
        shared: dict[object, Answers] = {}
        tasks: list[_Task] = []
        with progress.stage(f"{label}, preparing", len(trials)) as advance:
            for trial in trials:
                # Up to the default size a shipped law fits in one piece, which is quicker.
                split = trial.opening and (least > 1 or not trial.is_shipped)
                goals = (trial.seeds, trial.from_seeds) if split else (trial.whole,)
                tasks.append(task := self.task(trial, goals, bounds))
                if split and not task.outcome:
                    if (opening := (trial.opening, trial.seeds.rests_on[0])) not in shared:
                        shared[opening] = Piece(trial.seeds.code, [{}], bounds).solve(self.kb)[0]
                    seeds = shared[opening]
                    task.found = Tally(cut_by=seeds.cut_by, fired=seeds.fired)
                    task.share_out(list(seeds), max(least, ceil(len(seeds) / most)))
                elif not task.outcome:
                    task.shares = [[{}]]
                advance(1)
        alone = replace(self.sweep, jobs=1, scheduler=None)
        self.try_all(tasks, label, alone if self.extent.is_small(trials, size) else self.sweep)

    def sample(self, size: int, number: int, seed: int) -> None:
        tasks: list[_Task] = []
        bounds, standing = {**self.bounds(size), "fuel": FUEL}, list(self.standing())
        with progress.stage("Random, drawing", len(standing)) as advance:
            for trial, report in standing:
                beyond = report.size if trial.ranges and report.size is not None else size
                if rows := (sampler := Sampler(trial, beyond, bounds, number, seed)).rows():
                    goal = trial.on(sampler.names, trial.law.premises)
                    tasks.append(
                        task := replace(self.task(trial, [goal], bounds, rows), sampler=sampler)
                    )
                    if not task.outcome:
                        task.share_out(rows, ceil(len(rows) / _SAMPLES_A_PIECE))
                advance(1)
        self.try_all(tasks, "Random", self.sweep)
        left = [t for t, _ in self.standing() if all(task.trial is not t for task in tasks)]
        for draws, reason in (
            (False, "no variable there ranges over a sort or comes from a generator"),
            (True, "no larger value was found that meets the premises"),
        ):
            if names := [trial.law.name for trial in left if bool(trial.growing) == draws]:
                self.kb.note(f"note: --random had nothing to draw for {listing(names)}: {reason}")

    def task(
        self, trial: Trial, goals: Sequence[Goal], bounds: Bounds, rows: Sequence[Row] = ()
    ) -> _Task:
        spared = self.extent.spares(trial)
        key = self.memory.key(trial, goals, bounds, rows) + " sparing" * spared
        optional = spared and bounds.get("instances") == SIZE and not rows
        return _Task(trial, goals[-1], bounds, key, self.memory.recall(key, trial), optional)

    def try_all(self, tasks: list[_Task], label: str, sweep: Sweep) -> None:
        """Judge each law when its pieces are done; to fail fast, in the laws' order."""
        queue = Batches[tuple[_Task, int], Piece, Tally](_piece, patience=inf, largest=1)
        pieces, left = [piece for task in tasks for piece in task.pieces], list(tasks)
        ready = takewhile if self.fail_fast else filter
        with closing(sweep.through(self.kb, _tallies, queue, pieces, label)) as results:
            for _ in chain([None], results):
                for task in [*ready(lambda it: all(map(queue.done.get, it.pieces)), left)]:
                    left.remove(task)
                    self.judge(task, sum(map(queue.done.__getitem__, task.pieces), task.found))
                    if self.is_over:
                        return
        if queue.cause:
            raise queue.cause

    def judge(self, task: _Task, found: Tally) -> None:
        trial, size = task.trial, task.bounds.get("instances")
        if (outcome := task.outcome) is None:
            outcome = judged(trial, found, task.bounds, self.extent.spares(trial))
            self.memory.keep(task.key, trial, outcome)
        if outcome.refuted is not None and not task.sampler and size == self.extent.sizes(trial)[0]:
            for smaller in range(FIRST_SIZE, size or 0):  # they were skipped, and may fail too
                self.exhaust([t for t, _ in self.standing() if t is trial], smaller)
        before = self.reports[trial.law.name]
        if before.counterexample or outcome.given_up:
            return
        report = self.reported(before, task, outcome)
        remembered = bool(task.outcome) and (before.remembered or not before.tried)
        self.reports[report.name] = report = replace(report, tried=True, remembered=remembered)
        self.fired |= outcome.fired
        self.extent.work[trial].append(outcome.work)
        if report.counterexample:
            progress.announce(partial(refutation, report))

    def reported(self, before: LawReport, task: _Task, outcome: Outcome) -> LawReport:
        """A size includes the smaller ones, and takes their place. Random values add to it."""
        trial, sampler, found = task.trial, task.sampler, outcome.refuted
        report = replace(before, random=outcome.instances)
        if not sampler:
            report = LawReport(before.name, before.comment, before.statement)
            size = task.bounds.get("instances")
            report = replace(report, size=size, premises_cut_by=outcome.premises_cut_by)
            # A shipped law finds its instances by searches that may pass over a new constructor.
            if not trial.is_shipped:
                left_open = outcome.premises_cut_by & {"gap", "sort"}
                report = replace(report, premises_left_open=left_open)
        if (first := outcome.open_instance) is not None and not report.undecided:
            report = replace(report, open_instance=example(trial, first), cut_by=outcome.cut_by)
        report = replace(
            report,
            instances=report.instances + outcome.instances,
            undecided=report.undecided + outcome.undecided,
        )
        if found is None:
            return report
        if sampler:
            found, report = shrunk(sampler, task.goal.code, found), replace(report, shrunk=True)
        again = sampler.options if sampler else ()
        return with_counterexample(report, trial, found, outcome.needed, self.options, again)

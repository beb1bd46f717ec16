"""Trying laws in rounds of growing size, each round in pieces, and keeping the reports."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from math import ceil
from typing import Any

from ....kb import Answers, KnowledgeBase
from ....kb.program.program import variant_of
from ....loader.datalog.syntax import Law
from ... import progress
from ...drawing.style import listing
from ...sweep import Sweep
from .extent import largest_default, may_go_on, may_grow
from .goals import Goal, Piece, Row, Rules, Tally, Trial, tally
from .judging import FUEL, Bounds, Outcome, example, judged, shrunk, with_counterexample
from .memory import Memory
from .report import LawReport
from .samples import Sampler
from .text import refutation

SIZE = 4

_ROWS_A_PIECE, _OWN_ROWS_A_PIECE, _SAMPLES_A_PIECE = 2500, 250, 50
_WORTH_A_WORKER = 50_000  # facts so far: a smaller round is over before a new worker has started
_FIRST_SIZE = 2  # each round takes in the smaller instances, and size 1 has few
_GROWTH = 6  # about how many times the work grows with each size


@dataclass
class _Task:
    """A law's part in a round. It has an `outcome` to begin with only if that is remembered."""

    trial: Trial
    goal: Goal
    bounds: Bounds
    key: str
    outcome: Outcome | None
    optional: bool
    shares: Sequence[Sequence[Row]] = ()
    found: Tally = field(default_factory=Tally)

    def share_out(self, rows: Sequence[Row], number: int) -> None:
        self.shares = [rows[start::number] for start in range(min(number, len(rows)))]


class _Pieces(Sequence[Piece]):
    """A goal is compiled when its first piece is taken, while earlier pieces run."""

    def __init__(self, tasks: Iterable[_Task]) -> None:
        self._shares = [(task, rows) for task in tasks for rows in task.shares]

    def __len__(self) -> int:
        return len(self._shares)

    def __getitem__(self, position: Any) -> Any:  # noqa: ANN401
        task, rows = self._shares[position]
        return Piece(task.goal.code, rows, task.bounds, task.optional)

    def __iter__(self) -> Iterator[Piece]:
        return map(self.__getitem__, range(len(self)))


class Run:
    """The reports so far. They are true at every moment, so a sweep can stop at any."""

    def __init__(
        self,
        kb: KnowledgeBase,
        chosen: list[Law],
        sweep: Sweep,
        memory: Memory,
        options: list[str],
        fail_fast: bool,
        sparing: bool,
    ) -> None:
        self.kb, self.sweep, self.memory = kb, sweep, memory
        self.options, self.fail_fast, self.sparing = options, fail_fast, sparing
        self.rules, self.trials = Rules(kb), list[Trial]()
        self.reports = {
            law.name: LawReport(law.name, law.origin.comment, law.origin.text) for law in chosen
        }
        self.fired: set[str] = set()
        self.work: dict[Trial, list[int]] = defaultdict(list)  # the facts that each round took

    def take_up(self, laws: Iterable[Law]) -> None:
        """The rounds that follow are of these laws."""
        stopped = self.fail_fast and self.refuted
        self.trials = [] if stopped else [Trial(self.rules, law) for law in laws]

    @property
    def refuted(self) -> set[str]:
        return {name for name, report in self.reports.items() if report.counterexample}

    def standing(self, ranging: bool = False) -> list[Trial]:
        if (refuted := self.refuted) and self.fail_fast:
            return []
        trials = (t for t in self.trials if bool(t.ranges or t.witnesses) == ranging)
        return [t for t in trials if t.scales and t.law.name not in refuted]

    def spares(self, trial: Trial) -> bool:
        """Whether a law stops short of what would take long."""
        return self.sparing and _is_shipped(trial) and bool(trial.parts.program.touched)

    def affordable(self, trial: Trial) -> bool:
        if not (self.spares(trial) and (work := self.work[trial])):
            return True
        return may_go_on(trial.grammar, work[-1]) and not self.reports[trial.law.name].undecided

    def fixed(self, size: int) -> None:
        """The laws that choose their own instances. For them, --size bounds the typings."""
        trials = [trial for trial in self.trials if not trial.scales]
        self.exhaust(trials, {"size": size}, "Laws")

    def up_to(self, top: int) -> None:
        """Each size takes in the smaller ones, which are tried only to find a smaller failure."""

        def judge(task: _Task, outcome: Outcome) -> None:
            size, trial = task.bounds["instances"], task.trial
            if outcome.refuted is not None and size == self.first_size(trial, top):
                for smaller in range(_FIRST_SIZE, size):
                    if trial in self.standing():
                        self.exhaust([trial], self.bounds(smaller), f"Size {smaller}")
            if trial.law.name not in self.refuted and not outcome.given_up:
                self.judge(task, outcome)

        for size in range(min(_FIRST_SIZE, top), top + 1):
            trials = [t for t in self.standing() if size >= self.first_size(t, top)]
            self.exhaust(
                [*filter(self.affordable, trials)], self.bounds(size), f"Size {size}", judge
            )
        if left := [t.law.name for t in self.standing() if self.reports[t.law.name].size != top]:
            self.kb.note(
                f"note: size {top} would take long for {listing(left)}; --size {top} tries it"
            )

    def first_size(self, trial: Trial, top: int) -> int:
        """Small rounds find a counterexample early. The paper's laws on its rules expect none."""
        if top <= SIZE and not (trial.own or trial.parts.program.touched):
            return top
        return top - 1 if self.spares(trial) else min(_FIRST_SIZE, top)

    def bounds(self, size: int) -> Bounds:
        """Small terms need little fuel. A conclusion that this leaves undecided is asked again."""
        small = size <= SIZE and all(map(_is_shipped, self.trials))
        return {"instances": size, "size": size, "fuel": 30 if small else FUEL, "unfold": 16}

    def ranging(self, top: int | None) -> None:
        """The laws with variables that range. With no size given, each goes as far as is quick."""
        work, sweep = self.work, self.sweep
        for size in range((top or largest_default(self.kb)) + 1):
            trials = [t for t in self.standing(True) if top or may_grow(work[t])]
            alone = all(sum(work[trial]) < _WORTH_A_WORKER for trial in trials)
            self.sweep = replace(sweep, jobs=1, scheduler=None) if alone else sweep
            self.exhaust(trials, self.bounds(size), f"Size {size}")
        self.sweep = sweep

    def exhaust(
        self,
        trials: list[Trial],
        bounds: Bounds,
        label: str,
        judge: Callable[[_Task, Outcome], None] | None = None,
    ) -> None:
        """Try every instance. Laws that open alike share the answers to their opening."""
        size = bounds.get("instances")
        most = _OWN_ROWS_A_PIECE if size is None else _ROWS_A_PIECE
        least = _GROWTH ** max(0, (size or 0) - SIZE)
        shared: dict[object, Answers] = {}
        tasks: list[_Task] = []
        with progress.stage(f"{label}, preparing", len(trials)) as advance:
            for trial in trials:
                split = trial.opening and (least > 1 or not _is_shipped(trial))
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
        self.try_all(tasks, label, judge or self.judge)

    def task(
        self, trial: Trial, goals: Sequence[Goal], bounds: Bounds, rows: Sequence[Row] = ()
    ) -> _Task:
        key = self.memory.key(trial, goals, bounds, rows) + " sparing" * self.spares(trial)
        optional = self.spares(trial) and bounds.get("instances") == SIZE and not rows
        return _Task(trial, goals[-1], bounds, key, self.memory.recall(key, trial), optional)

    def try_all(
        self, tasks: list[_Task], label: str, judge: Callable[[_Task, Outcome], None]
    ) -> None:
        """Judge each law, in the laws' order whichever piece is done first."""
        pieces = _Pieces(tasks)
        done: dict[int, Tally] = {}
        positions = iter(range(len(pieces)))
        with closing(self.sweep.run(self.kb, tally, pieces, label)) as results:
            for task in tasks:
                for position in islice(positions, len(task.shares)):
                    while position not in done:
                        done.update([next(results)])
                    task.found += done.pop(position)
                if (outcome := task.outcome) is None:
                    outcome = judged(task.trial, task.found, task.bounds, self.spares(task.trial))
                    self.memory.keep(task.key, task.trial, outcome)
                judge(task, outcome)
                if self.fail_fast and self.refuted:
                    return

    def judge(self, task: _Task, outcome: Outcome) -> None:
        """Each size includes the smaller ones, so its report takes the place of theirs."""
        trial, first = task.trial, outcome.open_instance
        report = replace(
            self.reports[trial.law.name],
            size=task.bounds.get("instances"),
            instances=outcome.instances,
            undecided=outcome.undecided,
            open_instance=None if first is None else example(trial, first),
            cut_by=outcome.cut_by,
            premises_cut_by=outcome.premises_cut_by,
        )
        if (found := outcome.refuted) is not None:
            report = with_counterexample(report, trial, found, outcome.needed, self.options)
        self.record(task, outcome, report)

    def record(self, task: _Task, outcome: Outcome, report: LawReport) -> None:
        remembered = bool(task.outcome) and (report.remembered or not report.tried)
        self.reports[report.name] = report = replace(report, tried=True, remembered=remembered)
        self.fired |= outcome.fired
        self.work[task.trial].append(outcome.work)
        if report.counterexample:
            progress.announce(partial(refutation, report))

    def sample(self, size: int, number: int, seed: int) -> None:
        tasks: list[_Task] = []
        bounds = {**self.bounds(size), "fuel": FUEL}
        samplers: dict[Trial, Sampler] = {}
        trials = [*self.standing(True), *self.standing()]
        with progress.stage("Random, drawing", len(trials)) as advance:
            for trial in trials:
                beyond = self.reports[trial.law.name].size if trial.ranges else None
                samplers[trial] = Sampler(trial, size if beyond is None else beyond, bounds, seed)
                if rows := samplers[trial].rows(number):
                    goal = trial.on(tuple(rows[0]), trial.law.premises)
                    tasks.append(task := self.task(trial, [goal], bounds, rows))
                    if not task.outcome:
                        task.share_out(rows, ceil(len(rows) / _SAMPLES_A_PIECE))
                advance(1)
        again = ["--random", str(number), "--seed", str(seed)]
        self.try_all(tasks, "Random", partial(self.judge_samples, samplers, again))
        self.note_undrawn({task.trial for task in tasks})

    def note_undrawn(self, drawn: Container[Trial]) -> None:
        left = [t for t in self.trials if t not in drawn and t.law.name not in self.refuted]
        for draws, reason in (
            (False, "no variable there ranges over a sort or comes from a generator"),
            (True, "no larger value was found that meets the premises"),
        ):
            names = [t.law.name for t in left if bool(t.growing) == draws]
            if names and not (self.fail_fast and self.refuted):
                self.kb.note(f"note: --random had nothing to draw for {listing(names)}: {reason}")

    def judge_samples(
        self, samplers: dict[Trial, Sampler], again: list[str], task: _Task, outcome: Outcome
    ) -> None:
        trial, before = task.trial, self.reports[task.trial.law.name]
        report = replace(
            before,
            instances=before.instances + outcome.instances,
            random=outcome.instances,
            undecided=before.undecided + outcome.undecided,
        )
        if (first := outcome.open_instance) is not None and not before.undecided:
            report = replace(report, open_instance=example(trial, first), cut_by=outcome.cut_by)
        if (found := outcome.refuted) is not None:
            found = shrunk(samplers[trial], task.goal.code, found)
            report = replace(report, shrunk=True)
            report = with_counterexample(report, trial, found, outcome.needed, self.options, again)
        self.record(task, outcome, report)


def _is_shipped(trial: Trial) -> bool:
    """Up to the default size such a law fits in one piece, which is quicker than several."""
    return not trial.own or bool(variant_of(trial.law.origin.place.file))

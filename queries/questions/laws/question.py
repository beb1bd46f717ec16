"""laws: all instances up to size 2, then up to size 3, and so on; then random ones."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import islice
from math import ceil

from ....kb import Answers, KnowledgeBase, LimitExceeded
from ....kb.compiler import Compiled
from ....kb.program.program import DERIVED, Program, variant_of
from ....kb.settings import BOUNDS
from ....loader import InputError
from ....loader.datalog.syntax import Law
from ....loader.errors import suggestion
from ... import progress
from ...result import common, or_default
from ...sweep import Sweep
from .goals import Piece, Row, Tally, Trial, tally
from .judging import Bounds, by_size, example, retried, shrunk, with_counterexample
from .report import LawReport, Laws
from .samples import sampled
from .text import refutation

SIZE = 4
LARGEST_SIZE, MOST_RANDOM = 12, 10**6

_ROWS_A_PIECE, _OWN_ROWS_A_PIECE, _SAMPLES_A_PIECE = 2500, 250, 50
_FIRST_SIZE = 2  # each round takes in the smaller instances, and size 1 has few
_GROWTH = 6  # about how many times the work grows with each size


def laws(
    names: str | Iterable[str] = (),
    *,
    size: int | None = None,
    random: int = 0,
    seed: int = 0,
    fail_fast: bool = False,
    options: Sequence[str] = (),
    sweep: Sweep = Sweep(),  # noqa: B008 (it is frozen)
    kb: KnowledgeBase | None = None,
) -> Laws:
    """Try the named laws, or all, on every instance up to `size`, and on `random` larger ones.

    With `fail_fast`, stop at the first law that is refuted. `options` are added to the
    commands that reproduce counterexamples, which name the rule files by themselves.
    """
    kb = or_default(kb)
    chosen = in_order(kb.program, [names] if isinstance(names, str) else list(names))
    top = check_size(SIZE if size is None else size)
    if not 0 <= random <= MOST_RANDOM:
        raise InputError(f"--random must be from 0 to the limit of {MOST_RANDOM:,}")
    run, stopped = _Run(kb, chosen, sweep, [*_rule_options(kb), *options], fail_fast), None
    try:
        with kb.one_question():
            run.fixed(size or kb.settings.size or BOUNDS["size"])
            for each in range(min(_FIRST_SIZE, top), top + 1):
                run.enumerate(each)
            if random:
                run.sample(max(top, SIZE), random, seed)
    except (KeyboardInterrupt, LimitExceeded) as stop:
        stopped = stop
    return Laws(
        tuple(run.reports.values()),
        top,
        _unused(kb, run.fired),
        len(chosen) == len(kb.program.laws),
        stopped=stopped,
        **common(kb),
    )


def check_size(size: int) -> int:
    if not 1 <= size <= LARGEST_SIZE:
        raise InputError(f"--size must be from 1 to the limit of {LARGEST_SIZE}")
    return size


def in_order(program: Program, names: list[str]) -> list[Law]:
    """In the order of their files: the library's by name, and then the user's."""
    wanted = [name.replace("-", "_") for name in names]
    for name in wanted:
        if name not in program.laws:
            hint = suggestion(name, program.laws) or "; see checkers laws --list"
            raise InputError(f"unknown law {name}{hint}")
    chosen = (law for name, law in program.laws.items() if not wanted or name in wanted)
    return sorted(chosen, key=lambda law: not program.shipped(law.origin))


def _rule_options(kb: KnowledgeBase) -> list[str]:
    options = []
    for file in kb.program.files:
        if file not in kb.program.library_files and not file.startswith("<"):
            name = variant_of(file) or file
            options += ["--rules", name] * (name not in options[1::2])
    for name, value in kb.settings.bounds.items():
        options += [f"--{name}", str(value)] if name != "size" else []
    options += [word for name in kb.shortcuts_assumed() for word in ("--assume", name)]
    return options + ["--no-shortcuts"] * (not kb.settings.shortcuts)


def _unused(kb: KnowledgeBase, fired: set[str]) -> tuple[str, ...]:
    program = kb.program
    rules = {clause.name for clause in program.clauses if clause.origin.place.file != DERIVED}
    off = program.shortcuts.keys() - kb.shortcuts_on()
    return tuple(sorted(name for name in rules - fired - off if name))


def _bounds(size: int) -> Bounds:
    """Small terms need little fuel. A conclusion that this leaves undecided is asked again."""
    return {"instances": size, "size": size, "fuel": 100, "unfold": 16}


def _pieces(code: Compiled, rows: Sequence[Row], bounds: Bounds, number: int) -> list[Piece]:
    number = min(number, len(rows))
    return [Piece(code, rows[start::number], bounds) for start in range(number)]


class _Run:
    """The reports so far. They are true at every moment, so a sweep can stop at any."""

    def __init__(
        self,
        kb: KnowledgeBase,
        chosen: list[Law],
        sweep: Sweep,
        options: list[str],
        fail_fast: bool,
    ) -> None:
        self.kb, self.sweep, self.options, self.fail_fast = kb, sweep, options, fail_fast
        self.trials = [Trial(kb, law) for law in chosen]
        self.reports = {
            law.name: LawReport(law.name, law.origin.comment, law.origin.text) for law in chosen
        }
        self.fired: set[str] = set()

    @property
    def refuted(self) -> set[str]:
        return {name for name, report in self.reports.items() if report.counterexample}

    def standing(self) -> list[Trial]:
        if (refuted := self.refuted) and self.fail_fast:
            return []
        return [t for t in self.trials if t.scales and t.law.name not in refuted]

    def fixed(self, size: int) -> None:
        """The laws that choose their own instances. For them, --size bounds the typings."""
        trials = [trial for trial in self.trials if not trial.scales]
        self.exhaust(trials, {"size": size}, "Laws", lambda rows: ceil(rows / _OWN_ROWS_A_PIECE))

    def enumerate(self, size: int) -> None:
        least = _GROWTH ** max(0, size - SIZE)
        self.exhaust(
            self.standing(),
            _bounds(size),
            f"Size {size}",
            lambda rows: max(least, ceil(rows / _ROWS_A_PIECE)),
        )

    def exhaust(
        self, trials: list[Trial], bounds: Bounds, label: str, pieces: Callable[[int], int]
    ) -> None:
        """Try every instance. Laws that open alike share the answers to their opening."""
        shared: dict[object, Answers] = {}
        seeds: dict[Trial, Answers] = {}
        work: dict[Trial, list[Piece]] = {}
        with progress.stage(f"{label}, preparing", len(trials)) as advance:
            for trial in trials:
                if (key := (trial.opening, trial.shortcut)) not in shared:
                    shared[key] = Piece(trial.seeds, [{}], bounds).solve(self.kb)[0]
                rows = seeds[trial] = shared[key]
                work[trial] = _pieces(trial.from_seeds, list(rows), bounds, pieces(len(rows)))
                advance(1)

        def judge(trial: Trial, found: Tally) -> None:
            self.fired |= seeds[trial].fired
            self.judge(bounds, trial, found + Tally(cut_by=seeds[trial].cut_by))

        self.try_all(work, label, judge)

    def try_all(
        self, work: dict[Trial, list[Piece]], label: str, judge: Callable[[Trial, Tally], None]
    ) -> None:
        """Judge each law's tally, in the laws' order whichever piece is done first."""
        pieces = [piece for each in work.values() for piece in each]
        done: dict[int, Tally] = {}
        positions = iter(range(len(pieces)))
        with closing(self.sweep.run(self.kb, tally, pieces, label)) as results:
            for trial, own in work.items():
                found = Tally()
                for position in islice(positions, len(own)):
                    while position not in done:
                        done.update([next(results)])
                    found += done.pop(position)
                self.fired |= found.fired
                judge(trial, found)
                if (report := self.reports[trial.law.name]).counterexample:
                    progress.announce(partial(refutation, report))
                if self.fail_fast and self.refuted:
                    return

    def judge(self, bounds: Bounds, trial: Trial, found: Tally) -> None:
        """Each size includes the smaller ones, so its report takes the place of theirs."""
        found, cut_by, needed = retried(trial, found, bounds)
        report = replace(
            self.reports[trial.law.name],
            tried=True,
            size=bounds.get("instances"),
            instances=found.instances,
            undecided=len(found.undecided),
            open_instance=example(trial, found.undecided[0]) if found.undecided else None,
            cut_by=cut_by,
            premises_cut_by=found.cut_by,
        )
        if found.refuted:
            smallest = by_size(trial, found.refuted)[0]
            report = with_counterexample(report, trial, smallest, needed, self.options)
        self.reports[trial.law.name] = report

    def sample(self, size: int, number: int, seed: int) -> None:
        bounds, work = _bounds(size), {}
        with progress.stage("Random, drawing", len(trials := self.standing())) as advance:
            for trial in trials:
                if rows := sampled(trial, size, number, seed):
                    code = trial.on(tuple(rows[0]), trial.law.premises)
                    work[trial] = _pieces(code, rows, bounds, ceil(len(rows) / _SAMPLES_A_PIECE))
                advance(1)
        again = ["--random", str(number), "--seed", str(seed)]
        self.try_all(
            work, "Random", lambda t, found: self.judge_samples(t, found, work[t][0], again)
        )

    def judge_samples(self, trial: Trial, found: Tally, piece: Piece, again: list[str]) -> None:
        found, cut_by, needed = retried(trial, found, piece.bounds)
        before = self.reports[trial.law.name]
        report = replace(
            before,
            instances=before.instances + found.instances,
            random=found.instances,
            undecided=before.undecided + len(found.undecided),
        )
        if found.undecided and not before.undecided:
            report = replace(
                report, open_instance=example(trial, found.undecided[0]), cut_by=cut_by
            )
        if found.refuted:
            first = by_size(trial, found.refuted)[0]
            smallest = shrunk(trial, piece.code, tuple(piece.rows[0]), first, piece.bounds)
            report = with_counterexample(
                replace(report, shrunk=True), trial, smallest, needed, self.options, again
            )
        self.reports[trial.law.name] = report

"""The queue of work: many items, of which a slow one costs only itself.

Goals are much cheaper together, but a run that is stopped gives nothing. So while others wait, a
run has only a share of the time. A batch that outlasts it is asked again in smaller ones, until
the slow goal is alone. That one goes to the back, and the shares grow.
"""

import time
from collections import Counter
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from math import inf, isqrt
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from .errors import LimitExceeded
from .runner import Runner

Key = TypeVar("Key", bound=Hashable)
Item = TypeVar("Item")
Done = TypeVar("Done")
# Given a batch, it yields results as it gets them, by their positions in the batch.
Work: TypeAlias = Callable[[list[Item]], Iterable[Mapping[int, Done]]]

PATIENCE = 2.0  # seconds: the first share
_LEAST_SHARE = 0.2
_FIRST_BATCH, _LARGEST_BATCH = 1000, 8000
_AHEAD = 4  # batches for each worker, where there are several


class Report(NamedTuple):
    """Some results of a batch. The last has the `seconds` that it took, and any `stop`.

    That is `final` if the whole question is stopped.
    """

    results: Mapping[int, Any]
    seconds: float | None = None
    stop: BaseException | None = None
    final: bool = False


class Batch(NamedTuple):
    """`waiting` counts its own items and those behind it."""

    items: list[Any]
    patience: float
    waiting: int
    together: bool

    def share(self, left: float, waiting: int) -> float:
        if waiting <= 1:
            return inf
        fair = 3 * left / 4 if self.together else min(self.patience, left / min(waiting, 6))
        return max(fair, _LEAST_SHARE)

    def attempt(self, runner: Runner, work: Work[Any, Any]) -> Iterator[Report]:
        before, waiting, began, stop = runner.patience, self.waiting, time.monotonic(), None
        try:
            runner.patience = self.share(runner.time_left or 0, waiting)
            for results in work(self.items):
                runner.patience, waiting = before, waiting - len(results)
                yield Report(results)
                runner.patience = self.share(runner.time_left or 0, waiting)
        except (LimitExceeded, KeyboardInterrupt) as error:
            stop = error
        finally:
            runner.patience = before
        final = stop is not None and not (isinstance(stop, LimitExceeded) and runner.in_time())
        yield Report({}, time.monotonic() - began, stop, final)


# Attempts the batches of a list, which grows as their reports come in, and numbers the reports.
Workers: TypeAlias = Callable[[Sequence[Batch]], Generator[tuple[int, Report], None, None]]


@dataclass
class Batches(Generic[Key, Item, Done]):
    """By key: the results, and the items that are too much for a limit even when alone.

    Any other item was still waiting when the question was `stopped`. An `item` is made from its
    key when it is taken. Items that `involve` the same thing share their work on it. So they go
    to the back with a slow one, and when only such items are left, they get one long try together.
    """

    item: Callable[[Key], Item]
    involves: Callable[[Item], Iterable[Hashable]] | None = None
    patience: float = PATIENCE
    largest: int = _LARGEST_BATCH
    done: dict[Key, Done] = field(default_factory=dict)
    failed: dict[Key, LimitExceeded] = field(default_factory=dict)
    stopped: BaseException | None = None
    _delays: Counter[Hashable] = field(default_factory=Counter)
    _waiting: list[Key] = field(default_factory=list)
    _size: int = _FIRST_BATCH
    _suspects: int = 0  # so many of the first that wait include a slow one
    _joined: bool = False

    @property
    def cause(self) -> BaseException | None:
        """Why some item has no result."""
        return self.stopped or next(iter(self.failed.values()), None)

    def left(self, keys: Iterable[Key]) -> list[Key]:
        return [key for key in keys if key not in self.done and key not in self.failed]

    def results(
        self, keys: Iterable[Key], workers: Workers, jobs: int = 1
    ) -> Generator[dict[Key, Done], None, None]:
        """Work on those that are left, `jobs` batches at a time. What stops it is raised."""
        self._waiting = sorted(self.left(keys), key=self._delay)
        batches, running, stop = list[Batch](), dict[int, list[Key]](), None

        def take(number: int) -> None:
            for _ in range(min(number, (1 if jobs == 1 else _AHEAD * jobs) - len(running))):
                if self._waiting:
                    running[len(batches)], batch = self._taken(len(running) + 1 - jobs)
                    batches.append(batch)

        take(jobs)
        with closing(workers(batches)) as reports:
            for number, report in reports:
                placed = {running[number][i]: each for i, each in report.results.items()}
                self.done |= placed
                if report.seconds is not None:
                    # The other batches are stopped too, and may have results to hand in.
                    stop = stop or (report.stop if report.final else None)
                    self._settle(running.pop(number), report)
                    take(0 if stop else 2)
                yield from [placed] if placed else ()
        if stop:
            raise stop

    def _taken(self, ahead: int) -> tuple[list[Key], Batch]:
        waiting = self._waiting
        if together := bool(self.involves and not self._joined and self._delay(waiting[0])):
            self._size, self._joined = self.largest, True
        keys = waiting[: min(self._size, self.largest)]
        if self._delays and not self._delay(keys[0]):
            keys = [each for each in keys if not self._delay(each)]
        rivals = max(len(waiting) + ahead, len(keys))
        del waiting[: len(keys)]
        return keys, Batch([*map(self.item, keys)], self.patience, rivals, together)

    def _settle(self, keys: list[Key], report: Report) -> None:
        """Put back what is left of a batch, and learn from how it went."""
        self._waiting[:0] = (left := self.left(keys))
        if report.stop is None:
            self._suspects -= len(keys)
            if self._suspects <= 0:  # as many as would take two thirds of the share
                room = 2 * self.patience / 3 / max(report.seconds or 0, 1e-3)
                self._size = min(int(self._size * min(max(room, 1), 4)), self.largest)
        elif len(left) > 1:
            self._size, self._suspects = max(isqrt(len(left)), len(left) // 8), len(left)
        elif left and not report.final:
            self._suspects, self.patience = 0, 2 * self.patience
            if isinstance(report.stop, LimitExceeded) and report.stop.limit != "timeout":
                self.failed[self._waiting.pop(0)] = report.stop
            self._delays.update(self._involved(left[0]))
        if self._delays:
            self._waiting.sort(key=self._delay)

    def _involved(self, key: Key) -> list[Hashable]:
        return [("item", key), *(self.involves(self.item(key)) if self.involves else ())]

    def _delay(self, key: Key) -> int:
        return sum(self._delays[each] for each in self._involved(key)) if self._delays else 0

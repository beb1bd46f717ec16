"""A question made of many goals, which keeps what it finishes.

Goals are much cheaper together, but a run that is stopped gives nothing. So while others wait, a
run has only a share of the time. A batch that outlasts it is asked again in smaller ones, until
the slow goal is alone. That one goes to the back, and the shares grow.
"""

import time
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf, isqrt
from typing import Generic, TypeAlias, TypeVar

from .errors import EngineError, LimitExceeded
from .runner import Runner

Item = TypeVar("Item")
Done = TypeVar("Done")
# Given a batch, it yields results as it gets them, by their positions in the batch.
Work: TypeAlias = Callable[[list[Item]], Iterable[Mapping[int, Done]]]

PATIENCE = 2.0  # seconds: the first share
_LEAST_SHARE = 0.2
_FIRST_BATCH, _LARGEST_BATCH = 1000, 8000


@dataclass
class Finished(Generic[Done]):
    """By position: the results, and the items that are too much for a limit even when alone.

    Any other item was still waiting when the question was `stopped`.
    """

    done: dict[int, Done] = field(default_factory=dict)
    failed: dict[int, LimitExceeded] = field(default_factory=dict)
    stopped: BaseException | None = None

    @property
    def cause(self) -> BaseException | None:
        """Why some item has no result."""
        return self.stopped or next(iter(self.failed.values()), None)


@dataclass
class Batches(Generic[Item, Done]):
    """`found` hears of results at once, off the clock.

    Items that `involve` the same thing share their work on it. So they go to the back with a slow
    one, and when only such items are left, they get one long try together.
    """

    runner: Runner
    work: Work[Item, Done]
    items: Sequence[Item]
    found: Callable[[Mapping[int, Done]], None] | None = None
    involves: Callable[[Item], Iterable[Hashable]] | None = None
    patience: float = PATIENCE
    finished: Finished[Done] = field(default_factory=Finished[Done])
    delays: Counter[Hashable] = field(default_factory=Counter)

    def run(self) -> Finished[Done]:
        try:
            self._work_through(list(range(len(self.items))))
        except (KeyboardInterrupt, LimitExceeded, EngineError) as stop:
            self.finished.stopped = stop
        return self.finished

    def _work_through(self, waiting: list[int]) -> None:
        size, suspects = _FIRST_BATCH, 0  # so many of the first that wait include a slow one
        may_join = self.involves is not None
        while waiting:
            if together := may_join and self._delay(waiting[0]) > 0:
                size, may_join = _LARGEST_BATCH, False
            batch, began = waiting[:size], time.monotonic()
            if self.delays and not self._delay(batch[0]):
                batch = [each for each in batch if not self._delay(each)]
            limit = self._attempt(batch, len(waiting), together)
            left = [each for each in batch if each not in self.finished.done]
            waiting[: len(batch)] = left
            if limit is None:
                suspects -= len(batch)
                if suspects <= 0:  # as many as would take two thirds of the share
                    room = 2 * self.patience / 3 / max(time.monotonic() - began, 1e-3)
                    size = min(int(size * min(max(room, 1), 4)), _LARGEST_BATCH)
            elif len(left) > 1:
                size, suspects = max(isqrt(len(left)), len(left) // 8), len(left)
            elif left:
                suspects, self.patience = 0, 2 * self.patience
                if limit.limit != "timeout":
                    self.finished.failed[waiting.pop(0)] = limit
                self.delays.update(self._involved(left[0]))
                waiting.sort(key=self._delay)

    def _involved(self, position: int) -> list[Hashable]:
        return [("item", position), *(self.involves(self.items[position]) if self.involves else ())]

    def _delay(self, position: int) -> int:
        return sum(self.delays[each] for each in self._involved(position))

    def _attempt(self, batch: list[int], waiting: int, together: bool) -> LimitExceeded | None:
        """Work on a batch, and give the limit that it met."""
        runner, before = self.runner, self.runner.patience
        try:
            runner.patience = self._share(waiting, together)
            for results in self.work([self.items[position] for position in batch]):
                placed = {batch[number]: result for number, result in results.items()}
                self.finished.done |= placed
                waiting -= len(placed)
                if self.found:
                    with runner.off_the_clock():
                        self.found(placed)
                runner.patience = self._share(waiting, together)
        except LimitExceeded as limit:
            if not runner.in_time():
                raise
            return limit
        finally:
            runner.patience = before
        return None

    def _share(self, waiting: int, together: bool) -> float:
        left = self.runner.time_left or 0
        if waiting <= 1:
            return inf
        fair = 3 * left / 4 if together else min(self.patience, left / min(waiting, 6))
        return max(fair, _LEAST_SHARE)

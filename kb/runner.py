"""A worker with its clock: running one job at a time, on values, within the limits."""

import contextlib
import threading
import time
from collections.abc import Container, Iterator, Mapping, Sequence
from math import inf
from typing import TypeAlias

from ..loader.values import Table, flatten, unflatten
from .engines.protocol import Job
from .engines.worker import Worker
from .errors import LimitExceeded
from .program.program import Fact
from .settings import LARGEST_ANSWER, Settings

# The wanted relations, the named rules that fired, and the number of facts that it took.
Output: TypeAlias = tuple[list[list[Fact]], frozenset[str], int]


class Runner:
    def __init__(self) -> None:
        self.worker = Worker()
        self._lock = threading.RLock()
        self._deadline: float | None = None  # None between questions
        self._interrupted = False
        self._rested = 0.0  # seconds for which the clock has stood still
        self.patience = inf  # seconds for one job, once the worker is ready for it

    def _now(self) -> float:
        return time.monotonic() - self._rested

    @property
    def time_left(self) -> float | None:
        if self._deadline is None:
            return None
        return 0.0 if self._interrupted else self._deadline - self._now()

    def interrupt(self) -> None:
        self._interrupted = True

    @contextlib.contextmanager
    def timed(self, seconds: float, shorten: bool = False) -> Iterator[None]:
        """Start the clock. If it is running already, its deadline stands, or is only shortened."""
        with self._lock:
            outer, deadline = self._deadline, self._now() + seconds
            if outer is None:
                self._deadline, self._interrupted = deadline, False
            elif shorten:
                self._deadline = min(outer, deadline)
            try:
                yield
            finally:
                self._deadline = outer

    @contextlib.contextmanager
    def off_the_clock(self) -> Iterator[None]:
        """Printing may wait for a pager, which must not use up the question's time."""
        began = time.monotonic()
        try:
            yield
        finally:
            self._rested += time.monotonic() - began

    def run(
        self,
        settings: Settings,
        program: object,
        facts: Mapping[str, Sequence[Fact]],
        colours: Container[str],
    ) -> Output:
        table, positions = flatten(v for rows in facts.values() for row in rows for v in row)
        position = iter(positions)
        data = {
            name: [tuple(next(position) for _ in row) for row in rows]
            for name, rows in facts.items()
        }
        job = Job(settings.engine, program, table, data)
        result = self.worker.run(job, self.in_time, settings, self.patience)
        _check_size(result.table)
        values = unflatten(result.table, colours)
        relations = [[tuple([values[i] for i in row]) for row in rows] for rows in result.relations]
        return relations, frozenset(result.fired), result.facts

    def in_time(self) -> bool:
        return (self.time_left or 0.0) > 0


def _check_size(table: Table) -> None:
    """A few steps can make a value that is small with sharing, and that nobody could print."""
    sizes: list[int] = []
    for row in table:
        sizes.append(1 + sum([sizes[i] for i in row[1]]) if isinstance(row, tuple) else 1)
        if sizes[-1] > LARGEST_ANSWER:
            message = (
                f"stopped: written out, an answer exceeds the limit of {LARGEST_ANSWER:,} nodes"
            )
            raise LimitExceeded("answer", message)

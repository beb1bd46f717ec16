"""Where the queue of work is run: on local workers, or on a Dask cluster."""

import contextlib
import copy
import os
import pickle
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil
from typing import Any, TypeAlias, TypeVar

from ..kb import EngineError, KnowledgeBase, LimitExceeded
from ..kb.batches import Batch, Batches, Done, Item, Key, Report
from ..loader import InputError
from . import progress

Piece = TypeVar("Piece")
# It starts a piece and gives its future; and it waits for the first of some futures to finish.
_Pool: TypeAlias = tuple[Callable[[Any], Any], Callable[[Iterable[Any]], Any]]
_CLUSTER_JOBS = 64
_GRACE = 2.0  # seconds, in which a cluster hands in what was finished at the limit


@dataclass(frozen=True)
class Sweep:
    """Where the pieces run. `jobs` defaults to all local cores; `progress` draws on a terminal."""

    jobs: int | None = None
    scheduler: str | None = None
    progress: bool = False

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise InputError("--jobs must be at least 1")

    def through(
        self,
        kb: KnowledgeBase,
        work: Callable[[KnowledgeBase, list[Item]], Iterable[Mapping[int, Done]]],
        queue: Batches[Key, Item, Done],
        keys: Iterable[Key],
        label: str,
    ) -> Generator[dict[Key, Done], None, None]:
        """The queue's results for these keys, as they come. `work` and the items must pickle."""
        if not (keys := queue.left(keys)):
            return
        jobs = min(self._jobs, ceil(len(keys) / queue.largest))

        def workers(batches: Sequence[Batch]) -> Generator[tuple[int, Report], None, None]:
            with contextlib.closing(self.run(kb, partial(_reports, work), batches, "")) as finished:
                yield from ((number, each) for number, reports in finished for each in reports)

        yield from self._counted(queue.results(keys, workers, jobs), label, len(keys), len)

    def run(
        self,
        kb: KnowledgeBase,
        work: Callable[[KnowledgeBase, Piece], Done],
        pieces: Sequence[Piece],
        label: str,
    ) -> Generator[tuple[int, Done], None, None]:
        """Each piece's position and result, as they finish. More may be added meanwhile.

        The pieces share the time limit of the enclosing `kb.one_question()`, if there is one.
        """
        finished = self._finished(kb, work, pieces)
        yield from self._counted(finished, label, len(pieces), lambda _: 1) if label else finished

    def _counted(
        self,
        results: Generator[Done, None, None],
        label: str,
        total: int,
        steps: Callable[[Done], int],
    ) -> Iterator[Done]:
        with (
            contextlib.closing(results),
            progress.shown() if self.progress else contextlib.nullcontext(),
            progress.stage(label, total) as advance,
        ):
            for each in results:
                advance(steps(each))
                yield each

    @property
    def _jobs(self) -> int:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return _CLUSTER_JOBS if self.scheduler else self.jobs or cores or 1

    def _finished(
        self,
        kb: KnowledgeBase,
        work: Callable[[KnowledgeBase, Piece], Done],
        pieces: Sequence[Piece],
    ) -> Generator[tuple[int, Done], None, None]:
        ends, jobs = time.time() + kb.time_left, min(self._jobs, len(pieces))
        if self.scheduler and pieces:
            pool = _cluster(self.scheduler, kb, work, ends)
        elif jobs > 1:
            pool = _threads(jobs, kb, work, ends)
        else:
            yield from ((i, _attempt(kb, work, piece, ends)) for i, piece in enumerate(pieces))
            return
        with pool as (start, first):
            running, started = dict[Any, int](), 0
            while running or started < len(pieces):
                running |= {start(pieces[i]): i for i in range(started, len(pieces))}
                started, future = len(pieces), first(running)
                yield running.pop(future), future.result()


def _reports(work: Callable[..., Any], kb: KnowledgeBase, batch: Batch) -> list[Report]:
    kb.shortcuts_off()  # this asks the engine too, and is no item's delay
    return list(kb.attempt(partial(work, kb), batch))


def _attempt(
    kb: KnowledgeBase, work: Callable[[KnowledgeBase, Piece], Done], piece: Piece, ends: float
) -> Done:
    with kb.one_question(ends - time.time()):
        try:
            return work(kb, piece)
        except EngineError as error:  # the worker is new, so one more try may do
            kb.note(str(error))
            return work(kb, piece)


@contextlib.contextmanager
def _threads(
    jobs: int, kb: KnowledgeBase, work: Callable[[KnowledgeBase, Piece], Done], ends: float
) -> Iterator[_Pool]:
    """Each thread only waits for a worker process of its own."""
    from concurrent.futures import Future, ThreadPoolExecutor, as_completed, wait

    own, copies, pool = threading.local(), [], ThreadPoolExecutor(jobs)
    futures: list[Future[Done]] = []

    def run(piece: Piece) -> Done:
        if not hasattr(own, "kb"):
            own.kb = copy.copy(kb)
            copies.append(own.kb)
        return _attempt(own.kb, work, piece, ends)

    def start(piece: Piece) -> Future[Done]:
        futures[:] = [*(each for each in futures if not each.done()), pool.submit(run, piece)]
        return futures[-1]

    try:
        yield start, lambda running: next(as_completed(running))
    finally:
        running = [future for future in futures if not future.cancel()]
        while wait(running, timeout=0.02).not_done:
            for each in copies:
                each.interrupt()
        pool.shutdown()
        for each in copies:
            each.close()


@contextlib.contextmanager
def _cluster(
    address: str, kb: KnowledgeBase, work: Callable[[KnowledgeBase, Piece], Done], ends: float
) -> Iterator[_Pool]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs the cluster extra: pip install '.[cluster]'") from None
    from concurrent.futures import CancelledError

    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    sent = copy.copy(kb)
    sent.note = print
    try:
        with client:
            # As a task, the rules can be made again if the worker that holds them dies.
            rules = client.submit(bytes, pickle.dumps(sent))

            def start(piece: Piece) -> object:
                return client.submit(_remotely, rules, work, piece, ends - time.time(), pure=False)

            def first(running: Iterable[object]) -> object:
                wait = min(max(ends - time.time() + _GRACE, 0.01), threading.TIMEOUT_MAX / 2)
                return next(dask.as_completed(list(running), loop=client.loop, timeout=wait))

            yield start, first
    except TimeoutError:
        raise LimitExceeded.of_time(kb.settings.timeout) from None
    except dask.KilledWorker as error:
        raise EngineError(f"a piece of work kept killing Dask's workers: {error}") from None
    except (CancelledError, OSError, dask.client.ClosedClientError):
        raise LimitExceeded("scheduler", f"stopped: lost the Dask scheduler at {address}") from None
    except (RuntimeError, ImportError, pickle.UnpicklingError) as error:
        cause = str(error).partition(". ")[0]
        advice = "its scheduler and workers need this version of checkers"
        raise EngineError(f"the Dask cluster could not run the work ({cause}); {advice}") from None


_REMOTE = threading.local()


def _remotely(
    rules: bytes, work: Callable[[KnowledgeBase, Piece], Done], piece: Piece, seconds: float
) -> Done:
    """Dask cannot stop a task that is running, so this one watches for being cancelled."""
    import distributed

    if getattr(_REMOTE, "rules", None) != rules:
        _REMOTE.rules, _REMOTE.kb = rules, pickle.loads(rules)
    kb, worker, over = _REMOTE.kb, distributed.get_worker(), threading.Event()
    task = worker.state.tasks[worker.get_current_task()]

    def watch() -> None:
        while not over.wait(0.1):
            if task.state == "cancelled" or worker.status.name in ("closing", "closed"):
                kb.interrupt()

    (watcher := threading.Thread(target=watch, daemon=True)).start()
    try:
        return _attempt(kb, work, piece, time.time() + seconds)
    finally:
        over.set()
        watcher.join()

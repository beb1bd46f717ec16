"""Running many independent pieces of work: on local workers, or on a Dask cluster."""

import contextlib
import copy
import os
import pickle
import queue
import threading
import time
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from ..kb import EngineError, KnowledgeBase, LimitExceeded
from ..loader import InputError
from . import progress

Piece = TypeVar("Piece")
Done = TypeVar("Done")


@dataclass(frozen=True)
class Sweep:
    """Where the pieces run. `jobs` defaults to all local cores; `progress` draws on a terminal."""

    jobs: int | None = None
    scheduler: str | None = None
    progress: bool = False

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise InputError("--jobs must be at least 1")

    def run(
        self,
        kb: KnowledgeBase,
        work: Callable[[KnowledgeBase, Piece], Done],
        pieces: Sequence[Piece],
        label: str,
    ) -> Generator[tuple[int, Done], None, None]:
        """Each piece's position and result, as they finish. `work` and `pieces` must pickle.

        The pieces share the time limit of the enclosing `kb.one_question()`, if there is one.
        They are taken one by one while the first ones run, so `pieces` may make each on demand.
        """
        if not pieces:
            return
        ends = time.time() + kb.time_left
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        jobs = min(self.jobs or cores or 1, len(pieces))
        if self.scheduler:
            results = _on_cluster(self.scheduler, kb, work, pieces, ends)
        elif jobs > 1:
            results = _on_threads(jobs, kb, work, pieces, ends)
        else:
            results = ((i, _attempt(kb, work, piece, ends)) for i, piece in enumerate(pieces))
        with (
            contextlib.closing(results),
            progress.shown() if self.progress else contextlib.nullcontext(),
            progress.stage(label, len(pieces)) as advance,
        ):
            for result in results:
                advance(1)
                yield result


def _attempt(
    kb: KnowledgeBase, work: Callable[[KnowledgeBase, Piece], Done], piece: Piece, ends: float
) -> Done:
    with kb.one_question(ends - time.time()):
        try:
            return work(kb, piece)
        except EngineError as error:  # the worker is new, so one more try may do
            kb.note(str(error))
            return work(kb, piece)


def _on_threads(
    jobs: int,
    kb: KnowledgeBase,
    work: Callable[[KnowledgeBase, Piece], Done],
    pieces: Sequence[Piece],
    ends: float,
) -> Generator[tuple[int, Done], None, None]:
    """Each thread only waits for a worker process of its own."""
    from concurrent.futures import Future, ThreadPoolExecutor, wait

    own, copies = threading.local(), []

    def run(piece: Piece) -> Done:
        if not hasattr(own, "kb"):
            own.kb = copy.copy(kb)
            copies.append(own.kb)
        return _attempt(own.kb, work, piece, ends)

    pool = ThreadPoolExecutor(jobs)
    futures: dict[Future[Done], int] = {}
    finished: queue.SimpleQueue[Future[Done]] = queue.SimpleQueue()
    try:
        for position, piece in enumerate(pieces):
            futures[future := pool.submit(run, piece)] = position
            future.add_done_callback(finished.put)
            while futures and (position + 1 == len(pieces) or not finished.empty()):
                future = finished.get()
                yield futures.pop(future), future.result()
    finally:
        running = [future for future in futures if not future.cancel()]
        while wait(running, timeout=0.02).not_done:
            for each in copies:
                each.interrupt()
        pool.shutdown()
        for each in copies:
            each.close()


def _on_cluster(
    address: str,
    kb: KnowledgeBase,
    work: Callable[[KnowledgeBase, Piece], Done],
    pieces: Sequence[Piece],
    ends: float,
) -> Generator[tuple[int, Done], None, None]:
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
            futures = {
                client.submit(_remotely, rules, work, piece, ends - time.time(), pure=False): i
                for i, piece in enumerate(pieces)
            }
            wait = min(ends - time.time(), threading.TIMEOUT_MAX / 2)
            for future in dask.as_completed(futures, loop=client.loop, timeout=wait):
                yield futures[future], future.result()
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

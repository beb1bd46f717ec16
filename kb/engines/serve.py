"""The worker's side: read jobs from standard input, and write each result to standard output."""

import contextlib
import gc
import os
import pickle
import queue
import sys
import threading
from collections.abc import Callable
from functools import cache
from typing import BinaryIO

from .clingo.grounder import Grounder
from .protocol import READY, Job, Miscalculation, Result
from .recursion import deepen_c

STACK = 1024**3  # both engines recurse on the depth of a value; only what is used is resident
DEPTH_IN_C = 500_000


def main() -> None:
    sys.setrecursionlimit(10**8)
    gc.set_threshold(100_000)  # tables of values have no cycles
    jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
    replies = os.fdopen(os.dup(1), "wb")
    for _ in range(2):  # one job at a time, but one thread can rest while the other takes it
        _start(lambda: _work(jobs, replies), STACK)
    # Until here, whatever is printed tells the parent why the worker did not start.
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    os.dup2(nowhere, 2)
    replies.write(READY)
    replies.flush()
    try:
        while True:  # this thread stays free to notice that the parent has gone
            jobs.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _start(work: Callable[[], None], stack: int) -> None:
    try:
        threading.stack_size(stack)
        threading.Thread(target=work, daemon=True).start()
    except (RuntimeError, ValueError):  # the system caps stacks or address space
        if stack <= 1024**2:
            raise
        _start(work, stack // 4)


def _work(jobs: "queue.SimpleQueue[Job]", replies: BinaryIO) -> None:
    grounder, last = Grounder(), None

    @cache
    def tabling() -> Callable[[Job], Result]:
        from .pydatalog.tabling import run

        deepen_c(DEPTH_IN_C)  # pyDatalog compares nested tuples
        return run

    while True:
        job = jobs.get()
        try:
            reply = grounder.run(job) if job.engine == "clingo" else tabling()(job)
        except (Miscalculation, MemoryError) as error:
            reply = error
        except Exception as error:
            reply = RuntimeError(f"{type(error).__name__}: {error}")
        replies.write(pickle.dumps(reply))
        replies.flush()
        again, last = job.engine == "clingo" and job.program == last, job.program
        with contextlib.suppress(Exception):  # the next job will meet it again, and report it
            grounder.rest(job if again else None)

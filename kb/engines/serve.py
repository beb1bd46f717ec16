"""The worker's side: read jobs from standard input, and write each result to standard output."""

import gc
import os
import pickle
import queue
import sys
import threading
from typing import BinaryIO

from .clingo import grounder
from .protocol import Job, Miscalculation

STACK = 1024**3  # both engines recurse on the depth of a value; only what is used is resident


def main() -> None:
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    sys.setrecursionlimit(10**8)
    gc.set_threshold(100_000)  # tables of values have no cycles
    jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
    stack = STACK
    while True:
        try:
            threading.stack_size(stack)
            threading.Thread(target=_work, args=(jobs, replies), daemon=True).start()
            break
        except (RuntimeError, ValueError):  # the system caps stacks or address space
            stack //= 4
    try:
        while True:  # this thread stays free to notice that the parent has gone
            jobs.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _work(jobs: "queue.SimpleQueue[Job]", replies: BinaryIO) -> None:
    while True:
        job = jobs.get()
        try:
            if job.engine == "clingo":
                reply = grounder.run(job)
            else:
                from .pydatalog import tabling

                reply = tabling.run(job)
        except (Miscalculation, MemoryError) as error:
            reply = error
        except Exception as error:
            reply = RuntimeError(f"{type(error).__name__}: {error}")
        pickle.dump(reply, replies)
        replies.flush()

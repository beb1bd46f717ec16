"""A process to evaluate in. Grounding ignores signals and never returns its memory, so the only
way to stop it, or to get the memory back, is to replace the process."""

from __future__ import annotations

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
import weakref
from collections.abc import Callable
from typing import IO, TYPE_CHECKING

from ...loader.errors import InputError
from ..errors import EngineError, LimitExceeded
from ..settings import Settings
from .protocol import READY, Job, Miscalculation, Result

if TYPE_CHECKING:
    import psutil

MEGABYTE = 1024**2
POLL = 0.02  # seconds between looks at the clock and the memory
RETIRE_AT = 96  # MB held by an idle worker
RETIRE_AFTER = 500  # jobs
_LAST_WORDS = 4000  # bytes

# The grounder frees millions of small blocks, and glibc's defaults spend a fifth of a run on them.
_ALLOCATOR = "glibc.malloc.mxfast=0:glibc.malloc.tcache_count=100"
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__package__}.serve import main; main()"


class Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._replies: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._finalizer: weakref.finalize | None = None
        self._jobs = 0
        self._ready = threading.Event()
        self._family: list[psutil.Process] = []

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    def start(self) -> subprocess.Popen[bytes]:
        """Start the process unless it runs. It warms up while the caller goes on."""
        if self._process and self._process.poll() is None:
            return self._process
        self.stop()
        try:
            process = self._process = subprocess.Popen(
                [sys.executable or "", "-c", _START, *map(str, filter(None, sys.path))],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                env={"GLIBC_TUNABLES": _ALLOCATOR} | dict(os.environ),
                start_new_session=True,  # Ctrl-C is for the parent, which then stops the worker
            )
        except OSError as error:
            raise EngineError(f"the worker could not start: {error}") from None
        self._replies, self._jobs = queue.SimpleQueue(), 0
        self._ready, self._family = threading.Event(), []
        self._finalizer = weakref.finalize(self, _end, process)
        heard = (process.stdout, self._ready, self._replies)
        threading.Thread(target=_listen, args=heard, daemon=True).start()
        return process

    def stop(self) -> None:
        if self._finalizer:
            self._finalizer()
        self._process = None

    def run(
        self, job: Job, in_time: Callable[[], bool], limits: Settings, patience: float
    ) -> Result:
        process = self.start()
        try:
            assert process.stdin
            with contextlib.suppress(OSError, ValueError):  # a dead worker is reported below
                pickle.dump(job, process.stdin)
                process.stdin.flush()
            reply, slow = self._wait(process, in_time, limits, patience)
        except BaseException:
            self.stop()
            raise
        self._jobs += 1
        if self._jobs >= RETIRE_AFTER or (slow and self._resident(process) > RETIRE_AT):
            self.stop()
        if isinstance(reply, Result):
            return reply
        if isinstance(reply, Miscalculation):
            raise InputError(*reply.args)
        self.stop()
        if isinstance(reply, MemoryError):
            raise LimitExceeded("memory", "stopped: the system's memory ran out before --memory")
        if not self._ready.is_set():
            cause = reply or f"it ended with status {process.wait()}"
            raise EngineError(f"the worker could not start: {cause}")
        cause = reply or f"its process ended with status {process.wait()}"
        raise EngineError(f"the {job.engine} worker crashed and will be replaced: {cause}")

    def _wait(
        self,
        process: subprocess.Popen[bytes],
        in_time: Callable[[], bool],
        limits: Settings,
        patience: float,
    ) -> tuple[object, bool]:
        slow, memory, began = False, limits.memory, time.monotonic()
        while in_time() and time.monotonic() - began < patience:
            try:
                return self._replies.get(timeout=POLL), slow
            except queue.Empty:
                slow = True
            if not self._ready.is_set():
                began = time.monotonic()
            if self._resident(process) > memory:
                raise LimitExceeded(
                    "memory", f"stopped at the memory limit of {memory} MB; raise it with --memory"
                )
        raise LimitExceeded.of_time(limits.timeout)

    def _resident(self, process: subprocess.Popen[bytes]) -> float:
        """With its children: in a Windows venv, the process is a launcher, and a child works."""
        import psutil  # imported while the worker is busy, so that it costs no time

        try:
            if not self._family and self._ready.is_set():  # finding them takes milliseconds
                first = psutil.Process(process.pid)
                self._family = [first, *first.children(recursive=True)]
            return sum(each.memory_info().rss for each in self._family) / MEGABYTE
        except psutil.Error:
            self._family = []
            return 0


def _listen(stream: IO[bytes], ready: threading.Event, replies: queue.SimpleQueue[object]) -> None:
    """Pass on the replies. If the worker ends before it is ready, pass on its last words."""
    said = b""
    with stream, contextlib.suppress(EOFError, pickle.UnpicklingError):
        for line in stream:
            if line.endswith(READY):
                ready.set()
                while True:
                    replies.put(pickle.load(stream))
            said = (said + line)[-_LAST_WORDS:]
    replies.put(None if ready.is_set() else _cause(said.decode(errors="replace")))


def _cause(said: str) -> str:
    """A traceback's error, without its frames."""
    lines = said.rpartition("Traceback (most recent call last):")[2].splitlines()
    return "\n".join(line for line in lines if line[:1].strip())


def _end(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()
    with contextlib.suppress(OSError):
        if process.stdin:
            process.stdin.close()

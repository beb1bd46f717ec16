"""One line on a terminal, which shows that a command is working and how far it is."""

import contextlib
import os
import stat
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, TextIO, cast

QUIET = 0.6  # seconds without output before the line appears
_TICK = 0.1
_BAR = 20


@dataclass(eq=False)
class _Stage:
    label: str
    total: int
    done: int = 0


class Line:
    """It is drawn by a thread of its own, and wiped before anything else is written."""

    def __init__(self, terminal: TextIO, label: str, ascii: bool) -> None:
        self.terminal, self.label = terminal, label
        self.ascii = ascii or not (terminal.encoding or "").lower().startswith("utf")
        self.stages: list[_Stage] = []
        self.lock = threading.RLock()
        self.over = threading.Event()
        self.began = self.quiet_since = time.monotonic()
        self.in_mid_line = False
        self.width = 0  # of what is on the screen

    def keep_drawing(self) -> None:
        while not self.over.wait(_TICK):
            with self.lock, contextlib.suppress(OSError, ValueError):
                quiet = time.monotonic() - self.quiet_since
                if quiet >= QUIET and not (self.in_mid_line or self.over.is_set()):
                    self._draw(self._text()[: _columns(self.terminal) - 1])

    def _text(self) -> str:
        stages, seconds = list(self.stages), time.monotonic() - self.began
        spinner, full, empty = ("|/-\\", "#", ".") if self.ascii else ("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏", "━", "─")
        turn = spinner[int(seconds / _TICK) % len(spinner)]
        labels = ": ".join(filter(None, [self.label, *(each.label for each in stages)]))
        text = f"{turn} {int(seconds) // 60}:{int(seconds) % 60:02} {labels}"
        if last := next((each for each in reversed(stages) if each.total > 1), None):
            bar = (full * (_BAR * last.done // last.total)).ljust(_BAR, empty)
            text += f" {last.done:,}/{last.total:,} {bar}"
        return text

    def _draw(self, text: str) -> None:
        width, self.width = self.width, len(text)
        self.terminal.write(f"\r{text:{width}}\r")
        self.terminal.flush()

    @contextlib.contextmanager
    def wiped(self) -> Iterator[None]:
        with self.lock:
            if self.width:
                self._draw("")
            yield
            self.quiet_since = time.monotonic()

    def beside(self, stream: TextIO) -> TextIO:
        """The stream, made safe to write to while the line is there."""
        with contextlib.suppress(OSError, ValueError):
            if stat.S_ISREG(os.fstat(stream.fileno()).st_mode):
                return stream
        return cast(TextIO, _Beside(stream, self))


class _Beside:
    def __init__(self, stream: TextIO, line: Line) -> None:
        self._stream, self._line = stream, line

    def write(self, text: str) -> int:
        with self._line.wiped():
            self._line.in_mid_line = not text.endswith("\n") if text else self._line.in_mid_line
            return self._stream.write(text)

    def __getattr__(self, name: str) -> Any:  # noqa: ANN401
        return getattr(self._stream, name)


def _columns(terminal: TextIO) -> int:
    try:
        return os.get_terminal_size(terminal.fileno()).columns or 80
    except (OSError, ValueError):
        return 80


_LINE: ContextVar[Line | None] = ContextVar("line", default=None)


@contextlib.contextmanager
def shown(label: str = "", ascii: bool = False) -> Iterator[Line]:
    """Draw the line on standard error, unless it is being drawn."""
    if line := _LINE.get():
        yield line
        return
    token = _LINE.set(line := Line(sys.stderr, label, ascii))
    threading.Thread(target=line.keep_drawing, daemon=True).start()
    try:
        yield line
    finally:
        line.over.set()
        with line.wiped():
            _LINE.reset(token)


@contextlib.contextmanager
def unreported() -> Iterator[Line | None]:
    """For a command within another, as in a script: its stages and news are not the line's."""
    line, token = _LINE.get(), _LINE.set(None)
    try:
        yield line
    finally:
        _LINE.reset(token)


@contextlib.contextmanager
def hidden() -> Iterator[None]:
    """While it is the user who is waited for."""
    with unreported() as line, line.wiped() if line else contextlib.nullcontext():
        yield


@contextlib.contextmanager
def stage(label: str, total: int = 0) -> Iterator[Callable[[int], None]]:
    """A part of the work, and a function to call with the number of steps just taken."""
    line, part = _LINE.get(), _Stage(label, total)
    stages = line.stages if line else []

    def advance(steps: int) -> None:
        part.done += steps

    stages.append(part)
    try:
        yield advance
    finally:
        stages.remove(part)


def announce(news: Callable[[bool], str]) -> None:
    """Tell whoever is watching what the report will say. `news` is told whether to use ASCII."""
    if line := _LINE.get():
        with line.wiped():
            print(news(line.ascii), file=line.terminal, flush=True)

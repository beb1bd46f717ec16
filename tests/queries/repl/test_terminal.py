"""The REPL behind a pseudo-terminal, driven by keys."""

import os
import re
import select
import signal
import sys
from contextlib import contextmanager

import pytest

pty = pytest.importorskip("pty")

PATIENCE = 120  # seconds of silence that count as a hang
ESCAPE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
COLOUR = re.compile(r"\x1b\[[0-9;]*38;[25];")
READING_KEYS = "\x1b[?2004h"  # bracketed paste is switched on at each prompt
MAIN = "import sys; from checkers.queries.cli import main; sys.exit(main())"

pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


class Terminal:
    def __init__(self, descriptor):
        self.descriptor, self.raw, self.seen = descriptor, b"", 0

    def type(self, keys):
        os.write(self.descriptor, keys.encode())

    def until(self, text):
        """What was written up to the text, without escape sequences."""
        while (found := self.raw.find(text.encode(), self.seen)) < 0:
            assert select.select([self.descriptor], [], [], PATIENCE)[0], self.raw
            self.raw += os.read(self.descriptor, 65536)
        start, self.seen = self.seen, found + len(text.encode())
        return ESCAPE.sub("", self.raw[start : self.seen].decode())

    def enter(self, keys):
        self.type(keys)
        return self.until(READING_KEYS)


@contextmanager
def repl(history, **variables):
    inherited = {name: value for name, value in os.environ.items() if "COLOR" not in name}
    own = {"TERM": "xterm-256color", "PROMPT_TOOLKIT_NO_CPR": "1", "PYTHONUTF8": "1"}
    environment = inherited | own | {"CHECKERS_HISTORY": str(history)} | variables
    pid, descriptor = pty.fork()
    if pid == 0:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job inherits it ignored
        os.execve(sys.executable, [sys.executable, "-c", MAIN, "repl"], environment)
    try:
        terminal = Terminal(descriptor)
        terminal.until(READING_KEYS)
        yield terminal
        terminal.type("\x04")
        terminal.until("\x1b[?2004l")
    except BaseException:
        os.kill(pid, signal.SIGKILL)
        raise
    finally:
        status = os.waitpid(pid, 0)[1]
        os.close(descriptor)
    assert os.waitstatus_to_exitcode(status) == 0


def test_a_session_survives_errors_and_interrupts(tmp_path):
    with repl(tmp_path / "history") as terminal:
        assert "Defined Mine." in terminal.enter("Mine = \\@a. a\r")
        assert "Added a clause to n." in terminal.enter("n(0). n(X + 1) :-\rn(X).\r")
        assert "error" in terminal.enter("reduce )\r")
        # The warning shows that the endless question has begun.
        terminal.type("?- n(X), T = {omega}.\r")
        terminal.until("did you mean")
        assert "interrupted" in terminal.enter("\x03")
        terminal.enter("reduce Mine\x03")
        assert "λ∘a. a" in terminal.enter("\x1b[A\r")
        assert COLOUR.search(terminal.raw.decode())
        assert "Defined" in terminal.enter("\x1b[200~Once = x\nTwofold = Once Once\x1b[201~\r")
        terminal.type("reduce Two\t")
        terminal.until("fold")
        assert "x x" in terminal.enter(" \r")


def test_history_outlasts_the_session_and_no_color_keeps_the_marks(tmp_path):
    with repl(tmp_path / "history") as terminal:
        terminal.enter("reduce \\@a. \\b. a @ b\r")
    with repl(tmp_path / "history", NO_COLOR="1") as terminal:
        terminal.type("\x1b[A")
        terminal.until("reduce")
        assert "λ∘a. λb. a ∘ b" in terminal.enter("\r")
        assert not COLOUR.search(terminal.raw.decode())

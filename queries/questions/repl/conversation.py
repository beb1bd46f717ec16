"""A session with a person, at a terminal or through a pipe. Unlike a script, it can write files."""

import contextlib
import io
import json
import re
import tempfile
from pathlib import Path
from typing import TextIO

from ....loader import InputError
from ...cli.invocation import ANSWERED, FAILED
from ...drawing.style import counted
from ...session.interpreter import Interpreter, guarded
from ...session.state import State
from ...session.statements import command_in, kind_of
from ..check.question import check
from ..check.rewriting import write_atomically

# `>` is also a comparison and half an arrow, so it redirects only after an output format.
_REDIRECTED = re.compile(
    r"(.*\s--(?:format[ =]\w+|json)(?:\s+--[\w= -]+)?)\s+>\s*(\S+)\s*", re.DOTALL
)
_NOT_SAVED = ("help", "session", "check", "save", "quit", "exit")


class Conversation:
    def __init__(self, state: State, out: TextIO, err: TextIO) -> None:
        self.session = Interpreter(state)
        self.session.own |= {"quit": self._quit, "save": self._save}
        self.out, self.err = out, err
        self.over = False
        self._base = state.base
        # On disk, so that a long session does not grow. One JSON string a line.
        self._log = tempfile.SpooledTemporaryFile(2**16, "w+")  # noqa: SIM115

    def close(self) -> None:
        self._log.close()

    def say(self, text: str, err: TextIO | None = None) -> int:
        """Run a statement, and give its exit status."""
        command = command_in(text)
        if command and (redirected := _REDIRECTED.fullmatch(text)):
            return guarded(lambda: self._redirect(redirected[1], redirected[2]), self.err)
        status = self.session.run(text, self.out, err or self.err)
        self.out.flush()
        worth_saving = kind_of(text) != "blank" and not (command and command[0] in _NOT_SAVED)
        if status in (ANSWERED, FAILED) and worth_saving:
            with contextlib.suppress(OSError):  # a full disk is no reason to end the session
                self._log.write(json.dumps(text) + "\n")
        return status

    def _redirect(self, command: str, file: str) -> int:
        output = io.StringIO()
        status = self.session.run(command, output, self.err)
        if status in (ANSWERED, FAILED):
            write_atomically(Path(file).expanduser(), output.getvalue().encode(errors="replace"))
            self.session.confirm(f"Wrote {file}.")
        return status

    def _quit(self, _: list[str]) -> None:
        self.over = True

    def _save(self, given: list[str]) -> None:
        """The outputs come from replaying the script, so they are what a check will find."""
        if len(given) != 1 or not given[0].endswith(".chk"):
            raise InputError("usage: save FILE.chk")
        if (path := Path(given[0])).exists():
            raise InputError(f"{path} exists already; choose another name")
        self._log.seek(0)
        if not (said := [json.loads(line) for line in self._log]):
            raise InputError("there is nothing to save yet")
        steps = ["".join(f"> {line}\n" for line in text.split("\n")) for text in said]
        write_atomically(path, "\n".join(steps).encode(errors="replace"))
        result = check(path, update=True, kb=self._base)
        print(f"Saved {counted(len(said), 'command')} in {path}.", file=self.out)
        for script in result.scripts:
            for command in filter(lambda command: command.remark, script.commands):
                print(f"{path}: {command.command}: {command.remark}", file=self.err)
        if not result.passed:
            print(f"Some output is missing; run check {path} --update.", file=self.err)

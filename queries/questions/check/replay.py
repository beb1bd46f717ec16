"""Running a script's commands, in the same way wherever and whenever it is done."""

import contextlib
import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from ....kb.engines.recursion import recursion_to
from ....loader import InputError
from ....loader.files.cache import FRESH
from ...cli import RECURSION
from ...cli.invocation import BAD_INPUT, INTERRUPTED, STOPPED
from ...session.interpreter import Interpreter
from ...session.state import State
from .outcomes import Replayed
from .tolerance import Output, Passage, tolerated
from .transcript import Step, as_expected

# A table's cell comes with its preorder, so that one verdict lost and another gained both show.
_UNDECIDED = re.compile(
    r'(?<=  |, )[a-z-]+ unknown|\b[Uu]nknown\b|\b[Ii]nconclusive\b|cut short|"complete": false'
)
_SHORTCUTS = re.compile(
    r'^(?:-- )?Shortcuts off\b.*|, "shortcuts_off": \[[^]]*\]|, "shortcuts_off_because": \{[^}]*\}',
    re.MULTILINE,
)


def replay(
    steps: Sequence[Step], folder: Path, state: State, update: bool, strict: bool
) -> list[Replayed]:
    session = Interpreter(state)
    session.own |= {"check": _refuse, "save": _refuse, "quit": lambda _: None}
    replayed = []
    with _surroundings(folder):
        for step in steps:
            output = Output()
            status = session.run(step.command, output, output.err)
            if status == INTERRUPTED:
                raise KeyboardInterrupt
            said = [Passage(as_expected(_answer(it, step)), note) for it, note in output.pieces()]
            replayed.append(_judged(step, said, status, update, strict))
    return replayed


def _answer(output: str, step: Step) -> str:
    """Under a variant every answer remarks on the shortcuts, which would hide those that changed.

    So the remark counts only in a step that has it already.
    """
    return output if _SHORTCUTS.search("\n".join(step.expected)) else _SHORTCUTS.sub("", output)


def _refuse(_: list[str]) -> None:
    raise InputError("a script cannot check or save scripts")


@contextlib.contextmanager
def _surroundings(folder: Path) -> Iterator[None]:
    """Changing folder keeps file names in messages as the script wrote them."""
    # argparse wraps its help to the terminal, and a law that is remembered says so.
    fixed = {"COLUMNS": "100", FRESH: "1"}
    before = {name: os.environ[name] for name in fixed if name in os.environ}
    os.environ.update(fixed)
    try:
        with contextlib.chdir(folder), recursion_to(RECURSION):
            yield
    finally:
        for name in fixed:
            del os.environ[name]
        os.environ.update(before)


def _judged(step: Step, said: list[Passage], status: int, update: bool, strict: bool) -> Replayed:
    actual = tuple(line for passage in said for line in passage.lines)
    readings = (step.expected, tuple(map(_unpasted, step.expected)))
    outcome, remark = "updated" if update else "failed", None
    if status == STOPPED:
        outcome, remark = "stopped", "A command that was stopped neither passes nor is recorded."
    elif actual in readings:
        outcome = "passed"
    elif any(tolerated(expected, said) for expected in readings):
        outcome = outcome if strict or update else "passed"
    elif (loss := _loss(step.expected, actual, status)) and step.expected:
        outcome, remark = "failed", f"An answer became {loss}."
        if update:
            remark += " It was not recorded: to accept it, delete the expected output first."
    elif loss and update:
        remark = f"Note that the output recorded is {loss}."
    return Replayed(step.line, step.command, outcome, step.expected, actual, remark)


def _unpasted(line: str) -> str:
    """Without what copying from a web page or a terminal adds, and a diff could not show."""
    line = re.sub(r"\x1b\[[0-9;]*m", "", line).replace("\xa0", " ")
    return unicodedata.normalize("NFC", line)


def _loss(expected: tuple[str, ...], actual: tuple[str, ...], status: int) -> str | None:
    if status == BAD_INPUT:
        return None if any(line.startswith("error: ") for line in expected) else "an error"
    before, after = (Counter(_UNDECIDED.findall("\n".join(it))) for it in (expected, actual))
    return "unknown or incomplete" if after - before else None

"""What a later release may change in a command's output without failing a recorded script."""

import io
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

_LIBRARY_PLACE = re.compile(r"(?:(?<![\w./-])rules/[\w/]+\.dl|<derived from the sorts>)(?::\d+)*")
_MARGIN = re.compile(r"^ +\d+(?:  |$)")  # the line numbers of a listed rule
_SHORTCUTS = re.compile(r"(?<=Shortcuts off, as )(?:the )?rules .*")
_DRAWN = re.compile(r"(?<= and )[\d,]+(?= at random)")  # how many draws met a law's premises
_ERROR = re.compile(r"error: |stopped: |interrupted")


@dataclass(frozen=True)
class Passage:
    """Lines that were printed together. A `note` is a note or a warning."""

    lines: tuple[str, ...]
    note: bool


class Output(io.StringIO):
    """Standard output, which keeps in their place the messages written to `err`."""

    def __init__(self) -> None:
        super().__init__()
        self.err = _Messages(self)
        self.notes: list[tuple[int, int]] = []

    def pieces(self) -> list[tuple[str, bool]]:
        """All the text, in order, and whether each piece is a note."""
        text, cuts = self.getvalue(), [0, *(end for note in self.notes for end in note), None]
        return [(text[cuts[i] : cuts[i + 1]], i % 2 == 1) for i in range(len(cuts) - 1)]


class _Messages(io.StringIO):
    def __init__(self, output: Output) -> None:
        super().__init__()
        self._output = output

    def write(self, text: str) -> int:
        start = self._output.tell()
        if text.strip() and not _ERROR.match(text):
            self._output.notes.append((start, start + len(text)))
        return self._output.write(text)


def tolerated(expected: Sequence[str], actual: Sequence[Passage]) -> bool:
    """Whether the output is the expected one, once any of its notes are left out."""
    listing = any(_LIBRARY_PLACE.search(line) for line in expected)
    reached = {0}  # how many expected lines the passages so far can account for
    for passage in actual:
        length = len(passage.lines)
        reached = (reached if passage.note else set()) | {
            start + length
            for start in reached
            if start + length <= len(expected)
            and all(_same(expected[i], new, listing) for i, new in enumerate(passage.lines, start))
        }
    return len(expected) in reached


def _same(old: str, new: str, listing: bool) -> bool:
    if old.startswith("{") and new.startswith("{"):
        try:
            return _within(json.loads(old), json.loads(new))
        except (ValueError, RecursionError):
            pass
    if listing:
        old, new = _MARGIN.sub("", old), _MARGIN.sub("", new)
    return _lasting(old) == _lasting(new)


def _lasting(text: str) -> str:
    return _SHORTCUTS.sub("", _LIBRARY_PLACE.sub("rules/", _DRAWN.sub("", text)))


def _within(old: Any, new: Any) -> bool:  # noqa: ANN401
    """Whether two JSON values are the same, but for fields that only the new one has."""
    match old, new:
        case dict(), dict():
            moved = {"line"} if _LIBRARY_PLACE.fullmatch(str(old.get("file"))) else set()
            drawn = {"instances", "random"} if old.get("random") else set()
            loose = moved | drawn | {"shortcuts_off", "shortcuts_off_because"}
            return all(k in new and (k in loose or _within(old[k], new[k])) for k in old)
        case list(), list():
            return len(old) == len(new) and all(map(_within, old, new))
        case str(), str():
            return _lasting(old) == _lasting(new)
        case _:
            return type(old) is type(new) and old == new

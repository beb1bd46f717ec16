"""A stretch of a user's text that knows where it came from."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property

from ..errors import InputError, Place


@dataclass(frozen=True)
class Excerpt:
    """`text`, whose first character stands at `start`, or at the top of the file `name`.

    If the text has been respelled, keeping every offset, errors show it as it was `written`.
    """

    name: str
    text: str
    start: Place | None = None
    written: str | None = None

    @cached_property
    def lines(self) -> list[str]:
        return (self.written or self.text).split("\n")

    @cached_property
    def _line_offsets(self) -> list[int]:
        return [0, *(newline.end() for newline in re.finditer("\n", self.text))]

    def place(self, offset: int) -> Place:
        row = bisect_right(self._line_offsets, offset) - 1
        column = offset - self._line_offsets[row]
        if self.start is None:
            return Place(self.name, row + 1, column + 1, self.lines[row])
        if row == 0:
            return Place(self.name, self.start.line, self.start.column + column, self.start.text)
        return Place(self.name, self.start.line + row, column + 1, self.lines[row])

    def error(self, message: str, offset: int) -> InputError:
        return InputError(message, self.place(offset))

    def part(self, start: int, end: int | None = None) -> Excerpt:
        written = self.written and self.written[start:end]
        return Excerpt(self.name, self.text[start:end], self.place(start), written)

    def respelled(self, text: str) -> Excerpt:
        return Excerpt(self.name, text, self.start, self.written or self.text)

"""Places in a user's text, and the error that points at one."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar


class Numerous:
    """A dataclass that is pickled by its constructor: the library then loads twice as fast."""

    __slots__ = ()
    __match_args__: ClassVar[tuple[str, ...]]

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), tuple([getattr(self, name) for name in self.__match_args__])


@dataclass(frozen=True, slots=True)
class Place(Numerous):
    """A position, counted from 1, with the text of its line."""

    file: str
    line: int
    column: int
    text: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True)
class Source:
    """A text with the name that errors give it: a path, or a word such as `<term>`."""

    name: str
    text: str


class InputError(Exception):
    """Bad input. Its text gives the place, the cause, and the line with a caret."""

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(message, place)
        self.message = message
        self.place = place

    def __str__(self) -> str:
        return located(self.message, self.place)


def furthest(errors: Iterable[InputError]) -> InputError:
    """Of several ways to read a text, the one that got furthest was likeliest meant."""
    return max(errors, key=lambda it: (it.place.line, it.place.column) if it.place else ())


def located(message: str, place: Place | None) -> str:
    """`file:line:column: message`, then the line, or the part of it near a caret."""
    if place is None:
        return message
    start = max(0, place.column - 61)
    before = ("..." if start else "") + place.text[start : place.column - 1]
    after = place.text[place.column - 1 :]
    after = after if len(after) <= 60 else after[:57] + "..."
    line = (before + after).replace("\t", " ")
    return f"{place}: {message}\n  {line}\n  {' ' * len(before)}^"


def suggestion(name: str, known: Iterable[str]) -> str:
    """`; did you mean X?` for the nearest known name, or nothing if none is near."""
    from difflib import get_close_matches  # only errors pay for the import

    nearest = get_close_matches(name, sorted(known), n=1, cutoff=0.6)
    return f"; did you mean {nearest[0]}?" if nearest else ""

"""Cutting a file into its definitions and terms."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...errors import InputError, Place, Source
from ...parsing.excerpt import Excerpt
from ...parsing.gc_pause import collector_paused
from ...values import Term
from ..spelling import ANY_STRING, WORD, canonical, plain_spelling
from .resolver import Definitions
from .term_reader import TermReader


@dataclass(frozen=True)
class Entry:
    """A term of a file, with its name if it is a definition, and its text on one line."""

    name: str | None
    text: str
    term: Term
    place: Place


@dataclass(frozen=True)
class Piece:
    """An entry not yet read."""

    name: str | None
    body: Excerpt
    place: Place


_KEYWORD = r"(?<![^\Wλ])(?:let|in)(?![^\Wλ]|')"
_LANDMARK = re.compile(rf"{ANY_STRING}|[();]|\n\s*|{_KEYWORD}")
_HEAD = re.compile(rf"(?:let\s+(?:rec\s+)?|def\s+)?({WORD})\s*(?::?:?=(?!>))")
_UNFINISHED = re.compile(r"(?:[.=λ\\^*•@∘→↦⇒>]|(?<![\w'])in)\Z")
_SPACE = re.compile(r"\s*")


@collector_paused()
def entries_in(source: Source, terms: TermReader, only_definitions: bool) -> list[Entry]:
    """The terms and definitions of a file. Each sees the definitions above it."""
    found = list(pieces(plain_spelling(Excerpt(source.name, source.text)), only_definitions))
    if not found:
        wanted = "definitions" if only_definitions else "terms"
        raise InputError(f"{source.name}: there are no {wanted} in it")
    upcoming = {piece.name: piece.place.line for piece in reversed(found) if piece.name}
    defined = dict(terms.definitions.terms)
    terms = replace(terms, definitions=Definitions(defined), upcoming=upcoming)
    entries: list[Entry] = []
    for piece in found:
        if only_definitions and piece.name is None:
            raise _not_a_definition(piece)
        expanded = terms.read(piece.body, defining=piece.name)
        if piece.name is not None:
            if upcoming.pop(piece.name, None) is None:
                terms.note(f"{source.name}:{piece.place.line}: {piece.name} is defined again")
            defined[piece.name] = expanded.term
            terms.definitions.remember(piece.name, expanded)
        text = " ".join(piece.body.text.split())
        entries.append(Entry(piece.name, text, expanded.term, piece.place))
    return entries


def _not_a_definition(piece: Piece) -> InputError:
    hint = "indent a line that continues the one above"
    if re.match(r"(?!let\b)[^=\n]*=", piece.body.text):
        hint = "its parameters go on the right, as in Name = \\x y. term"
    return InputError(f"expected a definition, Name = term; {hint}", piece.place)


def pieces(excerpt: Excerpt, only_definitions: bool) -> Iterator[Piece]:
    """The entries of a file in plain spelling."""
    text = excerpt.text
    closed = _closed_lets(text)
    start = _skip(text, 0)
    while start < len(text):
        head = _head(text, start, closed)
        body = _skip(text, head.end()) if head else start
        if head and (body == len(text) or _head(text, body, closed)):
            raise excerpt.error(f"expected a term to define {head[1]}", head.end())
        place = excerpt.place(start)
        end = _end(text, body, closed, place.column - 1, head is not None, only_definitions)
        if head or end > body:
            yield Piece(head and canonical(head[1]), excerpt.part(body, end), place)
        start = _skip(text, end + 1)


def _skip(text: str, offset: int) -> int:
    space = _SPACE.match(text, offset)
    return max(offset, space.end() if space else 0)


def _closed_lets(text: str) -> set[int]:
    """The offset of each `let` that has an `in`. Any other `let` opens a definition."""
    opened: list[int] = []
    closed: set[int] = set()
    for keyword in re.finditer(_KEYWORD, text):
        if keyword[0] == "let":
            opened.append(keyword.start())
        elif opened:
            closed.add(opened.pop())
    return closed


def _head(text: str, offset: int, closed: set[int]) -> re.Match[str] | None:
    return None if offset in closed else _HEAD.match(text, offset)


def _end(
    text: str, start: int, closed: set[int], indent: int, named: bool, only_definitions: bool
) -> int:
    """Where the term that begins at `start` ends: at a semicolon, or with one of its lines."""
    lets = parentheses = 0
    spreads = named  # whether an indented line continues it; other terms are one a line
    line = start
    for mark in _LANDMARK.finditer(text, start):
        match mark[0]:
            case string if string[0] == '"':
                continue
            case "(" | ")":
                parentheses += 1 if mark[0] == "(" else -1
            case "let":
                lets += mark.start() in closed
                spreads = True
            case "in":
                lets = max(0, lets - 1)
            case _ if lets:
                line = mark.end()
            case ";":
                return mark.start()
            case space:
                following = text[mark.end() : mark.end() + 1]
                if not following or _head(text, mark.end(), closed):
                    return mark.start()
                continues = (
                    parentheses > 0
                    or _UNFINISHED.search(text[line : mark.start()].rstrip()[-3:])
                    or following in "*•@∘."
                    or (spreads and len(space.rpartition("\n")[2]) > indent)
                    or (only_definitions and following in "(λ\\^")
                )
                if not continues:
                    return mark.start()
                line = mark.end()
    return len(text)

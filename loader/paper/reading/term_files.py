"""Cutting a file into its definitions and terms."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from functools import cache

from ...errors import InputError, Place, Source
from ...notation.reading.lines import Entry
from ...notation.spelling import ANY_STRING, ANY_WORD, canonical, plain_spelling
from ...parsing.excerpt import Excerpt
from ...parsing.gc_pause import collector_paused
from ..signature import TERM
from . import dialects
from .language import Definitions
from .lets import uses
from .term_reader import TermReader


@dataclass(frozen=True)
class Piece:
    """An entry not yet read."""

    name: str | None
    body: Excerpt
    place: Place
    rec: bool = False


_KEYWORD = r"(?<![^\Wλ])(?:let|in)(?![^\Wλ]|')"
_LANDMARK = re.compile(rf"{ANY_STRING}|[();]|\n\s*|{_KEYWORD}")
_HEAD = re.compile(rf"(?:let\s+|def\s+)?(?P<rec>rec\s+)?(?P<name>{ANY_WORD})\s*(?::?:?=(?!>))")
# `:set x`, `eval name :`, `DefOp '+' 60`
_COMMAND = re.compile(r"[:!?][A-Za-z]|\w+[ \t]+\w+[ \t]*:(?!=)|\w+[ \t]+['\"<]")
_UNFINISHED = re.compile(r"(?:[.=λ\\^*•@∘→↦⇒>]|(?<![\w'])in)\Z")
_NO_DEFINITION = "no definition; if it is another program's command, put -- before it"
_SPACE = re.compile(r"\s*")


@collector_paused()
def entries_in(source: Source, terms: TermReader, only_definitions: bool) -> list[Entry]:
    """The terms and definitions of a file. Each sees the definitions above it."""
    whole = plain_spelling(Excerpt(source.name, source.text))
    try:
        return _entries(whole, terms, only_definitions)
    except InputError as error:  # an unknown keyword makes us cut the file in the wrong places
        raise dialects.letrec(whole) or error from None


def _entries(source: Excerpt, terms: TermReader, only_definitions: bool) -> list[Entry]:
    signature = terms.language.signature
    found = list(pieces(source, only_definitions, signature.infixes(TERM) if signature else ()))
    terms = replace(terms, dotless=_dotless_line(found, terms))
    if only_definitions:
        found = [inner for piece in found for inner in _opened(piece, terms)]
    if not found:
        wanted = "definitions" if only_definitions else "terms"
        raise InputError(f"{source.name}: there are no {wanted} in it")
    first = {piece.name: piece for piece in reversed(found) if piece.name}
    upcoming = {name: piece.place.line for name, piece in first.items()}
    used_by = cache(lambda name: _uses(first[name].body, terms))
    defined = dict(terms.definitions.terms)
    terms = replace(
        terms,
        definitions=Definitions(defined),
        upcoming=upcoming,
        later_uses=lambda name: used_by(name) if name in upcoming else (),
    )
    entries: list[Entry] = []
    for piece in found:
        if only_definitions and piece.name is None:
            raise _not_a_definition(piece, terms, entries)
        try:
            expanded = terms.read(piece.body, defining=piece.name, rec=piece.rec)
        except InputError:
            if piece.name or not _COMMAND.match(piece.body.text):
                raise
            raise InputError(f"this line is no term and {_NO_DEFINITION}", piece.place) from None
        if piece.name is not None:
            if upcoming.pop(piece.name, None) is None:
                terms.note(f"{source.name}:{piece.place.line}: {piece.name} is defined again")
            defined[piece.name] = expanded.term
            terms.definitions.remember(piece.name, expanded)
        text = " ".join(piece.body.text.split())
        entries.append(Entry(piece.name, text, expanded.term, piece.place))
    return entries


def _dotless_line(found: list[Piece], terms: TermReader) -> int | None:
    """Where a file first needs a λ with no dot, if that settles how any of its terms is read."""
    if not any(dialects.between_lambdas(piece.body.text) for piece in found):
        return None
    return next((piece.place.line for piece in found if terms.needs_no_dots(piece.body)), None)


def _uses(body: Excerpt, terms: TermReader) -> dict[str, int]:
    try:
        return uses(terms.parse(body, digit_names=True)[0], terms.language)
    except InputError:  # it is reported in its turn
        return {}


def _opened(piece: Piece, terms: TermReader) -> Iterator[Piece]:
    """The definitions of a whole program, `let ... in main`. Any other piece stays as it is."""
    body = piece.body
    if piece.name or 0 not in (closed := _closed_lets(body.text)):
        yield piece
        return
    written, start, end = terms.parse(body, digit_names=True)[0], 0, 0
    while not isinstance(written, str) and written[0] == "let" and start in closed:
        _, definitions, written = written
        starts, end = [name.start_pos or 0 for name, _, _ in definitions], closed[start]
        for (name, _, rec), begin, stop in zip(
            definitions, starts, [*starts[1:], end], strict=True
        ):
            value = body.text.index("=", begin) + 1
            text = re.sub(r";\s*(?:rec\s*)?\Z", "", body.text[value:stop])
            part = body.part(_skip(body.text, value), value + len(text))
            yield Piece(canonical(name), part, body.place(begin), rec)
        start = _skip(body.text, end + len("in"))
    line = body.place(end).line
    terms.note(f"{body.name}:{line}: the definitions are loaded, and the term after `in` is not")


def _not_a_definition(piece: Piece, terms: TermReader, above: list[Entry]) -> InputError:
    text, hint = piece.body.text, f"this line is {_NO_DEFINITION}"
    if re.match(r"(?!let\b)[\w' \t]*:?=", text) and not _COMMAND.match(text):
        hint = "its parameters go on the right, as in Name = \\x y. term"
    elif _is_term(piece.body, terms):
        hint = "this line is no definition but a term, which `reduce --file` takes"
        known = re.match(ANY_WORD, text)
        if above and (not known or len(known[0]) == 1 or known[0] in terms.definitions.terms):
            hint += "; indent it if it continues the line above"
    return InputError(f"expected a definition, Name = term; {hint}", piece.place)


def _is_term(excerpt: Excerpt, terms: TermReader) -> bool:
    try:
        return bool(terms.parse(excerpt, digit_names=True))
    except InputError:
        return False


def pieces(excerpt: Excerpt, only_definitions: bool, infixes: tuple[str, ...]) -> Iterator[Piece]:
    """The entries of a file in plain spelling. `infixes` are those of a user's notation."""
    text = excerpt.text
    closed = _closed_lets(text)
    start = _skip(text, 0)
    while start < len(text):
        head = _head(text, start, closed)
        body = _skip(text, head.end()) if head else start
        if head and (body == len(text) or _head(text, body, closed)):
            raise excerpt.error(f"expected a term to define {head['name']}", head.end())
        place = excerpt.place(start)
        end = _end(
            text, body, closed, place.column - 1, head is not None, only_definitions, infixes
        )
        if head or end > body:
            yield Piece(
                head and canonical(head["name"]),
                excerpt.part(body, end),
                place,
                bool(head and head["rec"]),
            )
        start = _skip(text, end + 1)


def _skip(text: str, offset: int) -> int:
    space = _SPACE.match(text, offset)
    return max(offset, space.end() if space else 0)


def _closed_lets(text: str) -> dict[int, int]:
    """The offset of each `let` that has an `in`, with that of the `in`. Others open definitions."""
    opened: list[int] = []
    closed: dict[int, int] = {}
    for keyword in re.finditer(_KEYWORD, text):
        if keyword[0] == "let":
            opened.append(keyword.start())
        elif opened:
            closed[opened.pop()] = keyword.start()
    return closed


def _head(text: str, offset: int, closed: Container[int]) -> re.Match[str] | None:
    return None if offset in closed else _HEAD.match(text, offset)


def _end(
    text: str,
    start: int,
    closed: Container[int],
    indent: int,
    named: bool,
    only_definitions: bool,
    infixes: tuple[str, ...],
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
            case ";" if ";" in infixes:
                continue
            case ";":
                return mark.start()
            case space:
                following = text[mark.end() : mark.end() + 1]
                if not following or _head(text, mark.end(), closed):
                    return mark.start()
                continues = (
                    parentheses > 0
                    or _UNFINISHED.search(text[line : mark.start()].rstrip()[-3:])
                    or re.split(r"[\s)]", text[line : mark.start()].rstrip()[-40:])[-1] in infixes
                    or following in "*•@∘."
                    or (spreads and len(space.rpartition("\n")[2]) > indent)
                    or (only_definitions and following in "(λ\\^")
                )
                if not continues:
                    return mark.start()
                line = mark.end()
    return len(text)

"""A notation's template, cut into symbols and fields, with its ASCII and LaTeX forms."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from ..spelling import NAME, WORD
from .symbols import ASCII, LATEX


@dataclass(frozen=True)
class Slot:
    """Where a field stands, or else the name of the `binder`-th variable that it binds."""

    field: int
    binder: int | None = None


# A string is a symbol, a keyword, or one space.
Template: TypeAlias = tuple[str | Slot, ...]

_PIECE = re.compile(rf"\s+|{WORD}|[()\[\],λ]|[^\w\s()\[\],]+(?:_(?=\w))?|.")
_LATEX_PIECE = re.compile(
    rf"\\(?:text|math|operatorname)[a-z]*\{{[^{{}}]*\}}|\\[A-Za-z]+|(?!_){WORD}|."
)


def template(text: str, slots: Mapping[str, Slot]) -> Template:
    pieces: list[str | Slot] = []
    for piece in _PIECE.findall(text.strip()):
        last = pieces[-1] if pieces else " "
        if piece.isspace():
            pieces.append(" ")
        elif piece in slots:
            pieces.append(slots[piece])
        elif not piece[0].isascii() and piece[1:] in slots:  # Λx and μx, like λx
            pieces += piece[0], slots[piece[1:]]
        elif NAME.match(piece) and isinstance(last, str) and last not in " ()[],":
            pieces[-1] = last + piece  # →β is one symbol
        else:
            pieces.append(piece)
    return tuple(pieces)


def latex_template(text: str, slots: Mapping[str, Slot]) -> Template:
    return _joined(slots.get(piece, piece) for piece in _LATEX_PIECE.findall(text))


def words(pieces: Template) -> Iterator[tuple[str, bool]]:
    """Each symbol that could be taken for a name, and whether a field follows it with no space."""
    for piece, following in zip(pieces, (*pieces[1:], " "), strict=False):
        if isinstance(piece, str) and NAME.fullmatch(piece):
            yield piece, isinstance(following, Slot)


def in_ascii(pieces: Template, slots: Mapping[str, Slot]) -> Template | None:
    """None if one of its symbols has no usual spelling."""
    names = {slot: name for name, slot in slots.items()}

    def spelled(symbol: str) -> str:
        plain = symbol.translate(ASCII)
        return plain + " " * (plain != symbol and plain[-1].isalpha())

    parts = [names[piece] if isinstance(piece, Slot) else spelled(piece) for piece in pieces]
    plain = all(part.isascii() or part in slots for part in parts)
    return template("".join(parts), slots) if plain else None


def in_latex(pieces: Template) -> Template:
    def spaced(at: int) -> bool:
        return 0 < at < len(pieces) - 1 and pieces[at - 1] == pieces[at + 1] == " "

    def wordy(piece: str | Slot) -> bool:
        return isinstance(piece, str) and piece.isascii() and piece[0].isalpha()

    def set_(at: int, piece: str | Slot) -> str | Slot:
        if isinstance(piece, Slot):
            return piece
        if piece == " ":
            before, after = pieces[at - 1], pieces[at + 1]
            if wordy(before) or wordy(after):
                return r"\;"
            return (
                r"\,"
                if before == "." or (isinstance(before, Slot) and isinstance(after, Slot))
                else ""
            )
        text = latex_symbol(piece)
        if not spaced(at):
            return {":": "{:}", "^": "{}^"}.get(piece, text)
        return text if wordy(piece) or len(piece) == 1 else rf"\mathrel{{{text}}}"

    return _joined(set_(at, piece) for at, piece in enumerate(pieces))


def latex_symbol(symbol: str) -> str:
    """For math mode, with no package but amsmath."""
    stem, low, index = symbol.partition("_")
    if low and stem and not stem[-1].isalnum():
        return f"{latex_symbol(stem)}_" + (f"{{{latex_symbol(index)}}}" if index else "")
    if symbol.endswith("^") and len(symbol) > 1:
        return latex_symbol(symbol[:-1]) + "^"
    return _SYMBOL.sub(_set, symbol)


_SYMBOL = re.compile(
    "|".join([*map(re.escape, sorted(LATEX, key=len)[::-1]), r"[A-Za-z]\w*|."]), re.ASCII
)


def _set(found: re.Match[str]) -> str:
    text = found[0]
    if text in LATEX:
        return LATEX[text] + " "
    if not text.isascii():
        return rf"\text{{\scriptsize[U+{ord(text):04X}]}}"
    return rf"\mathsf{{{text}}}".replace("_", r"\_") if text[0].isalpha() else text


def respelled(pieces: Template, spell: Callable[[str], str]) -> Template:
    """With no spaces, and each symbol as the reader sees it."""
    return tuple(spell(p) if isinstance(p, str) else p for p in pieces if p != " ")


def _joined(pieces: Iterable[str | Slot]) -> Template:
    joined: list[str | Slot] = []
    for piece in pieces:
        if joined and isinstance(piece, str) and isinstance(joined[-1], str):
            joined[-1] += piece
        else:
            joined.append(piece)
    return tuple(joined)

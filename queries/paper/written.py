"""A term as the user wrote it, whose names say more than their definitions, for a picture."""

import re

from ...loader.notation.printing.tokens import DOT, Formula, Token
from ...loader.notation.spelling import ANY_STRING, WORD
from ...loader.paper.printing.signs import SIGNS

_IN_ASCII = re.compile(rf"{ANY_STRING}|[\\@*]")
_PIECE = re.compile(
    rf"(?P<string>{ANY_STRING})|λ[∘•]?| [∘•] |\. |(?P<word>[a-z]\w*(?=\())|(?P<name>{WORD})|.",
    re.DOTALL,
)
_SIGNS = {sign.text: sign for signs in SIGNS["unicode"][:2] for sign in signs.values()}
_SIGNS |= {DOT.text: DOT, " • ": Token("apply", " • "), "λ•": Token("binder", "λ•")}


def as_written(written: str | None) -> Formula:
    """In Greek. It is empty if there is no text, or the text is LaTeX."""
    if not written or "\\lambda" in written:
        return ()
    symbols = {"\\": "λ", "@": "∘", "*": "•"}
    one_line = re.sub(r"\s*\n\s*", " ", written.strip())
    greek = _IN_ASCII.sub(lambda found: symbols.get(found[0], found[0]), one_line)
    return tuple(
        _SIGNS.get(found[0]) or Token(found.lastgroup or "other", found[0])
        for found in _PIECE.finditer(greek)
    )

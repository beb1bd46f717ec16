"""How other people write λ-terms: with no dots, with no names, or in another code page."""

import re
from collections.abc import Iterator

from ...errors import InputError
from ...notation.spelling import ANY_STRING, ANY_WORD
from ...parsing.excerpt import Excerpt

# For the grammar, a λ that has no dot is respelled as one of these.
LONE, NAMELESS = "\ue002", "\ue003"

_SIGN = r"[λ\\^](?:\s*[_^]?[*•@∘])?"
_BINDERS = r"(?:(?!(?<!\w)(?:let|in)(?!\w))(?:[^\Wλ]|[\s',\u0300-\u036f]))+"
_DOT = r"(?:\.|->|=>|[→↦⇒])"
_LAMBDAS = rf"{ANY_STRING}|\\[lr]angle|\\cdot|(?P<sign>{_SIGN})(?P<dotted>{_BINDERS}{_DOT})?"
_NAME = re.compile(rf"(?!(?:let|in|white|black)(?![^\Wλ]|')){ANY_WORD}")
_SECOND = re.compile(rf"\s*{_NAME.pattern}\s+({_NAME.pattern})")
_CHAINED = re.compile(rf"{_SIGN}\s*{_NAME.pattern}((?:\s+(?>{_NAME.pattern}))++)\s*(?=[λ\\^])")

# What λ looks like when a file in each of these is read as Windows-1252.
_CODE_PAGES = {
    "Greek Windows-1253 or ISO 8859-7": "cp1253",
    "Greek DOS (code page 737)": "cp737",
    "Shift JIS": "shift_jis",
    "GBK": "gbk",
    "Big5": "big5",
    "EUC-KR": "euc_kr",
    "UTF-8 that was converted twice": "utf-8",
}


def _undotted(text: str) -> Iterator[re.Match[str]]:
    for found in re.finditer(_LAMBDAS, text):
        if found["sign"] and not re.search(r"\w", found["dotted"] or ""):
            yield found


def respelled(excerpt: Excerpt, sign: str) -> Excerpt:
    """The text with `sign` for each λ that no variables and dot follow."""
    characters = list(excerpt.text)
    for found in _undotted(excerpt.text):
        characters[found.start()] = sign
    return excerpt.respelled("".join(characters))


def after_lone_binders(text: str) -> dict[int, str]:
    """In `λx y (x y)`, the name that could be a second variable or the start of the body."""
    found = (_SECOND.match(text, sign.end("sign")) for sign in _undotted(text))
    return {names.start(1): names[1] for names in found if names}


def between_lambdas(text: str) -> dict[int, str]:
    """In `λx y z λw. t`, the `y` and `z`: more variables, or the body if a λ needs no dot."""
    return {
        name.start(): name[0]
        for found in _CHAINED.finditer(text)
        for name in _NAME.finditer(text, *found.span(1))
    }


def refuse_de_bruijn(excerpt: Excerpt) -> None:
    for found in _undotted(excerpt.text):
        if re.match(
            rf"(?:[\s(.]|{_SIGN})*[0-9]+(?![^\Wλ])", excerpt.text[found.end("sign") :][:200]
        ):
            message = (
                "this λ has no variable; for de Bruijn indices, counted from 1, give --de-bruijn"
            )
            raise excerpt.error(message, found.start())


def letrec(excerpt: Excerpt) -> InputError | None:
    """The error for a text that could not be read, if it has this keyword of other languages."""
    found = re.search(r"(?<![^\Wλ])letrec\s+\w[\w' \t]*:?=(?!>)", excerpt.text)
    return found and excerpt.error("write `let rec`, in two words", found.start())


def misread_lambda(excerpt: Excerpt, offset: int) -> InputError | None:
    """The error for a line whose λ was saved in a code page that no file declares."""
    start = excerpt.text.rfind("\n", 0, offset) + 1
    line = excerpt.text[start:].partition("\n")[0]
    for name, encoding in _CODE_PAGES.items():
        sign = "λ".encode(encoding).decode("cp1252")
        if found := re.search(rf"(?<!\w){re.escape(sign)}[\w' ]+\.", line):
            message = f"`{sign}` is how λ looks if the file's encoding is {name}; save it as UTF-8"
            return excerpt.error(message, start + found.start())
    return None


def stray_dot(excerpt: Excerpt, offset: int) -> InputError:
    before, after = excerpt.text[:offset][-200:], excerpt.text[offset + 1 :]
    if not after.strip():
        return excerpt.error("a term ends with no full stop", offset)
    if found := re.search(r"[λ\\^]\s*([\w']+)\s*\.\s*([\w']+)\s*\Z", before):
        both = f"\\{found[1]} {found[2]}."
        return excerpt.error(f"binders joined by dots are not read: write `{both}`", offset)
    typed = excerpt.name.startswith("<") and not re.search(r"[λ\\]", excerpt.text)
    shell = " (a shell drops a backslash outside single quotes)"
    return excerpt.error("this dot follows no λ or `\\`" + shell * typed, offset)

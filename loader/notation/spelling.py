"""What a name is, and the many ways in which people spell the same symbol."""

import re
import unicodedata
from collections.abc import Iterable

from ..parsing.excerpt import Excerpt

_ACCENT = r"\u0300-\u036f"
WORD = rf"(?:[^\W\dλ](?:[^\Wλ]|['{_ACCENT}])*|[0-9]+)"
ANY_WORD = rf"(?:[^\Wλ](?:[^\Wλ]|['{_ACCENT}])*)"  # `2x` too, which is otherwise `2 x`
WORD_START, WORD_END = r"(?<![^\Wλ])", r"(?![^\Wλ]|')"
KEYWORDS = frozenset({"let", "in", "white", "black"})
STRING = r'"(?:[^"\\\n]|\\.)*"'
# For skipping: an unclosed string is skipped once, not tried again from every `"` in it.
ANY_STRING = STRING + "?"

NAME = re.compile(WORD)
CONSTANT = re.compile(r"[a-z][A-Za-z0-9_]*")  # as in rules
RULE_VARIABLE = re.compile(r"(?!_[0-9]+\Z)[A-Z_][A-Za-z0-9_]*")  # `_0` is a loose index
SCOPED_VARIABLE = re.compile(rf"(?!_[0-9]+\Z)(?=[A-Z_ΓΔΘΞΠΣΦΨΩ]){WORD}")  # `Γ` and `M'` too
LATEX_COMMAND = re.compile(r"(?:lambda|bullet|circ)(?![A-Za-z])")

_LOOK_ALIKES = str.maketrans(
    {
        alike: plain
        for plain, alikes in {
            "λ": "𝛌𝜆𝝀𝝺𝞴ƛ",
            "•": "●∙⚫⏺⬤",
            "∘": "○◦⚪◯°⚬",
            "*": "∗",
            "'": "′’ʹʼ",
            "-": "−",
            "→": "⟶⇾⭢➝",
            "=": "≔≝≜≡",
            "⟨": "\u2329\u3008",
            "⟩": "\u232a\u3009",
            "·": "⋅",
            "⊢": "├⊦",
            "\\": "＼∖",
            " ": "\u200b\u2060\ufeff\ufe0e\ufe0f",
        }.items()
        for alike in alikes
    }
)
IN_ASCII = str.maketrans(
    {"λ": "\\", "•": "*", "∘": "@", "→": "->", "↦": "->", "⇒": "=>", "⊢": "|-"}
    | {"⟨": "[", "⟩": "]", "·": ".", "□": "[]"}
)
_STYLED = re.compile("[\U0001d400-\U0001d7ffℎ]")  # 𝑥 and 𝐈, as copied from a PDF
_RESPELLED = re.compile(
    rf"""(?=["\\_^{{#%/$-]) (?:  # a quick test, which most characters fail
      (?P<string>{ANY_STRING})
    | (?P<lambda>\\lambda(?![A-Za-z]))
    | (?P<bullet>[_^]?\{{\\bullet\}} | [_^]?\\bullet(?![A-Za-z]))
    | (?P<circ>[_^]?\{{\\circ\}} | [_^]?\\circ(?![A-Za-z]))
    | (?P<comment>(?:(?<!\|)--(?!>)|[#%]|//).*)
    | (?P<layout>\\[,;:!] | \\left(?=[(\[]) | \\right(?=[)\]]) | ^\$+ | \$\$?$)
    )""",
    re.VERBOSE | re.MULTILINE,
)
_SYMBOLS = {"lambda": "λ", "bullet": "•", "circ": "∘", "comment": "", "layout": ""}


def plain_spelling(excerpt: Excerpt) -> Excerpt:
    """The text without comments, LaTeX and look-alikes, and with every offset unchanged."""
    text = excerpt.text
    if "\\lambda" in text:  # then `~` and `\ ` are LaTeX's spaces
        text = re.sub(r"~|\\(?= (?![\w' ]*\.))", " ", text)
    text = _RESPELLED.sub(_respell, text)
    if not text.isascii():
        pieces = re.split(f"({ANY_STRING})", text)
        pieces[::2] = map(_plain_characters, pieces[::2])
        text = "".join(pieces)
    return excerpt if text == excerpt.text else excerpt.respelled(text)


def _respell(found: re.Match[str]) -> str:
    return _SYMBOLS.get(found.lastgroup or "", found[0]).ljust(len(found[0]))


def _plain_characters(text: str) -> str:
    text = text.translate(_LOOK_ALIKES)
    return _STYLED.sub(lambda styled: unicodedata.normalize("NFKC", styled[0]), text)


def plain_symbol(symbol: str) -> str:
    return _plain_characters(symbol)


def canonical(name: str) -> str:
    """One spelling for `é`, whether it came as one character or as two."""
    return str(name if name.isascii() else unicodedata.normalize("NFC", name))


def is_name(text: str) -> bool:
    """Whether the text reads back as this very name."""
    if text in KEYWORDS or not NAME.fullmatch(text):
        return False
    return text.isascii() or canonical(_plain_characters(text)) == text


def is_numeral(name: str) -> bool:
    return name.isascii() and name.isdigit()


def symbol_pattern(symbol: str) -> str:
    """A keyword is not part of a longer word. A lone `μ` may be, as `λ` may."""
    if len(symbol) == 1 and not symbol.isascii():
        return re.escape(symbol)
    start, end = (character.isalnum() for character in (symbol[0], symbol[-1]))
    return WORD_START * start + re.escape(symbol) + WORD_END * end


def any_of(patterns: Iterable[str]) -> re.Pattern[str]:
    found = sorted(set(patterns), reverse=True)  # each before those that it starts with
    return re.compile("|".join(found) if found else "(?!)")

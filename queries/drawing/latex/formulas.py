"""Terms, types and names as LaTeX that pdflatex sets with no package and no macro."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Self

from ....loader.notation.declared.symbols import LATEX
from ..formulas import Formula, Token, lines, printable, shortened, wrapped

LINE = 100  # characters of a formula that a page holds
_ROWS_A_DISPLAY = 100  # amsmath holds a whole display in memory, twice
_SUBSCRIPTS = dict(zip("₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼ", "0123456789aeoxhklmnpstij", strict=True))
_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ", "0123456789n", strict=True))
_SYMBOLS = {
    **{symbol: latex for symbol, latex in LATEX.items() if not symbol.isascii()},
    **{g: rf"\mathrm{{{a}}}" for g, a in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)},
    **{"φ": r"\varphi", "ϕ": r"\phi", "ϵ": r"\epsilon", "ς": r"\varsigma", "ϑ": r"\vartheta"},
    **{"Υ": r"\Upsilon", "µ": r"\mu", "ℓ": r"\ell", "ℵ": r"\aleph"},
}
# Combining accents: for a letter of a word, and for a symbol.
_ACCENTS = {
    "\u0300": (r"\`", r"\grave"),
    "\u0301": (r"\'", r"\acute"),
    "\u0302": (r"\^", r"\hat"),
    "\u0303": (r"\~", r"\tilde"),
    "\u0304": (r"\=", r"\bar"),
    "\u0306": (r"\u", r"\breve"),
    "\u0307": (r"\.", r"\dot"),
    "\u0308": (r"\"", r"\ddot"),
    "\u030a": (r"\r", r"\mathring"),
    "\u030b": (r"\H", None),
    "\u030c": (r"\v", r"\check"),
    "\u0323": (r"\d", None),
    "\u0327": (r"\c", None),
}
_LETTERS = {"ß": "ss", "ø": "o", "Ø": "O", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE"}
_LETTERS |= {"ł": "l", "Ł": "L", "ı": "i"}
_CLUSTER = re.compile(".[\u0300-\u036f]*", re.DOTALL)
_ENDING = re.compile(f"(.+?)([0-9{''.join(_SUBSCRIPTS)}]*)('*)")
_FIXED = {"colon": " : ", "comma": ", ", "dot": r".\,", "apply": r"\,"}
_FIXED |= {"gap": r" \quad ", "space": r"\,", "turnstile": r" \vdash ", "end": "} "}
_SIGNS = {sign: _SYMBOLS[sign] + " " for sign in "≠≤≥∧▷∣…¬∃∅∈∪"}
_SIGNS |= {"*": r"\cdot ", "++": r"\mathbin{+\!\!+}"}
_RAISED_TWICE = re.compile(r"\^\{\^\{([^{}]*)\}\}")  # a mark, after a template's own ^
_NOT_ASCII = re.compile(r"[^\0-\x7f]")


@dataclass(frozen=True)
class Tex:
    """`marked` sets tokens as they are `contrasted`. `lowered` makes x1 into x₁."""

    marked: bool
    lowered: bool

    @classmethod
    def suiting(cls, *formulas: Formula) -> Self:
        """A sign goes unmarked where there is only one kind, and x1 stays as it is beside x₁."""
        tokens = {token for formula in formulas for token in formula}
        marked = any(token.ink and token.contrasted for token in tokens)
        return cls(marked, all(_SUBSCRIPTS.keys().isdisjoint(token.text) for token in tokens))

    def lines(self, formula: Formula, width: int = LINE) -> list[str]:
        return [
            self.line(row) for line in lines(formula) for row in wrapped(shortened(line), width)
        ]

    def rows(self, formula: Formula, start: str = "", width: int = LINE) -> list[str]:
        """For `aligned`. The lines after the first are indented."""
        first, *rest = self.lines(formula, width)
        return [f"{start}& {first}", *(rf"&\qquad {line}" for line in rest)]

    def formula(self, formula: Formula, width: int = LINE) -> str:
        """For math mode. A long one is broken over lines."""
        lines = self.lines(formula, width)
        return stacked(lines) if len(lines) > 1 else lines[0]

    def line(self, line: Sequence[Token]) -> str:
        text = _RAISED_TWICE.sub(r"^{\1}", "".join(map(self._token, line)))
        return text.replace(r"\vdash ^", r"\vdash^").strip()

    def _token(self, token: Token) -> str:
        if token.latex:
            return (self.marked and token.contrasted) or token.latex
        match token.kind:
            case "latex":
                ready = _NOT_ASCII.sub(lambda found: _symbol(found[0]), token.text)
                return ready + " " * ready[-1:].isalpha()
            case "script":
                return "^{" if token.text.startswith("^") else "_{"
            case "operator":
                return f" {_SIGNS.get(sign := token.text.strip(), sign)} "
            case "word":
                return rf"\mathsf{{{token.text}}}".replace("_", r"\_")
            case "name":
                return self._name(token.text)
            case "part":
                return rf"\pi_{{{token.text[1:]}}}"
            case "string":
                return verbatim(token.text)
            case "elided":
                return rf"\text{{{prose(token.text)}}}"
            case "other":
                known = {":": "{:}", "{": r"\{", "}": r"\}"} | {c: c for c in "()[]|,.-"} | _SIGNS
                return "".join(known.get(each) or verbatim(each) for each in token.text)
        return _FIXED[token.kind]

    def _name(self, name: str) -> str:
        if name.isascii() and name.lstrip("-").isdigit():
            return name
        stem, index, primes = (
            found.groups() if (found := _ENDING.fullmatch(name)) else (name, "", "")
        )
        plain = any(character.isascii() for character in index)
        if plain and (not self.lowered or stem.endswith("_")):
            stem, index = stem + index, ""
        low = "".join(_SUBSCRIPTS.get(character, character) for character in index)
        return _word(stem) + (f"_{{{low}}}" if low else "") + primes


def stacked(lines: Sequence[str], align: str = "l") -> str:
    """Lines of mathematics as one block. `{}` keeps a leading [ from being read as an option."""
    body = "\\\\\n    {}".join(lines)
    return rf"\begin{{array}}[b]{{@{{}}{align}@{{}}}}{body}\end{{array}}"


def aligned(rows: Sequence[str]) -> Iterator[str]:
    for start in range(0, len(rows), _ROWS_A_DISPLAY):
        yield r"\begin{align*}"
        yield " \\\\\n".join(f"  {row}" for row in rows[start : start + _ROWS_A_DISPLAY])
        yield r"\end{align*}"


def _word(word: str) -> str:
    if len(word) == 1 and word.isascii() and word.isalpha():
        return word
    clusters = [found[0] for found in _CLUSTER.finditer(word)]
    parts = []
    for in_text, run in groupby(clusters, key=lambda cluster: _letter(cluster) is not None):
        if not in_text:
            parts += map(_symbol, run)
        elif (letters := "".join(_letter(cluster) or "" for cluster in run)).isalnum():
            parts.append(rf"\mathit{{{letters}}}")
        else:
            parts.append(rf"\textit{{{letters}}}")
    # One group, so that a subscript or a prime after it never doubles one in it.
    return parts[0] if len(parts) == 1 else f"{{{''.join(parts)}}}"


def _letter(cluster: str) -> str | None:
    """A Latin letter with its accents, a digit or an underscore, for text mode."""
    base, *accents = unicodedata.normalize("NFD", cluster)
    if base == "_" and not accents:
        return r"\_"
    if not (base in _LETTERS or (base.isascii() and base.isalnum())) or len(accents) > 1:
        return None
    text = rf"{{\{_LETTERS[base]}}}" if base in _LETTERS else base
    if accents:
        return f"{_ACCENTS[accents[0]][0]}{{{text}}}" if accents[0] in _ACCENTS else None
    return text


def _symbol(cluster: str) -> str:
    if cluster == "'":
        return "{}'"
    for sign, scripts in (("_", _SUBSCRIPTS), ("^", _SUPERSCRIPTS)):
        if cluster in scripts:
            return f"{{}}{sign}{{{scripts[cluster]}}}"
    base, *accents = unicodedata.normalize("NFD", cluster)
    text = base if base.isascii() and base.isalnum() else _SYMBOLS.get(base)
    commands = [_ACCENTS.get(accent, (None, None))[1] for accent in accents]
    if text is None or None in commands:
        return rf"\text{{{_code_points(cluster)}}}"
    for command in commands:
        text = f"{command}{{{text}}}"
    return f"{{{text}}}"


def _code_points(cluster: str) -> str:
    """What the stock fonts lack still compiles, and stays apart from every other name."""
    return "".join(rf"{{\scriptsize[U+{ord(character):04X}]}}" for character in cluster)


def _text(text: str) -> str:
    parts = []
    for found in _CLUSTER.finditer(text):
        cluster = found[0]
        if cluster.isascii():
            special = cluster in '\\{}$&#^_%~<>|"`'
            parts.append(rf"\texttt{{\char{ord(cluster)}}}" if special else cluster)
        else:
            parts.append(_letter(cluster) or f"${_symbol(cluster)}$")
    return "".join(parts)


def prose(text: str) -> str:
    """For text mode. A flag keeps both its hyphens."""
    return _text(text).replace("--", "-{}-")


def verbatim(text: str) -> str:
    return rf"\texttt{{{prose(printable(text))}}}"

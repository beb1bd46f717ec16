"""The printer's output as tokens, so that every format has its names and its brackets."""

import math
import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby
from typing import TypeAlias

from ...loader.notation.spelling import ANY_STRING, STRING, WORD

_TOKEN = re.compile(
    rf"""(?P<string>{STRING})
    | (?P<lambda>λ[∘•]?)
    | (?P<arrow>\ →(?:[∘•]|\?[0-9]+)\ )
    | (?P<apply>\ [∘•]\ )
    | (?P<turnstile>\ ?⊢(?:\^(?:[0-9]+|k))?\ )
    | (?P<equals>\ =\ )
    | (?P<colon>\ :\ )
    | (?P<comma>,\ )
    | (?P<dot>\.\ )
    | (?P<hole>⟨·⟩)
    | (?P<name>{WORD})
    | (?P<space>\ )
    | (?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
# To break a line after a token.
_RELUCTANCE = {"turnstile": 0, "colon": 0, "comma": 1, "dot": 1, "apply": 1, "arrow": 2, "space": 4}
_DEEP = 4  # open brackets, beyond which one place to break is as bad as another
_IN_ASCII = re.compile(rf"{ANY_STRING}|[\\@*]")
# No format can hold these as they are.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Token:
    """`kind` is a group of `_TOKEN`, or else "elided", "part", "gap" or "break".

    A "space" is between binders.
    """

    kind: str
    text: str

    @property
    def white(self) -> bool:
        return self.kind in ("lambda", "arrow", "apply") and "∘" in self.text

    @property
    def colour_variable(self) -> str:
        """The number of an arrow's, in a principal typing."""
        return self.text.strip().partition("?")[2] if self.kind == "arrow" else ""


Formula: TypeAlias = tuple[Token, ...]
GAP, BREAK = Token("gap", "    "), Token("break", "")  # between two formulas, and two lines


def joined(formulas: Iterable[Sequence[Token]], between: Token) -> Formula:
    return tuple(token for formula in formulas for token in (between, *formula))[1:]


def lines(formula: Formula) -> list[Formula]:
    runs = groupby(formula, key=lambda token: token.kind == "break")
    return [tuple(line) for broken, line in runs if not broken] or [()]


def width(formula: Formula) -> int:
    return max(sum(len(token.text) for token in line) for line in lines(formula))


def lowered(name: str) -> str:
    return name.translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def as_written(written: str | None) -> str | None:
    """A term as the user gave it, whose names say more than their definitions, in Greek."""
    if not written or "\\lambda" in written:
        return None
    symbols = {"\\": "λ", "@": "∘", "*": "•"}
    one_line = re.sub(r"\s*\n\s*", " ", written.strip())
    return _IN_ASCII.sub(lambda found: symbols.get(found[0], found[0]), one_line)


def tokens(text: str, longest: int = 1500) -> Formula:
    """The tokens of a term, type or judgement. Beyond `longest` characters, the middle goes."""
    if len(text) <= longest:
        return tuple(_scan(text))
    head, tail = text[: longest * 3 // 5], text[-(longest // 4) :]
    tail = tail[max(tail.find("("), 0) :]  # not in the middle of a name, or of some binders
    gap = Token("elided", f" … {len(text) - len(head) - len(tail):,} characters … ")
    return (*_scan(head), gap, *_scan(tail))


def _scan(text: str) -> Iterator[Token]:
    binding = False
    for found in _TOKEN.finditer(printable(text)):
        kind = found.lastgroup or "other"
        binding = kind == "lambda" or (binding and kind != "dot")
        yield Token("apply" if kind == "space" and not binding else kind, found[0])


def wrapped(formula: Sequence[Token], width: int) -> list[Formula]:
    """Lines of about `width` characters at most, broken where the fewest brackets are open."""
    ends = list(accumulate(len(token.text) for token in formula))
    depths = list(accumulate((t.text in ("(", "[")) - (t.text in (")", "]")) for t in formula))
    costs = [
        _RELUCTANCE.get(token.kind, 0) + min(depth, _DEEP)
        for token, depth in zip(formula, depths, strict=True)
    ]
    lines: list[Formula] = []
    first, used = 0, 0
    while first < len(formula) - 1 and ends[-1] - used > width:
        even = (ends[-1] - used) / math.ceil((ends[-1] - used) / width)
        fitting = range(first, max(bisect_right(ends, used + width), first + 1))
        choices = [
            (costs[n] + abs(ends[n] - used - even) * 8 / width, n)
            for n in fitting
            if formula[n].kind in _RELUCTANCE and ends[n] - used > width / 3
        ]
        last = min(choices)[1] if choices else fitting[-1]
        lines.append(tuple(formula[first : last + 1]))
        first, used = last + 1, ends[last]
    return [*lines, tuple(formula[first:])]

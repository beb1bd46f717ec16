"""Formulas on a page: how wide they are, where they break, and what is left out of long ones."""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby

from ...loader.notation.printing.tokens import (
    COLON,
    COMMA,
    DOT,
    Formula,
    Token,
    joined,
    name,
    operator,
    printed,
    text_of,
)

__all__ = ["COLON", "COMMA", "DOT", "Formula", "Token"]
__all__ += ["joined", "name", "operator", "printed", "text_of"]

# Pictures have more kinds than the printer: these two, "elided", and "part" for a proof's name.
GAP, BREAK = Token("gap", "    "), Token("break", "")  # between two formulas, and two lines
_NESTING = re.compile(r"(\{|\\(?:left|begin)\b)|(\}|\\(?:right|end)\b)|\\.")
# To break a line after a token.
_RELUCTANCE = {
    "turnstile": 0,
    "colon": 0,
    "comma": 1,
    "dot": 1,
    "apply": 1,
    "mapping": 2,
    "space": 4,
}
_RELUCTANCE |= {"operator": 0, "latex": 1, "end": 0}
_DEEP = 4  # open brackets, beyond which one place to break is as bad as another
# No format can hold these as they are.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def _width(token: Token) -> int:
    if token.kind == "latex":
        return len(re.sub(r"\\(?:math|text)\w+|[{}^_ ]|(\\)\w+", r"\1", token.text))
    return len(token.text)


def _nesting(token: Token) -> int:
    """The groups that it opens, less those that it closes. No line may end inside one."""
    if token.kind == "latex":
        return sum(bool(opens) - bool(closes) for opens, closes in _NESTING.findall(token.text))
    return (token.kind == "script") - (token.kind == "end")


def lines(formula: Formula) -> list[Formula]:
    runs = groupby(formula, key=lambda token: token.kind == "break")
    return [tuple(line) for broken, line in runs if not broken] or [()]


def width(formula: Formula) -> int:
    return max(sum(map(_width, line)) for line in lines(formula))


def is_italic(token: Token) -> bool:
    return token.kind == "name" and not token.text.lstrip("-").isdigit()


def lowered(text: str) -> str:
    return text.translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def shortened(formula: Formula, longest: int = 1500) -> Formula:
    """Beyond `longest` characters, the middle goes."""
    if (whole := sum(map(_width, formula))) <= longest:
        return formula
    head, tail = _within(formula, longest * 3 // 5), _within(formula[::-1], longest // 4)[::-1]
    if any(token.kind == "latex" for token in formula):
        return (*head, Token("elided", " … "), *tail)
    cut, room = formula[len(head)], longest * 3 // 5 - width(head)
    if room and not _nesting(cut):
        head += (Token("name" if cut.kind == "name" else "other", cut.text[:room]),)
    # Not in the middle of some binders.
    groups = accumulate(map(_nesting, tail))
    starts = (n for n, inside in enumerate(groups) if tail[n].text == "(" and not inside)
    tail = tail[next(starts, 0) :]
    return (*head, Token("elided", f" … {whole - width(head + tail):,} characters … "), *tail)


def _within(formula: Formula, room: int) -> Formula:
    """The longest start that fits, and leaves no group open."""
    fitting = formula[: bisect_right(list(accumulate(map(_width, formula))), room)]
    depths = accumulate(map(_nesting, fitting), initial=0)
    return fitting[: max(number for number, depth in enumerate(depths) if not depth)]


def _reluctances(formula: Sequence[Token]) -> Iterator[int]:
    binding, depth = False, 0  # a binder stays on one line, up to its dot
    for token in formula:
        binding = token.kind == "binder" or (binding and token.kind != "dot")
        depth += (token.text in ("(", "[")) - (token.text in (")", "]") and token.kind != "end")
        kind = "space" if binding and token.text == " " else token.kind
        yield _RELUCTANCE.get(kind, 0) + min(depth, _DEEP)


def wrapped(formula: Sequence[Token], width: int) -> list[Formula]:
    """Lines of about `width` characters at most, broken where the fewest brackets are open."""
    ends, costs = list(accumulate(map(_width, formula))), list(_reluctances(formula))
    groups = accumulate(map(_nesting, formula))
    closed = [n for n, inside in enumerate(groups) if not inside or n == len(formula) - 1]
    lines: list[Formula] = []
    first, used = 0, 0
    while first < len(formula) - 1 and ends[-1] - used > width:
        even = (ends[-1] - used) / math.ceil((ends[-1] - used) / width)
        start, end = bisect_left(closed, first), bisect_right(ends, used + width)
        fitting = closed[start : max(bisect_left(closed, end), start + 1)]
        choices = [
            (costs[n] + abs(ends[n] - used - even) * 8 / width, n)
            for n in fitting
            if formula[n].kind in _RELUCTANCE and ends[n] - used > width / 3
        ]
        last = min(choices)[1] if choices else fitting[-1]
        lines.append(tuple(formula[first : last + 1]))
        first, used = last + 1, ends[last]
    return [*lines, tuple(formula[first:])] if formula[first:] or not lines else lines

"""The printer's output as tokens, so that every format has its names and its brackets."""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby
from typing import TypeAlias

from ...loader.notation.spelling import ANY_STRING, STRING, WORD

_COLOUR = rf"[∘•]|<{WORD}>"
_TOKEN = re.compile(
    rf"""(?P<string>{STRING})
    | (?P<latex>\ue000[^\ue001]*\ue001)
    | (?P<lambda>λ(?:{_COLOUR})?)
    | (?P<arrow>\ →(?:{_COLOUR}|\?[0-9]+)\ )
    | (?P<apply>\ (?:{_COLOUR})\ )
    | (?P<turnstile>\ ?⊢\ ?)
    | (?P<operator>\ (?:[-+*=≠<>≤≥∧▷∣]|\+\+|::=)\ )
    | (?P<colon>\ :\ )
    | (?P<comma>,\ )
    | (?P<dot>\.\ )
    | (?P<hole>⟨·⟩)
    | (?P<script>(?<=[^\s(\[])\^ | (?<=[^\w\s(\[,|:.^¬\ue001])_(?=[\w(])
        | (?<=\ [→↦⇓⇑⊑])(?=[a-zβη]))  # the h of →h is lowered too
    | (?P<word>[a-z][A-Za-z0-9_]*(?=\())
    | (?P<name>{WORD})
    | (?P<space>\ )
    | (?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
_READY = "\ue000"  # opens LaTeX that the printer has made from a user's notation
_ENDS_IN_SCRIPT = re.compile(r"(.*)(?<!\\)([_^])\s*\ue001")
_NESTING = re.compile(r"(\{|\\(?:left|begin)\b)|(\}|\\(?:right|end)\b)|\\.")
# To break a line after a token.
_RELUCTANCE = {"turnstile": 0, "colon": 0, "comma": 1, "dot": 1, "apply": 1, "arrow": 2, "space": 4}
_RELUCTANCE |= {"operator": 0, "latex": 1, "end": 0}
_DEEP = 4  # open brackets, beyond which one place to break is as bad as another
_IN_ASCII = re.compile(rf"{ANY_STRING}|[\\@*]")
# No format can hold these as they are.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Token:
    """`kind` is a group of `_TOKEN`, or else "elided", "part", "gap", "break" or "end".

    A "space" is between binders. A "script" raises or lowers what follows it, up to its "end".
    """

    kind: str
    text: str

    @property
    def white(self) -> bool:
        return self.kind in ("lambda", "arrow", "apply") and "∘" in self.text

    @property
    def colour(self) -> str:
        """The name of one that is neither black nor white, or a principal typing's `?1`."""
        found = self.kind in ("lambda", "arrow", "apply") and re.search(r"<(.*)>|\?\d+", self.text)
        return (found[1] or found[0]) if found else ""

    @property
    def width(self) -> int:
        if self.kind == "latex":
            return len(re.sub(r"\\(?:math|text)\w+|[{}^_ ]|(\\)\w+", r"\1", self.text[1:-1]))
        return len(self.text)

    @property
    def nesting(self) -> int:
        """The groups that it opens, less those that it closes. No line may end inside one."""
        if self.kind == "latex":
            return sum(bool(opens) - bool(closes) for opens, closes in _NESTING.findall(self.text))
        return (self.kind == "script") - (self.kind == "end")


Formula: TypeAlias = tuple[Token, ...]
COMMA, _OPEN = Token("comma", ", "), Token("other", "(")
GAP, BREAK = Token("gap", "    "), Token("break", "")  # between two formulas, and two lines


def joined(formulas: Iterable[Sequence[Token]], between: Token) -> Formula:
    return tuple(token for formula in formulas for token in (between, *formula))[1:]


def lines(formula: Formula) -> list[Formula]:
    runs = groupby(formula, key=lambda token: token.kind == "break")
    return [tuple(line) for broken, line in runs if not broken] or [()]


def width(formula: Formula) -> int:
    return max(sum(token.width for token in line) for line in lines(formula))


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
        return _scan(text)
    if _READY in text:  # which is longer than it looks, and is cut only between its tokens
        if width(formula := _scan(text)) <= longest:
            return formula
        head, tail = _within(formula, longest * 3 // 5), _within(formula[::-1], longest // 4)[::-1]
        return (*head, Token("elided", " … "), *tail)
    head, tail = text[: longest * 3 // 5], text[-(longest // 4) :]
    tail = tail[max(tail.find("("), 0) :]  # not in the middle of a name, or of some binders
    gap = Token("elided", f" … {len(text) - len(head) - len(tail):,} characters … ")
    return (*_scan(head), gap, *_scan(tail))


def _within(formula: Formula, room: int) -> Formula:
    """The longest start that fits, and leaves no group open."""
    fitting = formula[: bisect_right(list(accumulate(token.width for token in formula)), room)]
    depths = accumulate((token.nesting for token in fitting), initial=0)
    return fitting[: max(number for number, depth in enumerate(depths) if not depth)]


def _scan(text: str) -> Formula:
    formula = list(_scripted(tuple(_lexed(text))))
    for at in reversed(range(1, len(formula))):  # a space after ⊢^1 applies nothing
        if formula[at - 1].kind == "end" and formula[at].text == " ":
            formula[at - 1 : at + 1] = [Token("end", f"{formula[at - 1].text} ")]
    return tuple(formula)


def _lexed(text: str) -> Iterator[Token]:
    binding = False
    for found in _TOKEN.finditer(printable(text)):
        kind, text = found.lastgroup or "other", found[0]
        binding = kind == "lambda" or text.startswith(rf"{_READY}\lambda") or binding
        binding = binding and kind != "dot" and not (kind == "latex" and "." in text)
        if script := kind == "latex" and _ENDS_IN_SCRIPT.fullmatch(text):
            yield from (Token(kind, f"{script[1]}\ue001"), Token("script", script[2]))
        else:
            yield Token("apply" if kind == "space" and not binding else kind, text)


def _scripted(formula: Formula) -> Iterator[Token]:
    """A script is the next name with its arguments, or all that is in the brackets that follow."""
    at = 0
    while at < len(formula):
        token, at = formula[at], at + 1
        if token.kind != "script":
            yield token
            continue
        inside = _argument(formula, at)
        at += len(inside)
        if not inside:
            yield replace(token, kind="other")
        elif (inside[0].text, inside[-1].text) == ("(", ")"):
            yield Token("script", f"{token.text}(")
            yield from (*_scripted(inside[1:-1]), Token("end", ")"))
        else:
            yield from (token, *_scripted(inside), Token("end", ""))


def _argument(formula: Formula, start: int) -> Formula:
    depth = 0
    for end in range(start, len(formula)):
        token = formula[end]
        depth += (token.text in ("(", "[")) - (token.text in (")", "]"))
        depth += token.nesting if token.kind == "latex" else 0
        applied = token.kind in ("word", "latex") and formula[end + 1 : end + 2] == (_OPEN,)
        if depth <= 0 and not applied:
            return formula[start : end + 1] if not depth else ()
    return ()


def wrapped(formula: Sequence[Token], width: int) -> list[Formula]:
    """Lines of about `width` characters at most, broken where the fewest brackets are open."""
    ends = list(accumulate(token.width for token in formula))
    depths = list(accumulate((t.text in ("(", "[")) - (t.text in (")", "]")) for t in formula))
    costs = [
        _RELUCTANCE.get(token.kind, 0) + min(depth, _DEEP)
        for token, depth in zip(formula, depths, strict=True)
    ]
    groups = accumulate(token.nesting for token in formula)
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

"""Figures as text, with bars. No line is blank: in a script, a blank line ends the output."""

import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from ..formulas import GAP, Formula, Token, lines, lowered, printable, shortened, wrapped
from ..style import Style, counted
from .figure import Block, Display, Figure, Grammar, Heading, Remark, Rows, Rules, Run, Theorem
from .parts import Extent, Parts, Room, placed

_ROOM = Room(width=100, line=84, flush=False)
_BETWEEN = 6  # columns between two figures in a row
_CASES = 64  # columns of a grammar's right side


@dataclass(frozen=True)
class _Box:
    lines: list[str]  # from the bottom up
    extent: Extent


def sheet(blocks: Iterable[Block], style: Style) -> Iterator[str]:
    parts = Parts(_ROOM)
    for before, block in pairwise(["", *blocks]):
        if isinstance(block, Display):
            yield from _display(block, parts, style)
        elif isinstance(block, Heading):
            yield f"{printable(block.text)}:"
        elif isinstance(block, Rows):
            yield from (line for each in block.formulas for line in _hanging("  ", each, style))
        elif isinstance(block, Run):
            yield from _run(block, style)
        elif isinstance(block, Grammar):
            yield from _grammar(block, style)
        elif isinstance(block, Rules):
            apart = [style.words("·")] * isinstance(before, Rules | Grammar)
            yield from _boxed(block, style) if block.form else apart
            yield from _display(Display(block.figures), parts, style)
        elif isinstance(block, Theorem):
            yield from _theorem(block, style)
        else:
            words = block.text if isinstance(block, Remark) else block
            yield from textwrap.wrap(printable(words), _ROOM.width, break_on_hyphens=False)


def _grammar(grammar: Grammar, style: Style) -> Iterator[str]:
    bar, rows = "|" if style.ascii else "∣", list[tuple[str, str, str]]()
    for each in grammar.productions:
        first, *rest = [
            f" {bar} ".join(_text(case, style) for case in row) for row in each.rows(_CASES)
        ] or [""]
        rows.append((_text(each.letters, style), first and f"::= {first}", each.about))
        rows += [("", f"  {bar} {row}", "") for row in rest]
    left, middle = (max(_columns(row[at]) for row in rows) for at in (0, 1))
    for letters, cases, about in rows:
        before, after = " " * (left - _columns(letters)), " " * (middle - _columns(cases))
        yield f"  {before}{letters} {cases}{after}    {printable(about)}".rstrip()


def _boxed(rules: Rules, style: Style) -> Iterator[str]:
    form, corners = _text(rules.form, style), "++++" if style.ascii else "┌┐└┘"
    side, edge = style.words("│"), style.words("─") * (_columns(form) + 2)
    yield edge.join(corners[:2])
    yield f"{side} {form} {side}  {printable(rules.about)}".rstrip()
    yield edge.join(corners[2:])


def _theorem(theorem: Theorem, style: Style) -> Iterator[str]:
    """A line ends only between two parts of the sentence."""
    line = f"Theorem ({theorem.name}). "
    for part in theorem.sentence:
        text = part if isinstance(part, str) else _text(part, style)
        if not isinstance(part, str) and _columns(line + text) > _ROOM.width:
            yield line.rstrip()
            line = "    "
        line += text
    yield line


def _hanging(start: str, formula: Formula, style: Style) -> list[str]:
    first, *rest = (_text(line, style) for line in wrapped(shortened(formula), _ROOM.line))
    return [start + first, *(" " * (len(start) + 4) + line for line in rest)]


def _run(run: Run, style: Style) -> Iterator[str]:
    arrow, dots = style.words("→"), style.words("…")
    yield from _hanging("  ", run.start, style)
    for step in run.steps:
        if isinstance(step, int):
            yield f"  {dots} {counted(step, 'more step')}"
        else:
            label = step.label and f"[{step.label}] "
            yield from _hanging(f"  {arrow} {label}", step.formula, style)
    yield from _hanging(f"  {arrow}* ", run.result, style) if run.result else ()
    yield from [f"  {dots}"] * (not run.finished)
    yield printable(run.outcome)


def _display(display: Display, parts: Parts, style: Style) -> Iterator[str]:
    rows: list[list[_Box]] = []
    for figure in display.figures:
        box = _box(parts.fit(figure)[0], style)
        if rows and sum(b.extent.width + _BETWEEN for b in rows[-1]) + box.extent.width <= 100:
            rows[-1].append(box)
        else:
            rows.append([box])
    for number, row in enumerate(rows):
        yield from [style.words("·")] * bool(number)  # in place of a blank line
        yield from (f"  {line}".rstrip() for line in reversed(_beside(row, _BETWEEN)))
    for name, part in parts.named():
        yield f"where {_text(name, style)} is"
        yield from (f"  {line}".rstrip() for line in reversed(_box(part, style).lines))
    for number, definition in enumerate(display.legend):
        yield from _hanging(f"{'' if number else 'where':6}", definition, style)


def _box(figure: Figure, style: Style) -> _Box:
    written = [_text(line, style) for line in reversed(lines(figure.conclusion))]
    wide = max(map(_columns, written))
    if figure.rule is None:
        return _Box([" " * ((wide - _columns(w)) // 2) + w for w in written], Extent(wide, 0, wide))
    conditions = ", ".join(_text(condition, style) for condition in figure.conditions)
    label = "".join(f" {text}" for text in (figure.rule, conditions and f"({conditions})") if text)
    above = [_box(premise, style) for premise in figure.premises]
    at = placed([box.extent for box in above], wide, _columns(label))
    return _Box(
        [
            *(" " * at.extent.left + line for line in written),
            " " * at.bar + style.words("─") * at.length + label,
            *(" " * at.premises + line for line in _beside(above, len(GAP.text))),
        ],
        at.extent,
    )


def _beside(boxes: Sequence[_Box], gap: int) -> list[str]:
    return [
        (" " * gap)
        .join(
            line + " " * (box.extent.width - _columns(line))
            for line, box in zip(level, boxes, strict=True)
        )
        .rstrip()
        for level in zip_longest(*(box.lines for box in boxes), fillvalue="")
    ]


def _columns(text: str) -> int:
    """On a terminal, an accent takes no column and an ideograph two."""
    return sum(
        0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF")
        for c in text
    )


def _text(formula: Formula | Sequence[Token], style: Style) -> str:
    return "".join(_token(token, style) for token in formula).strip()


def _token(token: Token, style: Style) -> str:
    if token.kind == "part":
        return f"pi{token.text[1:]}" if style.ascii else lowered(token.text)
    return style.words(token.text) if token.kind == "elided" else printable(token.text)

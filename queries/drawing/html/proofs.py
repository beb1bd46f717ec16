"""A document in HTML. Figures are trees with bars, or outlines; a conclusion folds its premises."""

from collections.abc import Iterable, Iterator

from ..figures.figure import (
    MOST_ROWS,
    Block,
    Display,
    Figure,
    Grammar,
    Heading,
    Remark,
    Rows,
    Rules,
    Run,
    Step,
    Theorem,
    left_out,
)
from ..figures.parts import Parts, Room
from ..formulas import Formula
from ..style import abridged, counted
from .markup import formula, paragraph, set_formula, table, text
from .systems import boxed, grammar, theorem

_ROOM = Room(width=170, line=150, flush=True)
_DEEPEST = 100  # levels of an outline; browsers flatten what is nested beyond 512 elements


def sheet(blocks: Iterable[Block], outline: bool) -> Iterator[str]:
    for number, block in enumerate(blocks):
        if isinstance(block, Display):
            yield display(block, outline)
        elif isinstance(block, Heading):
            yield f'<div class="ck-heading">{text(block.text)}</div>'
        elif isinstance(block, Remark):
            yield paragraph(block.text)
        elif isinstance(block, Rows):
            yield table((), [(_row(each, block),) for each in abridged(block.formulas, MOST_ROWS)])
        elif isinstance(block, Run):
            yield run(block)
        elif isinstance(block, Grammar):
            yield grammar(block)
        elif isinstance(block, Rules):
            yield boxed(block) + display(Display(block.figures), outline)
        elif isinstance(block, Theorem):
            yield theorem(block)
        else:
            yield paragraph(block, "" if number else "title")


def _row(row: Formula | int, rows: Rows) -> str:
    return text(f"⋮ {counted(row, f'more {rows.noun}')}") if isinstance(row, int) else formula(row)


def run(shown: Run) -> str:
    rows = [("", formula(shown.start))]
    for step in shown.steps:
        if isinstance(step, int):
            rows.append(("⋮", f'<span class="ck-faint">{counted(step, "more step")}</span>'))
        else:
            rows.append((arrow(step), formula(step.formula, 400)))
    rows += [("→*", formula(shown.result))] if shown.result else []
    rows += [("⋮", "")] * (not shown.finished)
    return f'<div class="ck-run">{table((), rows)}{paragraph(shown.outcome, "outcome")}</div>'


def arrow(step: Step) -> str:
    look = "interaction" if step.costly else "faint"
    return f'<span class="ck-step ck-{look}">{text(f"{step.label} →".strip())}</span>'


def display(shown: Display, outline: bool) -> str:
    parts = Parts(_ROOM)
    figures = shown.figures if outline else [parts.fit(figure)[0] for figure in shown.figures]
    rows = ["".join(map(_inference, figures))]
    rows += [_part(name, part) for name, part in parts.named()]
    shape = "ck-outline" if outline else "ck-tree"
    markup = [f'<div class="ck-scroll {shape}"><div>{row}</div></div>' for row in rows]
    if shown.legend:
        definitions = "".join(f"<div>{set_formula(each)}</div>" for each in shown.legend)
        markup.append(f'<div class="ck-legend"><span>where</span><div>{definitions}</div></div>')
    return "\n".join(markup)


def _part(name: Formula, part: Figure) -> str:
    return f'<div class="ck-part"><span>{set_formula(name)} =</span>{_inference(part)}</div>'


def _inference(figure: Figure, depth: int = 0) -> str:
    line = set_formula(figure.conclusion)
    if figure.rule is None:
        return f'<div class="ck-given">{line}</div>'
    conditions = ", ".join(map(set_formula, figure.conditions))
    name = f'<span class="ck-rule">{text(figure.rule)}</span>'
    label = f'<div class="ck-label">{name}{conditions and f" ({conditions})"}</div>'
    if not figure.premises:
        return f'<div class="ck-proof"><div class="ck-line">{line}</div>{label}</div>'
    premises = figure.premises if depth < _DEEPEST else left_out(len(figure.premises))
    above = "".join([_inference(premise, depth + 1) for premise in premises])
    # The premises follow the <details> and are not in it, so that a tree can put them above it.
    fold = f'<details open><summary class="ck-line">{line}</summary></details>'
    return f'<div class="ck-proof">{fold}{label}<div class="ck-above">{above}</div></div>\n'

"""A reduction in HTML and LaTeX, a step a row."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ....kb import KnowledgeBase
from ....loader import Printer
from ...drawing import views
from ...drawing.html.markup import formula, paragraph, table
from ...drawing.latex.formulas import Tex, aligned, prose
from ...drawing.style import Style, abridged, counted
from . import text
from .question import Reduction

_STEP_WIDTH = 80


def outcome(result: Reduction) -> str:
    lines = text.text(replace(result, trace=None), Style(result.names, longest=200))
    if result.results or result.stuck is not None:
        return " ".join(line.strip() + ";" * line.startswith(" ") for line in lines).rstrip(";")
    return next(islice(lines, result.result is not None, None))


@views.html.register
def _html(result: Reduction, _: KnowledgeBase) -> Iterator[str]:
    yield run(result)


def run(reduction: Reduction, most: int = 200) -> str:
    """A reduction, a step a row, and how it ends."""
    printer = Printer(names=reduction.names)
    rows = [("", formula(printer.term(reduction.term)))]
    for step in abridged(reduction.trace or (), most):
        if isinstance(step, int):
            rows.append(("⋮", f'<span class="ck-faint">{counted(step, "more step")}</span>'))
        else:
            rows.append((step_kind(step.cost), formula(printer.term(step.term), 400)))
    if reduction.status != "normal":
        rows.append(("⋮", ""))
    elif reduction.trace is None and reduction.result is not None:
        rows.append(("→*", formula(printer.term(reduction.result))))
    ending = paragraph(outcome(reduction), "outcome")
    return f'<div class="ck-run">{table((), rows)}{ending}</div>'


def step_kind(cost: int) -> str:
    if not cost:
        return '<span class="ck-step ck-faint">silent →</span>'
    weight = f" ×{cost}" if cost > 1 else ""
    return f'<span class="ck-step ck-interaction">interaction{weight} →</span>'


@views.latex.register
def _latex(result: Reduction, printer: Printer) -> Iterator[str]:
    start = printer.term(result.term)
    tex = Tex.suiting(start)
    rows = step_rows(tex, None, start)
    for step in abridged(result.trace or (), 200):
        if isinstance(step, int):
            rows.append(rf"\vdots\;& \quad\text{{{counted(step, 'more step')}}}")
        else:
            rows += step_rows(tex, step.cost, printer.term(step.term))
    if result.status != "normal":
        rows.append(r"\vdots\;&")
    elif result.trace is None and result.result is not None:
        rows.append(rf"\to^{{*}}\;& {tex.formula(printer.term(result.result), _STEP_WIDTH)}")
    yield from aligned(rows)
    yield prose(outcome(result))


def step_rows(tex: Tex, cost: int | None, printed: str, note: str = "") -> list[str]:
    """A term after its arrow: τ for a silent step, and both colours for an interaction."""
    weight = f"^{{{cost}}}" if cost and cost > 1 else ""
    arrow = "" if cost is None else rf"\to_{{\circ\bullet}}{weight}" if cost else r"\to_{\tau}"
    first, *rest = tex.lines(printed, _STEP_WIDTH - 20 * bool(note))
    return [rf"{arrow}\;& {first}{note}", *(rf"&\qquad {line}" for line in rest)]

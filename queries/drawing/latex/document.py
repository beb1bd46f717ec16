"""Results as a LaTeX document, whose body can be pasted into a paper: it defines no macro."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from ....loader import Judgement, Printer
from ...questions.derive.question import Derived
from ...questions.typings.question import Interpretation
from ...questions.reduce.question import Reduction
from ...questions.repaint.question import Repainting
from ...result import Result
from ..style import Style, counted
from .. import abridging as captions
from .proofs import Proofs
from .formulas import Tex, prose

_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,margin=2cm]{geometry}
% To paste the body into a paper, load these three packages there.
\usepackage{amsmath,graphicx,bussproofs}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\pagestyle{empty}
\begin{document}
"""
_ROWS_A_DISPLAY = 100  # amsmath holds a whole display in memory, twice
_STEP_WIDTH = 80
_MOST_DERIVATIONS = 12  # of a trace


def document(results: Iterable[Result]) -> str:
    lines = [_PREAMBLE]
    for result in results:
        lines += BODIES[type(result)](result, Printer(names=result.names))
        lines += map(prose, Style(result.names).shortcuts(result.shortcuts_off))
        lines.append("")
    return "\n".join([*lines, r"\end{document}"])


def _aligned(rows: Sequence[str]) -> Iterator[str]:
    for start in range(0, len(rows), _ROWS_A_DISPLAY):
        yield r"\begin{align*}"
        yield " \\\\\n".join(f"  {row}" for row in rows[start : start + _ROWS_A_DISPLAY])
        yield r"\end{align*}"


def _step_rows(tex: Tex, cost: int | None, printed: str, note: str = "") -> list[str]:
    """A term after its arrow: τ for a silent step, and both colours for an interaction."""
    weight = f"^{{{cost}}}" if cost and cost > 1 else ""
    arrow = "" if cost is None else rf"\to_{{\circ\bullet}}{weight}" if cost else r"\to_{\tau}"
    first, *rest = tex.lines(printed, _STEP_WIDTH - 20 * bool(note))
    return [rf"{arrow}\;& {first}{note}", *(rf"&\qquad {line}" for line in rest)]


def _reduction(result: Reduction, printer: Printer) -> Iterator[str]:
    start = printer.term(result.term)
    tex = Tex.suiting(start)
    rows = _step_rows(tex, None, start)
    for step in captions.abridged(result.trace or (), 200):
        if isinstance(step, int):
            rows.append(rf"\vdots\;& \quad\text{{{counted(step, 'more step')}}}")
        else:
            rows += _step_rows(tex, step.cost, printer.term(step.term))
    if result.status != "normal":
        rows.append(r"\vdots\;&")
    elif result.trace is None and result.result is not None:
        rows.append(rf"\to^{{*}}\;& {tex.formula(printer.term(result.result), _STEP_WIDTH)}")
    yield from _aligned(rows)
    yield prose(captions.outcome(result))


def _typings(result: Interpretation, printer: Printer) -> Iterator[str]:
    judgements = [
        printer.judgement(Judgement(typing.env, result.term, typing.type, typing.index))
        for typing in result.typings
    ]
    tex = Tex.suiting(*judgements[:1])
    yield prose(captions.typings(result))
    rows = []
    for judgement in judgements:
        first, *rest = tex.lines(judgement)
        # One that is too long for a line starts at the margin.
        aligned = not rest and r"\vdash" in first
        rows.append(first.replace(r"\vdash", r"&\vdash", 1) if aligned else f"& {first}")
        rows += [rf"&\qquad {line}" for line in rest]
    yield from _aligned(rows)


def _derived(result: Derived, printer: Printer) -> Iterator[str]:
    root = result.derivation.conclusion if result.derivation else result.judgement
    printed = printer.judgement(root) if root else printer.term(result.term)
    tex = Tex.suiting(printed)
    if result.derivation is None:
        yield rf"\[ {tex.formula(printed)} \]"
    yield prose(captions.derived(result))
    if result.derivation is None:
        return
    proofs = Proofs(tex, printer)
    yield from proofs.display(result.derivation)
    if result.trace:
        yield from _trace(result, proofs)


def _trace(result: Derived, proofs: Proofs) -> Iterator[str]:
    trace = result.trace or ()
    rows = []
    for number, step in enumerate(trace):
        conclusion = step.derivation.conclusion
        note = rf" && \text{{index {conclusion.index}, size {step.applicative_size}}}"
        printed = proofs.printer.term(conclusion.term)
        rows += _step_rows(proofs.tex, step.cost if number else None, printed, note)
    yield "Along head reduction:"
    yield from _aligned(rows)
    for number, step in enumerate(trace[1:], 1):
        if number < _MOST_DERIVATIONS or number == len(trace) - 1:
            yield f"After step {number}, {'an interaction' if step.cost else 'which is silent'}:"
            yield from proofs.display(step.derivation)


def _repainting(result: Repainting, printer: Printer) -> Iterator[str]:
    shown = captions.repainted(result)
    roots = [printer.judgement(derivation.conclusion) for _, derivation in shown]
    proofs = Proofs(Tex.suiting(*roots), printer)
    for caption, derivation in shown:
        yield f"{caption}:"
        yield from proofs.display(derivation)
    yield prose(captions.first_line(result))


BODIES: dict[type, Callable[[Any, Printer], Iterator[str]]] = {
    Derived: _derived,
    Interpretation: _typings,
    Reduction: _reduction,
    Repainting: _repainting,
}

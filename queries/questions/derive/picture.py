"""A derivation as a proof tree, in HTML and LaTeX."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ....kb import KnowledgeBase
from ....loader import Printer
from ...drawing import views
from ...drawing.html.markup import folded, formula, paragraph, proof_tree, section
from ...drawing.latex.document import aligned
from ...drawing.latex.formulas import Tex, prose
from ...drawing.latex.proofs import Proofs
from ...drawing.style import Style, abridged, counted
from ..reduce.picture import step_kind, step_rows
from . import text
from .question import Derivation, Derived

_MOST_STEPS, _RULES_A_STEP = 40, 200
_MOST_DERIVATIONS = 12  # of a trace, in LaTeX


@dataclass(frozen=True)
class DerivationFigure:
    derivation: Derivation
    printer: Printer

    @property
    def rule(self) -> str:
        return self.derivation.rule

    @property
    def conclusion(self) -> str:
        return self.printer.judgement(self.derivation.conclusion, self.derivation.scope)

    @property
    def premises(self) -> Sequence["DerivationFigure"]:
        return [replace(self, derivation=premise) for premise in self.derivation.premises]


def _caption(result: Derived) -> str:
    lines = text.text(result, Style(result.names, longest=200))
    return " ".join(islice(lines, 2 if result.derivation and result.cut_by else 1))


@views.title.register
def _title(result: Derived) -> str:
    style = Style(result.names)
    return f"A derivation for {style.elided(style.term(result.term), 80)}"


@views.html.register
def _html(result: Derived, _: KnowledgeBase) -> Iterator[str]:
    printer = Printer(names=result.names)
    yield paragraph(_caption(result), "title")
    if result.derivation is None:
        asked = result.judgement
        yield formula(printer.judgement(asked) if asked else printer.term(result.term))
        return
    yield proof_tree(DerivationFigure(result.derivation, printer))
    if result.derivation.premises:
        yield paragraph("Click a conclusion to fold or unfold its premises.", "hint")
    if result.trace:
        yield section("Along head reduction", *_html_trace(result, printer))


def _html_trace(result: Derived, printer: Printer) -> Iterator[str]:
    for entry in abridged(list(enumerate(result.trace or ())), _MOST_STEPS):
        if isinstance(entry, int):
            yield paragraph(f"⋮ {counted(entry, 'more step')}", "faint")
            continue
        number, step = entry
        conclusion = step.derivation.conclusion
        arrow = step_kind(step.cost) if number else '<span class="ck-step"></span>'
        figures = f"index {conclusion.index}, size {step.applicative_size}"
        term = formula(printer.term(conclusion.term), 300)
        summary = f'{arrow} {term} <span class="ck-figures">{figures}</span>'
        yield folded(summary, proof_tree(DerivationFigure(step.derivation, printer), _RULES_A_STEP))


@views.latex.register
def _latex(result: Derived, printer: Printer) -> Iterator[str]:
    root = result.derivation.conclusion if result.derivation else result.judgement
    printed = printer.judgement(root) if root else printer.term(result.term)
    tex = Tex.suiting(printed)
    if result.derivation is None:
        yield rf"\[ {tex.formula(printed)} \]"
    yield prose(_caption(result))
    if result.derivation is None:
        return
    proofs = Proofs(tex)
    yield from proofs.display(DerivationFigure(result.derivation, printer))
    if result.trace:
        yield from _latex_trace(result, proofs, printer)


def _latex_trace(result: Derived, proofs: Proofs, printer: Printer) -> Iterator[str]:
    trace = result.trace or ()
    rows = []
    for number, step in enumerate(trace):
        conclusion = step.derivation.conclusion
        note = rf" && \text{{index {conclusion.index}, size {step.applicative_size}}}"
        printed = printer.term(conclusion.term)
        rows += step_rows(proofs.tex, step.cost if number else None, printed, note)
    yield "Along head reduction:"
    yield from aligned(rows)
    for number, step in enumerate(trace[1:], 1):
        if number < _MOST_DERIVATIONS or number == len(trace) - 1:
            yield f"After step {number}, {'an interaction' if step.cost else 'which is silent'}:"
            yield from proofs.display(DerivationFigure(step.derivation, printer))

"""A derivation as a proof tree, in HTML and LaTeX."""

from collections.abc import Iterator
from itertools import islice

from ....kb import KnowledgeBase
from ....loader import Printer
from ...drawing import views
from ...drawing.figures.figure import Block, Display, Figure, Step
from ...drawing.formulas import Formula, shortened
from ...drawing.html.markup import folded, formula, paragraph, section
from ...drawing.html.proofs import arrow, display
from ...drawing.latex.formulas import Tex, aligned, prose
from ...drawing.latex.proofs import Proofs
from ...drawing.style import Style, abridged, counted
from ...proofs.picture import displays
from . import text
from .question import Derived

_MOST_STEPS, _RULES_A_STEP = 40, 200
_MOST_DERIVATIONS = 12  # of a trace, where they cannot be folded


def _caption(result: Derived, ascii: bool = False) -> str:
    lines = text.text(result, Style(result.names, ascii, longest=200))
    return " ".join(islice(lines, 2 if result.derivation and result.cut_by else 1))


def _asked(result: Derived, printer: Printer) -> Formula:
    root = result.derivation.conclusion if result.derivation else result.judgement
    return printer.tokens.judgement(root) if root else printer.tokens.term(result.term)


def _step(reduct: Formula, cost: int) -> Step:
    from ..reduction.picture import step  # only a trace pays for the import

    return step(reduct, cost)


def _captioned(result: Derived, style: Style) -> list[tuple[str, Display]]:
    """The derivation, and the first and the last of those that it is carried to."""
    trace = result.trace or ()
    shown = [(_caption(result, style.ascii), result.derivation)] if result.derivation else []
    for number, step in enumerate(trace[1:], 1):
        if number < _MOST_DERIVATIONS or number == len(trace) - 1:
            kind = "an interaction" if step.cost else "which is silent"
            shown.append((f"After step {number}, {kind}:", step.derivation))
    drawn = displays([derivation.proof for _, derivation in shown], style)
    return [(caption, each) for (caption, _), each in zip(shown, drawn, strict=True)]


@views.figures.register
def _figures(result: Derived, style: Style) -> Iterator[Block]:
    if result.derivation is None:
        yield _caption(result, style.ascii)
        yield Display((Figure(shortened(_asked(result, style.printer))),))
    for blocks in _captioned(result, style):
        yield from blocks


@views.title.register
def _title(result: Derived) -> str:
    style = Style(result.names)
    return f"A derivation for {style.elided(style.term(result.term), 80)}"


@views.html.register
def _html(result: Derived, _: KnowledgeBase) -> Iterator[str]:
    printer = Printer(names=result.names)
    yield paragraph(_caption(result), "title")
    if result.derivation is None:
        yield formula(_asked(result, printer))
        return
    yield display(displays([result.derivation.proof], Style(result.names))[0], result.outline)
    if result.derivation.premises:
        yield paragraph("Click a conclusion to fold or unfold its premises.", "hint")
    if result.trace:
        yield section("Along head reduction", *_html_trace(result, printer))


def _html_trace(result: Derived, printer: Printer) -> Iterator[str]:
    entries = abridged(list(enumerate(result.trace or ())), _MOST_STEPS)
    shown = [entry[1].derivation.proof for entry in entries if not isinstance(entry, int)]
    drawn = iter(displays(shown, Style(result.names), _RULES_A_STEP))
    for entry in entries:
        if isinstance(entry, int):
            yield paragraph(f"⋮ {counted(entry, 'more step')}", "faint")
            continue
        number, step = entry
        conclusion = step.derivation.conclusion
        reduct = printer.tokens.term(conclusion.term)
        kind = arrow(_step(reduct, step.cost)) if number else '<span class="ck-step"></span>'
        figures = f"index {conclusion.index}, size {step.applicative_size}"
        term = formula(reduct, 300)
        summary = f'{kind} {term} <span class="ck-figures">{figures}</span>'
        yield folded(summary, display(next(drawn), result.outline))


@views.latex.register
def _latex(result: Derived, printer: Printer) -> Iterator[str]:
    printed = _asked(result, printer)
    proofs = Proofs(Tex.suiting(printed))
    if result.derivation is None:
        yield rf"\[ {proofs.tex.formula(printed)} \]"
        yield prose(_caption(result))
    for number, (caption, shown) in enumerate(_captioned(result, Style(result.names, latex=True))):
        yield prose(caption)
        yield from proofs.display(shown)
        if result.trace and not number:
            yield "Along head reduction:"
            yield from aligned(list(_latex_steps(result, proofs, printer)))


def _latex_steps(result: Derived, proofs: Proofs, printer: Printer) -> Iterator[str]:
    for number, step in enumerate(result.trace or ()):
        conclusion = step.derivation.conclusion
        note = rf" && \text{{index {conclusion.index}, size {step.applicative_size}}}"
        reduct = printer.tokens.term(conclusion.term)
        yield from proofs.step(_step(reduct, step.cost) if number else reduct, note)

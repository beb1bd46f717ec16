"""A principal typing in HTML and LaTeX."""

from collections.abc import Iterator

from ....kb import KnowledgeBase
from ....loader import Printer
from ...drawing import views
from ...drawing.html.markup import formula, paragraph, table
from ...drawing.latex.formulas import Tex, aligned, prose
from ...paper.interpretation.principal import Principal
from ...paper.interpretation.principal_text import caption, index_letter, remarks, scheme, summands

_SUMMANDS_A_LINE = 6


def _judgement(result: Principal, printer: Printer) -> str:
    env, linear = scheme(result, printer)
    return f"{env} ⊢^{index_letter(result)} {printer.term(result.term)} : {linear}".lstrip()


@views.html.register
def _html(result: Principal, _: KnowledgeBase) -> Iterator[str]:
    yield paragraph(caption(result, "the term").capitalize())
    if result.typing:
        lines = [_judgement(result, Printer(names=result.names))]
        if result.applied:
            lines.append("k = " + " + ".join(summands(result, "cost(?{}, {})", "•", "∘")))
        yield table((), [(formula(line),) for line in lines])
    yield from map(paragraph, remarks(result))


@views.latex.register
def _latex(result: Principal, printer: Printer) -> Iterator[str]:
    yield prose(caption(result, "the term").capitalize())
    if result.typing:
        judgement = _judgement(result, printer)
        first, *rest = Tex.suiting(judgement).lines(judgement)
        rows = [f"& {first}", *(rf"&\qquad {line}" for line in rest)]
        terms = summands(result, r"\mathrm{{cost}}({{?}}_{{{}}}, {})", r"\bullet", r"\circ")
        for start in range(0, len(terms) if result.applied else 0, _SUMMANDS_A_LINE):
            opening = r"&\qquad {} + " if start else "& k = "
            rows.append(opening + " + ".join(terms[start : start + _SUMMANDS_A_LINE]))
        yield from aligned(rows)
    yield from (prose(remark).replace("?n", "${?}_n$") for remark in remarks(result))

"""Inhabitants in HTML and LaTeX."""

from collections.abc import Iterator

from ....kb import KnowledgeBase
from ....loader import Judgement, Printer
from ...drawing import views
from ...drawing.html import markup
from ...drawing.html.markup import formula, paragraph, table
from ...drawing.latex.formulas import Tex, aligned, prose
from ...drawing.style import abridged, counted
from .question import Inhabitants
from .text import abbreviated, caption

_MOST_TERMS = 200


def _judgements(result: Inhabitants, printer: Printer) -> list[str]:
    env, linear = result.typing.env, result.typing.type
    return [
        printer.judgement(Judgement(env, abbreviated(each.term, "Ω"), linear, each.index))
        for each in result.inhabitants
    ]


@views.html.register
def _html(result: Inhabitants, _: KnowledgeBase) -> Iterator[str]:
    yield paragraph(caption(result, "The typing"))
    rows = [
        markup.text(f"⋮ {counted(each, 'more term')}") if isinstance(each, int) else formula(each)
        for each in abridged(_judgements(result, Printer(names=result.names)), _MOST_TERMS)
    ]
    yield table((), [(row,) for row in rows])


@views.latex.register
def _latex(result: Inhabitants, printer: Printer) -> Iterator[str]:
    judgements = _judgements(result, printer)
    tex = Tex.suiting(*judgements)
    yield prose(caption(result, "The typing"))
    rows = []
    for judgement in judgements:
        first, *rest = tex.lines(judgement)
        rows += [f"& {first}", *(rf"&\qquad {line}" for line in rest)]
    yield from aligned(rows)

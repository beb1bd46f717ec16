"""An interpretation in HTML and LaTeX."""

from collections.abc import Iterator

from ....kb import KnowledgeBase
from ....loader import Judgement, Printer
from ...drawing import views
from ...drawing.html import markup
from ...drawing.html.markup import formula, paragraph, table
from ...drawing.latex.formulas import Tex, aligned, prose
from ...drawing.style import abridged, counted, why_unknown
from ...paper.interpretation.question import Interpretation
from ...paper.interpretation.text import note

_MOST_TYPINGS = 200


def _caption(result: Interpretation) -> str:
    found = f"{counted(len(result.typings), 'typing')} up to size {result.size}"
    more = f", and there may be more: {why_unknown(result.cut_by)}" if result.cut_by else ""
    empty = f" Note: {remark}." if (remark := note(result)) else ""
    return f"{found}{more}.{empty}"


@views.html.register
def _html(result: Interpretation, _: KnowledgeBase) -> Iterator[str]:
    printer = Printer(names=result.names)
    yield paragraph(_caption(result))
    rows = [
        markup.text(f"⋮ {counted(each, 'more typing')}")
        if isinstance(each, int)
        else formula(printer.judgement(Judgement(each.env, result.term, each.type, each.index)))
        for each in abridged(result.typings, _MOST_TYPINGS)
    ]
    yield table((), [(row,) for row in rows])


@views.latex.register
def _latex(result: Interpretation, printer: Printer) -> Iterator[str]:
    judgements = [
        printer.judgement(Judgement(typing.env, result.term, typing.type, typing.index))
        for typing in result.typings
    ]
    tex = Tex.suiting(*judgements[:1])
    yield prose(_caption(result))
    rows = []
    for judgement in judgements:
        first, *rest = tex.lines(judgement)
        # One that is too long for a line starts at the margin.
        one_line = not rest and r"\vdash" in first
        rows.append(first.replace(r"\vdash", r"&\vdash", 1) if one_line else f"& {first}")
        rows += [rf"&\qquad {line}" for line in rest]
    yield from aligned(rows)

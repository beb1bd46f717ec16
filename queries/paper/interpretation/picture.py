"""An interpretation as a judgement a row."""

from collections.abc import Iterator

from ....loader import Judgement
from ...drawing import views
from ...drawing.figures.figure import Block, Remark, Rows
from ...drawing.style import Style, counted, why_unknown
from .question import Interpretation
from .text import note


def _caption(result: Interpretation) -> str:
    found = f"{counted(len(result.typings), 'typing')} up to size {result.size}"
    more = f", and there may be more: {why_unknown(result.cut_by)}" if result.cut_by else ""
    empty = f" Note: {remark}." if (remark := note(result)) else ""
    return f"{found}{more}.{empty}"


@views.document
def _document(result: Interpretation, style: Style) -> Iterator[Block]:
    found = [Judgement(each.env, result.term, each.type, each.index) for each in result.typings]
    yield Remark(_caption(result))
    yield Rows(list(map(style.tokens.judgement, found)), "typing", aligned=True)

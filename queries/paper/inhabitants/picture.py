"""Inhabitants, a judgement a row."""

from collections.abc import Iterator

from ....loader import Judgement
from ...drawing import views
from ...drawing.figures.figure import Block, Remark, Rows
from ...drawing.style import Style
from .question import Inhabitants
from .text import abbreviated, caption


@views.document
def _document(result: Inhabitants, style: Style) -> Iterator[Block]:
    env, linear = result.typing.env, result.typing.type
    found = [Judgement(env, abbreviated(e.term, "Ω"), linear, e.index) for e in result.inhabitants]
    yield Remark(caption(result, "The typing"))
    yield Rows(list(map(style.tokens.judgement, found)), "term")

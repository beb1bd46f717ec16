"""What a judgement derives, a judgement a row."""

from collections.abc import Iterator

from ....drawing import views
from ....drawing.figures.figure import Block, Remark, Rows
from ....drawing.style import Style
from .question import Judgements
from .text import caption


@views.document
def _document(result: Judgements, style: Style) -> Iterator[Block]:
    yield Remark(caption(result))
    yield Rows([each.formula(style) for each in result.typings], "judgement", aligned=True)

"""An explanation as proof trees."""

from collections.abc import Iterator

from ...drawing import views
from ...drawing.figures.figure import Block
from ...drawing.style import Style
from ...proofs.picture import displays
from . import text
from .question import Explanation


@views.figures.register
def _figures(result: Explanation, style: Style) -> Iterator[Block]:
    yield next(text.text(result, Style(result.names, style.ascii, longest=200)))
    yield from displays(result.proofs, style)

"""The derivations of a repainting, as figures."""

from collections.abc import Iterator

from ...drawing import views
from ...drawing.figures.figure import Block, Heading
from ...drawing.style import Style
from ...proofs.picture import displays
from . import text
from .question import Repainting


@views.document
def _figures(result: Repainting, style: Style) -> Iterator[Block]:
    yield next(text.text(result, Style(result.names, style.ascii)))
    captions = ("Before", "", "After")
    if result.argument:
        captions = ("The function", "The argument", "The application")
    trees = (result.original, result.argument, result.derivation)
    shown = {caption: tree.proof for caption, tree in zip(captions, trees, strict=True) if tree}
    for caption, display in zip(shown, displays([*shown.values()], style), strict=True):
        yield Heading(caption)
        yield display

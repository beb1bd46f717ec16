"""The derivations of a repainting, in HTML and LaTeX."""

from collections.abc import Iterator

from ....kb import KnowledgeBase
from ....loader import Printer
from ...drawing import views
from ...drawing.html.markup import paragraph, proof_tree, section
from ...drawing.latex.formulas import Tex, prose
from ...drawing.latex.proofs import Proofs
from ...drawing.style import Style
from ..derive.picture import DerivationFigure
from ..derive.question import Derivation
from . import text
from .question import Repainting


def _caption(result: Repainting) -> str:
    return next(text.text(result, Style(result.names)))


def _derivations(result: Repainting) -> list[tuple[str, Derivation]]:
    """The derivations of a repainting, each with what it is."""
    captions = ("Before", "", "After")
    if result.argument:
        captions = ("The function", "The argument", "The application")
    trees = (result.original, result.argument, result.derivation)
    return [(caption, tree) for caption, tree in zip(captions, trees, strict=True) if tree]


@views.html.register
def _html(result: Repainting, _: KnowledgeBase) -> Iterator[str]:
    yield paragraph(_caption(result), "title")
    for caption, tree in _derivations(result):
        yield section(caption, proof_tree(DerivationFigure(tree, Printer(names=result.names))))


@views.latex.register
def _latex(result: Repainting, printer: Printer) -> Iterator[str]:
    shown = _derivations(result)
    roots = [printer.judgement(derivation.conclusion) for _, derivation in shown]
    proofs = Proofs(Tex.suiting(*roots))
    for caption, derivation in shown:
        yield f"{caption}:"
        yield from proofs.display(DerivationFigure(derivation, printer))
    yield prose(_caption(result))

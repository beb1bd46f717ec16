"""A derivation as a tree with bars. Where there is none, the premises that fail."""

from collections.abc import Iterator

from ....drawing import views
from ....drawing.figures.figure import Block, Display, Figure
from ....drawing.formulas import shortened
from ....drawing.style import Style
from ....proofs.picture import displays
from ....proofs.proof import Proof
from ...why_not.failures import Failure
from .question import Judged
from .text import caption


@views.document
def _document(result: Judged, style: Style) -> Iterator[Block]:
    yield caption(result)
    if result.derivation:
        yield from displays([result.derivation], style)
    elif result.attempt and result.attempt.failure:
        yield "The closest attempt, up to the premise that stops it:"
        yield from displays([_closest(result.attempt.failure)], style)
    else:
        yield Display((Figure(shortened(result.asked.formula(style))),))


def _closest(failure: Failure) -> Proof:
    """Each failed premise by the rule that got furthest. One that held has no tree of its own."""
    attempt = next((each for each in failure.attempts or () if each.failure), None)
    if not (attempt and attempt.failure):
        return Proof(failure.claim, "rule", "unknown" if failure.cut_by else "fails")
    held = [Proof(claim, "rule", "holds") for claim in attempt.held]
    return Proof(failure.claim, "rule", attempt.rule, premises=[*held, _closest(attempt.failure)])


@views.title.register
def _title(result: Judged) -> str:
    return f"A derivation of {result.asked.text(Style(result.names, longest=80))}"

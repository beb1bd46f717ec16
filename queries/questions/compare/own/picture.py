"""A contrast as a document: each context, and under it the two runs."""

from collections.abc import Iterator

from ....drawing import views
from ....drawing.figures import figure
from ....drawing.style import Style
from ....runs import picture  # noqa: F401 (it draws each run)
from ....runs.run import Stage
from ....runs.verdicts import summary
from . import text
from .contrast import Contrast


@views.document
def _document(result: Contrast, style: Style) -> Iterator[figure.Block]:
    def rows(*stages: Stage) -> figure.Rows:
        formulas = [text.styled(each, style).tokens.of(each.term, each.sort) for each in stages]
        return figure.Rows(formulas, "term")

    words = Style(result.names, longest=200)
    verdicts = {name: each.verdict for name, each in result.preorders.items()}
    yield f"{summary('the left term', 'the right term', verdicts).capitalize()}."
    yield "The terms are:"
    yield rows(result.left, result.right)
    for trial in result.trials:
        yield " ".join(text.findings(result, trial))
        yield rows(trial.context)
        for side, run in text.sides(trial):
            yield figure.Heading(side.removesuffix(":"))
            yield from views.figures(run, text.styled(run, style))
    if (difference := result.difference) and text.remarks_on_difference(result):
        yield "Results are not observed, but in this context they are the two under it:"
        yield rows(difference.context, difference.left, difference.right)
    yield from text.conclusions(result, words)

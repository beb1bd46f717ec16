"""A principal typing with its index as a sum."""

from collections.abc import Iterator

from ...drawing import views
from ...drawing.figures.figure import Block, Remark, Rows
from ...drawing.formulas import COLON, name, operator
from ...drawing.latex.formulas import prose
from ...drawing.style import Style
from .principal import Principal
from .principal_text import caption, index_letter, index_sum, remarks, scheme_tokens


@views.document
def _document(result: Principal, style: Style) -> Iterator[Block]:
    yield Remark(caption(result, "the term").capitalize())
    if result.typing:
        env, linear = scheme_tokens(result, style.printer)
        start = style.tokens.turnstile(env, index_letter(result))
        rows = [(*start, *style.tokens.term(result.term), COLON, *linear)]
        rows += [(*name("k"), operator("="), *index_sum(result, style))] if result.applied else []
        yield Rows(rows, "row")
    yield from (Remark(each, prose(each).replace("?n", "${?}_n$")) for each in remarks(result))

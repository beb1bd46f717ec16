"""A principal typing with its index as a sum."""

from collections.abc import Iterator

from ....loader import BLACK
from ...drawing import views
from ...drawing.figures.figure import Block, Remark, Rows
from ...drawing.formulas import BREAK, COLON, COMMA, Formula, Token, name, operator
from ...drawing.latex.formulas import prose
from ...drawing.style import Style
from .principal import Principal
from .principal_text import caption, index_letter, remarks, scheme_tokens

_SUMMANDS_A_LINE = 6


@views.document
def _document(result: Principal, style: Style) -> Iterator[Block]:
    yield Remark(caption(result, "the term").capitalize())
    if result.typing:
        env, linear = scheme_tokens(result, style.printer)
        start = style.tokens.turnstile(env, index_letter(result))
        rows = [(*start, *style.tokens.term(result.term), COLON, *linear)]
        yield Rows([*rows, _index(result, style)] if result.applied else rows, "row")
    yield from (Remark(each, prose(each).replace("?n", "${?}_n$")) for each in remarks(result))


def _index(result: Principal, style: Style) -> Formula:
    summands = [name(result.interactions)] * bool(result.interactions)
    for number, colour in enumerate(result.applied.values(), 1):
        variable = Token("other", f"(?{number}", rf"({{?}}_{{{number}}}")
        black, white = ("*", "@") if style.ascii else ("•", "∘")
        mark = (f"{black})", r"\bullet)") if colour == BLACK else (f"{white})", r"\circ)")
        cost = Token("word", "cost", r"\mathrm{cost}")
        summands.append((cost, variable, COMMA, Token("other", *mark)))
    index = [*name("k"), operator("="), *summands[0]]
    for number, summand in enumerate(summands[1:], 1):
        index += (BREAK, Token("latex", "{}")) * (style.latex and number % _SUMMANDS_A_LINE == 0)
        index += operator("+"), *summand
    return tuple(index)

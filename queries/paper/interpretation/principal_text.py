"""A principal typing as text and JSON."""

from collections.abc import Iterator
from itertools import count
from typing import Any

from ....loader import BLACK, Printer
from ...drawing import views
from ...drawing.formulas import BREAK, COMMA, Formula, Token, name, operator, text_of
from ...drawing.style import Style, counted, unknown_json, why_unknown
from .principal import Principal

_SUMMANDS_A_LINE = 6


def scheme_tokens(result: Principal, printer: Printer) -> tuple[Formula, Formula]:
    """The environment and the type, with a variable for the colour of each negative arrow."""
    assert result.typing
    env, linear = result.typing.env, result.typing.type
    arrows, numbers = iter(result.arrows), count(1)

    def varied(token: Token) -> Token:
        if token.kind != "mapping" or not token.latex or not next(arrows, None):
            return token
        mark = f"?{next(numbers)}"
        latex = rf" \xrightarrow{{{{?}}_{{{mark[1:]}}}}} "
        return Token("mapping", f"{token.text[:-2]}{mark} ", latex, mark=mark)

    left, right = printer.tokens.env(env), printer.tokens.type(linear)
    return tuple(map(varied, left)), tuple(map(varied, right))


def scheme(result: Principal, printer: Printer) -> tuple[str, str]:
    env, linear = scheme_tokens(result, printer)
    return text_of(env), text_of(linear)


def index_letter(result: Principal) -> str:
    """The index as it stands on the turnstile."""
    return "k" if result.applied else str(result.interactions)


def index_sum(result: Principal, style: Style) -> Formula:
    summands = [name(result.interactions)] * bool(result.interactions)
    for number, colour in enumerate(result.applied.values(), 1):
        variable = Token("other", f"(?{number}", rf"({{?}}_{{{number}}}")
        black, white = ("*", "@") if style.ascii else ("•", "∘")
        mark = (f"{black})", r"\bullet)") if colour == BLACK else (f"{white})", r"\circ)")
        cost = Token("word", "cost", r"\mathrm{cost}")
        summands.append((cost, variable, COMMA, Token("other", *mark)))
    index = list(summands[0])
    for number, summand in enumerate(summands[1:], 1):
        index += (BREAK, Token("latex", "{}")) * (style.latex and number % _SUMMANDS_A_LINE == 0)
        index += operator("+"), *summand
    return tuple(index)


def caption(result: Principal, term: str) -> str:
    if result.typing is None and result.complete:
        return f"{term} has no typing, since it has no head normal form."
    if result.typing is None:
        return f"Unknown: {why_unknown(result.cut_by)}."
    if result.complete:
        return f"{term} has the principal typing"
    return f"The principal typing of {term}, as far as it was seen, is"


def remarks(result: Principal) -> Iterator[str]:
    if result.applied:
        if all(cost == (c != d) for c, d, cost in result.costs):
            yield "Each ?n is either colour, and cost is 1 for two colours that differ."
        else:
            table = (f"cost({c.name}, {d.name}) = {cost}" for c, d, cost in result.costs)
            yield f"Each ?n is either colour, and {', '.join(table)}."
    if "depth" in result.cut_by:
        levels = counted(result.depth, "level")
        yield f"Arguments below {levels} of the tree are typed 0; see more with --depth."
    if result.typing and (others := result.cut_by - {"depth"}):
        yield f"Arguments that were not decided are typed 0: {why_unknown(others)}."


@views.text.register
def text(result: Principal, style: Style) -> Iterator[str]:
    yield caption(result, style.elided(style.term(result.term), 120))
    if result.typing:
        env, linear = scheme(result, style.printer)
        turnstile = "|-" if style.ascii else "⊢"
        yield "  " + style.elided(f"{env} {turnstile}^{index_letter(result)} {linear}".lstrip())
        if result.applied:
            yield "  k = " + style.elided(text_of(index_sum(result, style)))
    yield from remarks(result)


@views.json.register
def json(result: Principal, style: Style) -> dict[str, Any]:
    principal = None
    if result.typing:
        env, linear = scheme(result, style.printer)
        applied = {variable: colour.name for variable, colour in result.applied.items()}
        principal = {
            "env": env,
            "type": linear,
            "interactions": result.interactions,
            "applied": applied,
        }
    return {
        "principal": principal,
        "complete": result.complete,
        "depth": result.depth,
        **unknown_json(result.cut_by),
    }

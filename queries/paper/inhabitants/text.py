"""Inhabitants as text and JSON."""

from collections.abc import Iterator
from typing import Any

from ....loader import App, Lam, Struct, Term, prelude
from ....loader.paper.terms import bottom_up
from ...drawing import views
from ...drawing.style import Style, completeness, counted, why_unknown
from .question import Inhabitants


def abbreviated(term: Term, bottom: str | None) -> Term:
    """The term for printing, with a name for each ⊥."""
    if bottom is None:
        return term
    shown: dict[Term, Term] = {prelude()["Omega"]: Struct(bottom)}
    for node in bottom_up(term):
        match node:
            case Lam(colour, body):
                shown.setdefault(node, Lam(colour, shown[body]))
            case App(colour, function, argument):
                shown.setdefault(node, App(colour, shown[function], shown[argument]))
            case _:
                shown[node] = node
    return shown[term]


def caption(result: Inhabitants, typing: str) -> str:
    terms = len({each.term for each in result.inhabitants})
    found = counted(terms, "least black inhabitant" if result.black else "least inhabitant")
    if not result.complete:
        return f"Found {found}, and there may be more: {why_unknown(result.cut_by)}."
    if not terms and result.typing.index is not None:  # a redex may raise a lower index to it
        return f"{typing} has no {'black ' * result.black}inhabitant in normal form."
    if not terms:
        return f"{typing} is uninhabited{' by black terms' * result.black}."
    return f"{typing} has {found}."


@views.text.register
def text(result: Inhabitants, style: Style) -> Iterator[str]:
    yield caption(result, style.elided(style.typing(result.typing), 120))
    for each in result.inhabitants:
        yield f"  index {each.index}   {style.term(abbreviated(each.term, result.bottom))}"


@views.json.register
def json(result: Inhabitants, style: Style) -> dict[str, Any]:
    return {
        "inhabitants": [
            {"term": style.printer.term(abbreviated(each.term, result.bottom)), "index": each.index}
            for each in result.inhabitants
        ],
        **completeness(result.cut_by),
    }

"""An interpretation as text and JSON."""

from collections.abc import Iterator
from typing import Any

from ...drawing import views
from ...drawing.style import Style, counted, unknown_json, why_unknown
from .question import Interpretation


@views.text.register
def text(result: Interpretation, style: Style) -> Iterator[str]:
    found = f"{counted(len(result.typings), 'typing')} up to size {result.size}"
    if result.complete:
        yield f"{style.elided(style.term(result.term), 120)} has {found}."
    else:
        yield f"Found {found}, and there may be more: {why_unknown(result.cut_by)}."
    for typing in result.typings:
        yield "  " + style.typing(typing)


def note(result: Interpretation) -> str | None:
    """Why a listing is empty."""
    if result.untypable:
        return "there are none of any size, since the term has no head normal form"
    if (least := result.least_size) and not result.typings:
        return f"typings begin at size {least}; try --size {least}, or --principal"
    return None


@views.json.register
def json(result: Interpretation, style: Style) -> dict[str, Any]:
    return {
        "typings": [style.typing_json(typing) for typing in result.typings],
        "complete": result.complete,
        "size": result.size,
        **({} if result.typings else {"least_size": result.least_size}),
        **unknown_json(result.cut_by),
    }

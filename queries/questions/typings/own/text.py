"""What a judgement derives for a term, as text and JSON."""

from collections.abc import Iterator
from typing import Any

from ....drawing import views
from ....drawing.style import Style, counted, unknown_json, why_unknown
from .question import Judgements


def caption(result: Judgements) -> str:
    found = counted(len(result.typings), "judgement")
    if not result.complete:
        return f"Found {found}, and there may be more: {why_unknown(result.cut_by)}."
    if not result.typings:
        return "Nothing is derivable; `derive` shows where the rules fail."
    return f"The rules derive {found}."


@views.text.register
def text(result: Judgements, style: Style) -> Iterator[str]:
    yield caption(result)
    yield from (f"  {each.text(style)}" for each in result.typings)


@views.json.register
def json(result: Judgements, style: Style) -> dict[str, Any]:
    return {
        "typings": [each.json(style) for each in result.typings],
        "complete": result.complete,
        **unknown_json(result.cut_by),
    }

"""The answers to a goal as text and JSON."""

from collections.abc import Iterator, Sequence
from typing import Any

from ....loader import Value
from ...drawing import views
from ...drawing.style import Style, counted, listing, unknown_json, why_unknown
from ...scopes import scopes_in
from .question import Solutions


@views.text.register
def text(result: Solutions, style: Style) -> Iterator[str]:
    answers = result.answers
    for answer in answers if answers.variables else ():
        scopes = scopes_in(result.goal, answer, style.names)
        yield ", ".join(
            f"{name} = {_text(value, answers.sorts.get(name), scopes.get(name, ()), style)}"
            for name, value in answer.items()
        )
    if result.enumerated and "size" in answers.cut_by and (answers.variables or not answers):
        found = counted(len(answers), "answer") if answers else "Unknown: no answer"
        ranged = f"{listing(result.enumerated)} within --size {result.size}"
        yield f"{found} with {ranged}; larger values were not tried."
        if others := answers.cut_by - {"size"}:
            yield f"There may be more: {why_unknown(others)}."
    elif not answers:
        yield "No." if answers.complete else f"Unknown: {why_unknown(answers.cut_by)}."
    elif not answers.variables:
        yield "Yes."
    elif answers.complete:
        yield f"{counted(len(answers), 'answer')}."
    else:
        found = counted(len(answers), "answer")
        yield f"{found}, and there may be more: {why_unknown(answers.cut_by)}."


def _text(value: Value, sort: str | None, scope: Sequence[str], style: Style) -> str:
    """As a goal would have it, so that an answer can be pasted into the next question."""
    if value == () and sort in style.names.signature.unbracketed:
        return "{}"
    return style.elided(style.printer.pattern(value, sort, scope))


@views.json.register
def json(result: Solutions, style: Style) -> dict[str, Any]:
    answers = result.answers
    # A goal with no variables that is true has its one answer, whatever else was cut.
    cut_by = () if answers and not answers.variables else answers.cut_by
    return {
        "answers": [
            {
                name: value
                if isinstance(value, int | str)
                else style.printer.value(value, answers.sorts.get(name), scopes.get(name, ()))
                for name, value in answer.items()
            }
            for answer in answers
            for scopes in [scopes_in(result.goal, answer, style.names)]
        ],
        "complete": not cut_by,
        **unknown_json(cut_by),
        **(
            {"enumerated": list(result.enumerated), "size": result.size}
            if result.enumerated
            else {}
        ),
    }

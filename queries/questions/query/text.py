"""The answers to a goal as text and JSON."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ....loader import Value
from ...drawing import views
from ...drawing.style import Style, completeness, counted, listing, why_unknown
from ...result import hidden_by
from ...scopes import scopes_in
from .question import Solutions

Scopes = Mapping[str, Sequence[str]]  # the binders above each variable
_NO_SCOPES: Scopes = {}


@views.text.register
def text(result: Solutions, style: Style) -> Iterator[str]:
    answers = result.answers
    for answer in answers if answers.variables else ():
        yield answer_text(answer, answers.sorts, style, scopes_in(result.goal, answer, style.names))
    if result.enumerated and "size" in hidden_by(answers):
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


def answer_text(
    answer: Mapping[str, Value], sorts: Mapping[str, str], style: Style, scopes: Scopes = _NO_SCOPES
) -> str:
    return ", ".join(
        f"{name} = {_text(value, sorts.get(name), scopes.get(name, ()), style)}"
        for name, value in answer.items()
    )


def _text(value: Value, sort: str | None, scope: Sequence[str], style: Style) -> str:
    """As a goal would have it, so that an answer can be pasted into the next question."""
    if value == () and sort in style.names.signature.unbracketed:
        return "{}"
    return style.elided(style.printer.pattern(value, sort, scope))


@views.json.register
def json(result: Solutions, style: Style) -> dict[str, Any]:
    answers = result.answers
    ranged = {"enumerated": list(result.enumerated), "size": result.size}
    return {
        "answers": [
            answer_json(answer, answers.sorts, style, scopes_in(result.goal, answer, style.names))
            for answer in answers
        ],
        **completeness(hidden_by(answers)),
        **(ranged if result.enumerated else {}),
    }


def answer_json(
    answer: Mapping[str, Value], sorts: Mapping[str, str], style: Style, scopes: Scopes = _NO_SCOPES
) -> dict[str, Any]:
    return {
        name: value
        if isinstance(value, int | str)
        else style.printer.value(value, sorts.get(name), scopes.get(name, ()))
        for name, value in answer.items()
    }

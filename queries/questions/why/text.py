"""A proof as text and JSON."""

from collections.abc import Iterator
from typing import Any

from ....kb import Answers
from ....loader.datalog.syntax import Literal
from ...drawing import views
from ...drawing.style import Style, counted, unknown_json, why_unknown
from ...proofs.text import outline, proof_json
from ...scopes import scopes_in
from ..query.text import answer_json, answer_text
from .question import Explanation


@views.text.register
def text(result: Explanation, style: Style) -> Iterator[str]:
    answers = result.answers
    if result.verdict == "fails":
        yield "No: this is not derived. `why-not` shows where the rules fail."
    elif result.verdict == "unknown":
        yield f"Unknown: {why_unknown(answers.cut_by)}."
    elif answers.variables:
        yield f"Yes, for {first_answer(answers, style, result.goal)}."
    else:
        yield "Yes."
    for proof in result.proofs:
        yield from outline(proof, style)


def first_answer(answers: Answers, style: Style, goal: tuple[Literal, ...] = ()) -> str:
    answer = next(iter(answers))
    first = answer_text(answer, answers.sorts, style, scopes_in(goal, answer, style.names))
    found = counted(len(answers), "answer") + " found" * (not answers.complete)
    return first + f" (the first of {found})" * (len(answers) > 1)


@views.json.register
def json(result: Explanation, style: Style) -> dict[str, Any]:
    answers = result.answers
    return {
        "verdict": result.verdict,
        "answer": next((answer_json(each, answers.sorts, style) for each in answers), None),
        "answers": len(answers),
        "proofs": [proof_json(proof, style) for proof in result.proofs],
        **unknown_json(() if answers else answers.cut_by),
    }

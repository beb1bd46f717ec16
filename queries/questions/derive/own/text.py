"""A derivation, or where there is none, as text and JSON."""

from collections.abc import Iterator
from typing import Any

from ....drawing import views
from ....drawing.style import Style, completeness, counted, why_unknown
from ....proofs.text import margin_for, outline, proof_json
from ....result import hidden_by
from ...why_not.text import attempt_text, failure_json
from .question import Judged


def caption(result: Judged) -> str:
    answers = result.answers
    if result.verdict != "holds":
        return "Not derivable." if answers.complete else f"Unknown: {why_unknown(answers.cut_by)}."
    if len(answers) == 1 and not hidden_by(answers):
        return "Derivable."
    if len(answers) == 1:
        return "Derivable, and there may be other answers; `typings` lists them."
    found = counted(len(answers), "answer") + " found" * (not answers.complete)
    return f"Derivable. This is the first of {found}; `typings` lists them."


@views.text.register
def text(result: Judged, style: Style) -> Iterator[str]:
    yield caption(result)
    if proof := result.derivation:
        yield from outline(proof, style, margin_for(proof))
    elif result.attempt:
        yield from attempt_text(result.attempt, style)


@views.json.register
def json(result: Judged, style: Style) -> dict[str, Any]:
    failure = result.attempt and result.attempt.failure
    return {
        "verdict": result.verdict,
        "derivation": result.derivation and proof_json(result.derivation, style),
        "answers": len(result.answers),
        "failed": failure and failure_json(failure, style),
        **completeness(result.cut_by),
    }

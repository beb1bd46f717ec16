"""A proof as text and JSON."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ....kb import Answers
from ...drawing import views
from ...drawing.style import Style, counted, unknown_json, why_unknown
from ..query import text as query
from ..query.question import Solutions
from .literal_text import claim_json, claim_text, place_json, source_text
from .question import Explanation, Proof

_LEAVES = {"fact": "fact", "folded": "folded", "repeated": "as above"}


@views.text.register
def text(result: Explanation, style: Style) -> Iterator[str]:
    answers = result.answers
    if result.verdict == "fails":
        yield "No: this is not derived. `why-not` shows where the rules fail."
    elif result.verdict == "unknown":
        yield f"Unknown: {why_unknown(answers.cut_by)}."
    elif answers.variables:
        yield f"Yes, for {first_answer(answers, style)}."
    else:
        yield "Yes."
    for proof in result.proofs:
        yield from style.outline(proof, lambda p: _label(p, style), lambda p: p.premises)


def first_answer(answers: Answers, style: Style) -> str:
    first = next(query.text(Solutions(replace(answers, rows=answers.rows[:1])), style))
    found = counted(len(answers), "answer") + " found" * (not answers.complete)
    return first + f" (the first of {found})" * (len(answers) > 1)


def _label(proof: Proof, style: Style) -> str:
    source = source_text(proof.rule or _LEAVES.get(proof.ground), proof.shortcut, proof.place)
    return claim_text(proof.claim, style) + (source and f"   [{source}]")


@views.json.register
def json(result: Explanation, style: Style) -> dict[str, Any]:
    answers = result.answers
    first = Solutions(replace(answers, rows=answers.rows[:1]))
    return {
        "verdict": result.verdict,
        "answer": next(iter(query.json(first, style)["answers"]), None),
        "answers": len(answers),
        "proofs": [_proof_json(proof, style) for proof in result.proofs],
        **unknown_json(() if answers else answers.cut_by),
    }


def _proof_json(proof: Proof, style: Style) -> dict[str, Any]:
    return {
        **claim_json(proof.claim, style),
        "by": "shortcut" if proof.shortcut else proof.ground,
        "rule": proof.rule,
        **place_json(proof.place),
        "premises": [_proof_json(premise, style) for premise in proof.premises],
    }

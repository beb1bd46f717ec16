"""Where the rules fail, as text and JSON."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ....loader.datalog.syntax import Call, Not
from ...drawing import views
from ...drawing.style import Style, bounds, counted, listing, unknown_json, why_unknown
from ...proofs.text import place_json, source_text
from ..why.text import first_answer
from .failures import Attempt, Failure
from .question import Diagnosis


class _Line(NamedTuple):
    text: str
    below: tuple["_Line", ...] = ()


@views.text.register
def text(result: Diagnosis, style: Style) -> Iterator[str]:
    answers = result.answers
    if result.attempt is None:
        case = f", for {first_answer(answers, style)}" if answers.variables else ""
        yield f"It does hold{case}. `why` shows a proof."
        return
    yield "No." if answers.complete else f"Unknown: {why_unknown(answers.cut_by)}."
    yield from attempt_text(result.attempt, style)


def attempt_text(attempt: Attempt, style: Style) -> Iterator[str]:
    for line in _premises(attempt, style):
        yield from style.outline(line, lambda each: each.text, lambda each: each.below)


def _premises(attempt: Attempt, style: Style) -> Iterator[_Line]:
    yield from (_Line(f"holds: {claim.text(style)}") for claim in attempt.held)
    if failure := attempt.failure:
        notes = []
        if attempt.place and failure.place and failure.place.line != attempt.place.line:
            notes.append(source_text(None, False, failure.place))
        if failure.circular:
            notes.append("as above")
        if attempt.others:
            notes.append(f"and for {counted(attempt.others, 'other choice')}")
        for words, cut_by in (("cut by", failure.cut_by), ("more choices beyond", attempt.cut_by)):
            if flags := [f"--{name}" for name in bounds(cut_by)]:
                notes.append(f"{words} {listing(flags)}")
        label = f"{'unknown' if failure.cut_by else 'fails'}: {failure.claim.text(style)}"
        yield _Line(label + f"   [{'; '.join(notes)}]" * bool(notes), (*_causes(failure, style),))


def _causes(failure: Failure, style: Style) -> Iterator[_Line]:
    literal = failure.claim.literal
    word = "because" if isinstance(literal, Not) else "there is"
    if failure.attempts == () and isinstance(literal, Call) and not failure.instead:
        yield _Line(f"no such fact, and no rule for {literal.predicate}")
    if failure.remark:
        yield _Line(failure.remark)
    if step := failure.step:
        where = f"   [premise {'.'.join(map(str, step.path))}]" * bool(step.path)
        label = f"{'unknown' if step.cut_by else 'wrong'} step: {step.claim.text(style)}"
        yield _Line(label + where, (*_causes(step, style),))
    yield from (_Line(f"{word}: {claim.text(style)}") for claim in failure.instead)
    for attempt in failure.attempts or ():
        source = source_text(attempt.rule, attempt.shortcut, attempt.place)
        label = source if attempt.shortcut else f"rule {'' if attempt.rule else 'at '}{source}"
        if attempt.remark:
            yield _Line(f"{label} {attempt.remark}")
        elif attempt.conclusion and attempt.clash:
            both = " and ".join(claim.goal(style) for claim in attempt.clash)
            why = (_Line(f"which would need both {both}"),)
            yield _Line(f"{label} concludes {attempt.conclusion.goal(style)}", why)
        elif attempt.conclusion:
            yield _Line(f"{label} concludes only {attempt.conclusion.goal(style)}")
        else:
            yield _Line(label, tuple(_premises(attempt, style)))


@views.json.register
def json(result: Diagnosis, style: Style) -> dict[str, Any]:
    attempt = result.attempt
    return {
        "verdict": result.verdict,
        "held": [claim.json(style) for claim in attempt.held] if attempt else [],
        "failed": attempt and attempt.failure and failure_json(attempt.failure, style),
        **unknown_json(() if result.answers else result.answers.cut_by),
    }


def failure_json(failure: Failure, style: Style) -> dict[str, Any]:
    return {
        **failure.claim.json(style),
        **place_json(failure.place),
        "cut_by": bounds(failure.cut_by),
        "instead": [claim.json(style) for claim in failure.instead],
        "rules": None
        if failure.attempts is None
        else [_attempt_json(attempt, style) for attempt in failure.attempts],
        **({"step": failure_json(failure.step, style)} if failure.step else {}),
        **({"path": list(failure.path)} if failure.path else {}),
        **({"remark": failure.remark} if failure.remark else {}),
    }


def _attempt_json(attempt: Attempt, style: Style) -> dict[str, Any]:
    values = {name: claim.goal(style) for name, claim in attempt.values.items()}
    return {
        "rule": attempt.rule,
        "shortcut": attempt.shortcut,
        **place_json(attempt.place),
        "values": {name: text.removeprefix(f"{name} = ") for name, text in values.items()},
        "held": [claim.json(style) for claim in attempt.held],
        "failed": attempt.failure and failure_json(attempt.failure, style),
        "other_choices": attempt.others,
        "cut_by": bounds(attempt.cut_by),
        "concludes": attempt.conclusion and attempt.conclusion.goal(style),
        "clash": [claim.goal(style) for claim in attempt.clash],
        **({"remark": attempt.remark} if attempt.remark else {}),
    }

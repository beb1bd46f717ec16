"""A reduction as text and JSON."""

from collections.abc import Iterator
from typing import Any

from ...drawing import views
from ...drawing.style import Style, counted, position, unknown_json, why_unknown
from ...result import limit_of
from ...scopes import invented_scope
from .question import Divergence, Reduction, Step


def kind(step: Step) -> str:
    return "interaction" if step.cost else "silent"


@views.text.register
def text(reduction: Reduction, style: Style) -> Iterator[str]:
    if reduction.stopped:
        yield f"Unknown: {unfinished(reduction)}."
        return
    if reduction.trace is not None:
        yield f"{'':15}{style.term(reduction.term)}"
        for step in reduction.trace:
            cost = f" (cost {step.cost})" if step.cost > 1 else ""
            yield style.words(f"{kind(step):>11} → ").ljust(15) + style.term(step.term) + cost
    elif reduction.result is not None:
        yield style.term(reduction.result)
    goal = "head normal form" if reduction.strategy == "head" else "normal form"
    if reduction.divergence:
        yield f"Diverges: there is no {goal}."
        yield from _divergence(reduction.divergence, style)
    elif reduction.result is not None:
        yield f"{goal.capitalize()} after {counts(reduction)}."
    else:
        yield f"Unknown: no {goal} after {counts(reduction)}, {why_unknown({'fuel'})}."


def line(reduction: Reduction, style: Style) -> str:
    """One term of a file. The counts are a comment, so that the output is a file of terms too."""
    if reduction.result is not None:
        return f"{style.term(reduction.result)}  -- {counts(reduction)}"
    if reduction.divergence:
        return "-- diverges"
    if reduction.stopped:
        return f"-- unknown: {unfinished(reduction)}"
    return f"-- unknown after {counts(reduction)}: {why_unknown({'fuel'})}"


def unfinished(reduction: Reduction) -> str:
    assert reduction.stopped
    where = f"line {reduction.line} was " if reduction.line else ""
    return where + why_unknown(limit_of(reduction.stopped))


def counts(reduction: Reduction) -> str:
    interactions, silent = reduction.interactions or 0, reduction.silent or 0
    return f"{counted(interactions, 'interaction')} and {counted(silent, 'silent step')}"


def _divergence(divergence: Divergence, style: Style) -> Iterator[str]:
    subterm = style.term(divergence.subterm, invented_scope(divergence.subterm))
    if divergence.path:
        yield style.words(f"Its Böhm tree has, {position(divergence.path)},")
        yield f"  {subterm}"
    if divergence.recurs:
        levels = counted(divergence.recurs, "level")
        yield f"which it has {levels} higher too, up to renaming. So the tree is infinite."
    elif loop := divergence.loop:
        scope = invented_scope(loop.term, loop.reduct)
        when = f"After {counted(loop.after, 'head step')} it" if loop.after else "It"
        yield f"{when} has in head position"
        yield f"  {style.term(loop.term, scope)}"
        if loop.reduct == loop.term:
            yield f"which reduces to itself in {counted(loop.steps, 'step')}."
        else:
            steps = counted(loop.steps, "step")
            yield f"which in {steps} has an instance of itself in head position:"
            yield f"  {style.term(loop.reduct, scope)}"


@views.json.register
def json(reduction: Reduction, style: Style) -> dict[str, Any]:
    data: dict[str, Any] = {
        "status": reduction.status,
        "result": None if reduction.result is None else style.term(reduction.result),
        "interactions": reduction.interactions,
        "silent": reduction.silent,
    }
    if reduction.stopped:
        data |= {"line": reduction.line, **unknown_json(limit_of(reduction.stopped))}
    elif reduction.status == "unknown":
        data |= unknown_json({"fuel"})
    if divergence := reduction.divergence:
        data["path"] = list(divergence.path)
        data["subterm"] = style.term(divergence.subterm, invented_scope(divergence.subterm))
        if divergence.recurs:
            data["recurs"] = divergence.recurs
        if loop := divergence.loop:
            scope = invented_scope(loop.term, loop.reduct)
            data["loop"] = {
                "after": loop.after,
                "term": style.term(loop.term, scope),
                "steps": loop.steps,
                "reduct": style.term(loop.reduct, scope),
            }
    if reduction.trace is not None:
        data["trace"] = [
            {"kind": kind(step), "cost": step.cost, "term": style.term(step.term)}
            for step in reduction.trace
        ]
    return data

"""A reduction as text and JSON."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from ....loader import Term
from ...drawing import views
from ...drawing.style import Style, counted, position, unknown_json, why_unknown
from ...result import limit_of
from ...runs.text import choice, result_line
from ...scopes import free_names, fresh, invented_scope
from .divergence import Divergence, Flow
from .question import Ending, Reduction, Step

_SHOWN = 4  # rows of a table of flows, of each kind
_LONGEST_ROW = 200
_STUCK = "No rule gives it a step, and none says that its head is `rigid`."
_STALLED = "This strategy has no step there, but `step` has one; --by step takes it."
_OTHER_RUNS = {
    "circles": "The other runs never end.",
    "spent": f"There may be more: other runs were {why_unknown({'fuel'})}.",
    "stuck": "There may be more: other runs are stuck, where no rule gives a step.",
}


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
    elif reduction.result is not None and not reduction.results:
        yield style.term(reduction.result)
    goal = "head normal form" if reduction.strategy == "head" else "normal form"
    if reduction.divergence:
        yield f"Diverges: there is no {goal}."
        yield from _divergence(reduction.divergence, style)
    elif reduction.results:
        ends = (f"{style.term(end.term)}   after {counts(end)}" for end in reduction.results)
        yield from choice(len(reduction.results), goal, ends)
        yield from (_OTHER_RUNS[kind] for kind in reduction.other_runs)
    elif reduction.result is not None:
        yield f"{goal.capitalize()} after {counts(reduction)}."
    elif reduction.stuck is not None:
        yield f"Unknown: stuck after {counts(reduction)}, at"
        yield f"  {style.term(reduction.stuck)}"
        yield _STALLED if reduction.stalled else _STUCK
    elif reduction.silent is None:
        yield f"Unknown: {why_unknown({'gap'})}."
    else:
        yield f"Unknown: no {goal} after {counts(reduction)}, {why_unknown({'fuel'})}."


def line(reduction: Reduction, style: Style) -> str:
    """One term of a file."""
    if reduction.result is not None:
        ends = [reduction.result, *(end.term for end in reduction.results[1:])]
        return result_line(map(style.term, ends), counts(reduction), bool(reduction.results))
    if reduction.divergence:
        return "-- diverges"
    if reduction.stopped:
        return f"-- unknown: {unfinished(reduction)}"
    return f"-- unknown after {counts(reduction)}: {why_unknown(_cut_by(reduction))}"


def _cut_by(reduction: Reduction) -> set[str]:
    return {"gap" if reduction.stuck is not None or reduction.silent is None else "fuel"}


def unfinished(reduction: Reduction) -> str:
    assert reduction.stopped
    where = f"line {reduction.line} was " if reduction.line else ""
    return where + why_unknown(limit_of(reduction.stopped))


def counts(reduction: Reduction | Ending) -> str:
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
    elif flow := divergence.flow:
        yield from _flow(flow, style)
    elif (loop := divergence.loop) and loop.early:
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


def _flow(flow: Flow, style: Style) -> Iterator[str]:
    """The smallest goals that have no answer, and what their variables stand for."""
    anyone, *names = scope = _scope(flow)
    if flow.after:
        yield f"After {counted(flow.after, 'head step')} it has in head position"
        yield f"  {style.term(flow.term, invented_scope(flow.term))}"
    size = counted(len(flow.values) + len(flow.results), "goal")
    yield f"A flow analysis ends with a table of {size}. These wait on one another for ever:"
    unanswered = [term for term, answer in (*flow.values, *flow.results) if not answer]
    waiting = sorted({style.term(term, scope) for term in unanswered}, key=lambda t: (len(t), t))
    waiting = [term for term in waiting if term not in names]
    lines = waiting[:_SHOWN]
    yield from (f"  {style.elided(line, _LONGEST_ROW)}" for line in lines)
    if len(waiting) > _SHOWN:
        yield f"  and {len(waiting) - _SHOWN:,} more; --json has the whole table."
    meanings = {anyone: "any variable"} | {
        name: " or ".join(style.term(member, scope) for member in members)
        for name, members in zip(names, flow.summaries, strict=True)
    }
    for _ in range(_SHOWN):
        mentioned = {word for line in lines for word in re.findall(r"\w+", line)}
        if name := next((name for name in meanings if name in mentioned), None):
            lines.append(meanings.pop(name))
            yield f"{name} stands for {style.elided(lines[-1], _LONGEST_ROW)}"


def _scope(flow: Flow) -> list[str]:
    """Names for any variable, and then for each summary."""
    scope, free = [], free_names(flow.term)
    for hint in ("v", *(f"s{n}" for n, _ in enumerate(flow.summaries, 1))):
        scope.append(fresh(hint, {*scope, *free}))
    return scope


def _flow_json(flow: Flow, style: Style) -> dict[str, Any]:
    anyone, *names = scope = _scope(flow)

    def shown(terms: Iterable[Term]) -> list[str]:
        return [style.term(term, scope) for term in terms]

    return {
        "after": flow.after,
        "term": style.term(flow.term, invented_scope(flow.term)),
        "strategy": flow.strategy,
        "depth": flow.depth,
        "variable": anyone,
        "summaries": dict(zip(names, map(shown, flow.summaries), strict=True)),
        "values": [{"term": style.term(t, scope), "values": shown(vs)} for t, vs in flow.values],
        "results": [{"term": style.term(t, scope), "possible": p} for t, p in flow.results],
    }


@views.json.register
def json(reduction: Reduction, style: Style) -> dict[str, Any]:
    data: dict[str, Any] = {
        "status": reduction.status,
        "result": None if reduction.result is None else style.term(reduction.result),
        "interactions": reduction.interactions,
        "silent": reduction.silent,
        "steps": reduction.steps,
        "cost": reduction.cost,
    }
    if reduction.stopped:
        data |= {"line": reduction.line, **unknown_json(limit_of(reduction.stopped))}
    elif reduction.status == "unknown":
        data |= unknown_json(_cut_by(reduction))
    if reduction.stuck is not None:
        data["stuck"] = style.term(reduction.stuck)
    if reduction.results:
        data["results"] = [
            {"result": style.term(r.term), "interactions": r.interactions, "silent": r.silent}
            for r in reduction.results
        ]
        data["other_runs"] = list(reduction.other_runs)
    if divergence := reduction.divergence:
        data["path"] = list(divergence.path)
        data["subterm"] = style.term(divergence.subterm, invented_scope(divergence.subterm))
        if divergence.recurs:
            data["recurs"] = divergence.recurs
        if divergence.flow:
            data["flow"] = _flow_json(divergence.flow, style)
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

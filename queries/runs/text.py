"""A run as text and JSON."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from ..drawing import views
from ..drawing.style import Style, counted, unknown_json, why_unknown
from ..result import limit_of
from .run import Ending, Run, Stage

_MOST_RESULTS = 20


def shown(stage: Stage, style: Style) -> str:
    return style.elided(style.printer.value(stage.term, stage.sort))


@views.text.register
def text(run: Run, style: Style) -> Iterator[str]:
    if run.trace is not None:
        width = max((len(step.rule) for step in run.trace), default=0)
        arrow = style.words(" → ")
        yield " " * (width + len(arrow)) * bool(run.trace) + shown(run.start, style)
        for step in run.trace:
            cost = f"   (cost {step.cost})" if step.cost else ""
            yield f"{step.rule:>{width}}{arrow}{shown(step, style)}{cost}"
    elif run.results and not has_choice(run):
        yield shown(run.results[0], style)
    yield from outcome(run, style)


def has_choice(run: Run) -> bool:
    return len(run.results) > 1 or bool(run.other_runs)


def choice(number: int, noun: str, results: Iterable[str]) -> Iterator[str]:
    yield f"The rules are not deterministic here. They give {counted(number, noun)}:"
    yield from (f"  {each}" for each in islice(results, _MOST_RESULTS))
    if number > _MOST_RESULTS:
        yield f"  and {number - _MOST_RESULTS:,} more; --json has them all."


def result_line(results: Iterable[str], counts: str, chosen: bool) -> str:
    """The first result. Its counts are a comment, so that a file of terms gives a file of terms."""
    first, *others = islice(results, _MOST_RESULTS)
    also = f"; not deterministic, also {', '.join(others) or 'a run that does not end'}"
    return f"{first}  -- {counts}{also * chosen}"


def outcome(run: Run, style: Style) -> Iterator[str]:
    if has_choice(run):
        ends = (f"{shown(end, style)}   after {_counts(run, end)}" for end in run.results)
        yield from choice(len(run.results), "result", ends)
        if "circles" in run.other_runs:
            yield "Other runs come back to a term, and so never end."
        if _cut_by(run):
            yield f"There may be more: {why_unknown(_cut_by(run))}."
    elif run.results:
        is_term = run.results[0].sort == run.relation.subject
        yield f"{'Normal form' if is_term else 'Ends'} after {_counts(run)}."
    elif loop := run.loop:
        yield "Diverges: every run comes back to a term."
        yield f"After {counted(loop.after, 'step')} it is" if loop.after else "It is"
        yield f"  {shown(loop, style)}"
        yield f"which reduces to itself in {counted(loop.steps, 'step')}."
    elif run.stuck:
        yield f"Unknown: stuck after {_counts(run)}, at"
        yield f"  {shown(run.stuck, style)}"
        yield f"Its steps are not all known: {why_unknown(run.cut_by)}."
    else:
        yield f"Unknown: no normal form after {_counts(run)}, {_why(run)}."


def line(run: Run, style: Style) -> str:
    """One term of a file."""
    if run.results:
        ends = (shown(end, style) for end in run.results)
        return result_line(ends, _counts(run), has_choice(run))
    return "-- diverges" if run.loop else f"-- unknown after {_counts(run)}: {_why(run)}"


def _counts(run: Run, end: Ending | None = None) -> str:
    steps = counted((end or run).steps or 0, "step")
    return f"{steps} at cost {(end or run).cost:,}" if run.relation.priced else steps


def _cut_by(run: Run) -> frozenset[str]:
    return limit_of(run.stopped) if run.stopped else run.cut_by


def _why(run: Run) -> str:
    return (f"line {run.line} was " if run.line else "") + why_unknown(_cut_by(run))


@views.json.register
def json(run: Run, style: Style) -> dict[str, Any]:
    data: dict[str, Any] = {
        "status": run.status,
        "result": shown(run.results[0], style) if run.results else None,
        "steps": run.steps,
        "cost": run.cost,
        "by": run.relation.predicate.written,
        **({"line": run.line} if run.stopped else {}),
        **unknown_json(_cut_by(run)),
    }
    if run.stuck:
        data["stuck"] = shown(run.stuck, style)
    if has_choice(run):
        data["results"] = [
            {"result": shown(end, style), "steps": end.steps, "cost": end.cost}
            for end in run.results
        ]
        data["other_runs"] = list(run.other_runs)
    if loop := run.loop:
        data["loop"] = {"after": loop.after, "term": shown(loop, style), "steps": loop.steps}
    if run.trace is not None:
        data["trace"] = [
            {"rule": s.rule, "rules": list(s.rules), "cost": s.cost, "term": shown(s, style)}
            for s in run.trace
        ]
    return data

"""A contrast as text and JSON. The refutations come first, since they are printed when found."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from .....loader import Names
from .....loader.notation.printing.tokens import text_of
from ....drawing import views
from ....drawing.style import Style, abridged, counted, unknown_json, why_unknown
from ....runs import text as runs
from ....runs.run import Run, Stage
from ....runs.verdicts import clause, costs, summary
from .contrast import Contrast, Trial, Verdict

_MOST_LINES = 24  # of one run; the JSON has them all


def shown(stage: Stage, style: Style) -> str:
    """With names, even in a sort that has no notation: a context binds by them."""
    return style.elided(text_of(style.tokens.of(stage.term, stage.sort)))


@views.text.register
def text(result: Contrast, style: Style) -> Iterator[str]:
    yield from trials(result, style)
    if (difference := result.difference) and remarks_on_difference(result):
        left, right = shown(difference.left, style), shown(difference.right, style)
        yield f"Results are not observed, but they differ in this context, as {left} and {right}:"
        yield f"  {context(difference.context, style)}"
    yield from conclusions(result, style)
    yield headline(result, style)


def trials(result: Contrast, style: Style) -> Iterator[str]:
    for trial in result.trials:
        yield from findings(result, trial)
        yield f"  {context(trial.context, style)}"
        for side, run in sides(trial):
            yield side
            for line in abridged(list(runs.text(run, styled(run, style))), _MOST_LINES):
                more = isinstance(line, int) and style.words(f"… {counted(line, 'more step')}")
                yield f"  {more or line}"


def sides(trial: Trial) -> list[tuple[str, Run]]:
    return [("The left run:", trial.left), ("The right run:", trial.right)]


def styled(part: Run | Stage, style: Style) -> Style:
    """A run or a context has names of its own, and is not to borrow those of the two terms."""
    names = part.names if isinstance(part, Run) else Names((part.term,), style.names.signature)
    return Style(names, style.ascii, style.longest, style.latex)


def context(stage: Stage, style: Style) -> str:
    return shown(stage, styled(stage, style))


def findings(result: Contrast, trial: Trial) -> Iterator[str]:
    """Where the rules choose, each preorder may fail on another of the left term's runs."""
    alike: dict[tuple[int, int | None], list[str]] = defaultdict(list)
    for name in (name for name in result.preorders if name in trial.refutes):
        alike[trial.refutes[name]].append(name)
    for (left, right), names in alike.items():
        where = (
            costs(left, right) if result.measure else "the left term ends and the right diverges"
        )
        yield f"{clause(names, 'fails')} in this context, where {where}:"
    yield from ["Nothing is refuted in this context:"] * (not alike)


def remarks_on_difference(result: Contrast) -> bool:
    return not result.given and result["ctx"].verdict == "unknown"


def conclusions(result: Contrast, style: Style) -> Iterator[str]:
    verdicts = result.preorders
    if holding := [name for name in verdicts if verdicts[name].verdict == "holds"]:
        yield f"{clause(holding, 'holds')} by reflexivity."
    if not (names := [name for name in verdicts if verdicts[name].verdict == "unknown"]):
        return
    if result.given:
        yield f"{clause(names, 'unknown')}: no other context was tried."
    else:
        yield f"{clause(names, 'unknown')}: {_tried(result, style)}."
    if result.stopped:
        yield f"The search was {why_unknown(result.cut_by)}."
    elif result.cut and not result.given:
        why = why_unknown(result.cut_by - {"size"})
        yield f"In {result.cut:,} of them a run is unknown: {why}."
    if not result.measure:
        yield f"{result.by} has no costs, so int and imp say what ctx says; --steps counts steps."


def _tried(result: Contrast, style: Style) -> str:
    typed = "typed " * bool(result.judgement and not result.at)
    type = f" of type {shown(result.at, style)}" if result.at else ""
    further = "; a larger --size looks further" * (not result.stopped)
    if not result.tried:
        within = "" if result.size is None else f" up to size {result.size}"
        return f"no {typed}context{type}{within} fits both terms{further}"
    number = f"{counted(result.tried, typed + 'context')}{type}"
    said = f"{number} {'was' if result.tried == 1 else 'were'} tried without a counterexample"
    if result.size is None:
        return said
    return f"{said}, all up to size {result.size}{' and some larger' * result.larger}{further}"


def headline(result: Contrast, style: Style) -> str:
    left, right = (style.elided(shown(each, style), 60) for each in (result.left, result.right))
    verdicts = {name: each.verdict for name, each in result.preorders.items()}
    return f"{summary(left, right, verdicts)}."


@views.json.register
def json(result: Contrast, style: Style) -> dict[str, Any]:
    def verdict(name: str, each: Verdict) -> dict[str, Any]:
        data: dict[str, Any] = {"verdict": each.verdict}
        for trial in (trial for trial in result.trials if name in trial.refutes):
            data |= _trial(trial, style)
            return data | {"left_cost": each.left_cost, "right_cost": each.right_cost}
        if each.because:
            return data | {"because": each.because}
        cut_by = each.cut_by & {"size"} or each.cut_by
        counts = {"contexts_tried": result.tried, "contexts_cut": result.cut, "size": result.size}
        alone = {"reason": "no other context was tried"} if cut_by == {"method"} else {}
        return data | unknown_json(cut_by) | alone | counts

    data: dict[str, Any] = {
        "left": shown(result.left, style),
        "right": shown(result.right, style),
        "by": result.by,
        "judgement": result.judgement,
        "at": result.at and shown(result.at, style),
        "preorders": {name: verdict(name, each) for name, each in result.preorders.items()},
    }
    if result.given and result.trials:
        data["in_context"] = _trial(result.trials[-1], style)
    if difference := result.difference:
        data["results_differ"] = {key: context(it, style) for key, it in vars(difference).items()}
    return data


def _trial(trial: Trial, style: Style) -> dict[str, Any]:
    left, right = (
        {"term": shown(run.start, own), **runs.json(run, own)}
        for _, run in sides(trial)
        for own in [styled(run, style)]
    )
    return {"context": context(trial.context, style), "left_run": left, "right_run": right}

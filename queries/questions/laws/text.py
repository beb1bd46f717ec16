"""The report of `laws` as text and JSON."""

from collections import Counter
from collections.abc import Iterator, Sequence
from textwrap import wrap
from typing import Any

from ....loader import Names
from ...drawing import views
from ...drawing.style import Style, bounds, counted, listing, unknown_json, why_unknown
from ...result import LONGEST_SHOWN
from ..query.text import answer_json
from .report import Example, LawReport, Laws

_WIDTH, _NAMED = 96, 3


@views.text.register
def text(result: Laws, style: Style) -> Iterator[str]:
    width = max((len(law.name) for law in result.laws), default=0)
    for law in (law for law in result.laws if law.tried or not result.stopped):
        yield f"{law.name:{width}}  {law.status:12}  {extent(law)}"
    for law in result.laws:
        yield from details(law, style)
    statuses = Counter(law.status for law in result.laws if law.tried or not result.stopped)
    totals = [f"{statuses['holds']} {'holds' if statuses['holds'] == 1 else 'hold'}"]
    totals += [f"{statuses[s]} {s}" for s in ("refuted", "inconclusive") if statuses[s]]
    if untried := len(result.laws) - statuses.total():
        totals.append(f"{untried} not tried")
    so_far = ", as far as they were tried" if result.stopped else ""
    yield f"{counted(len(result.laws), 'law')}{so_far}: {', '.join(totals)}."
    if result.every_law and not (result.stopped or (result.skipped and result.refuted)):
        unused = ", ".join(result.unused_rules) or "none"
        yield from wrap(f"Rules that no instance used: {unused}.", _WIDTH, subsequent_indent="  ")
    if result.skipped:
        yield "The paper's laws were skipped, as you changed none of its rules; --all tries them."


def remembered(laws: Sequence[LawReport]) -> str | None:
    """For a note beside the report, which reads the same whatever was remembered."""
    old, new = (
        [law.name for law in laws if law.tried and law.remembered == r] for r in (True, False)
    )
    if not old:
        return None
    named = f" ({', '.join(new)})" if len(new) <= _NAMED else ""
    rest = f"{len(new)} run{named}" if new else "none run"
    return (
        f"note: {counted(len(old), 'law')} remembered from an earlier run, {rest}; --fresh runs all"
    )


def extent(law: LawReport) -> str:
    if not law.tried:
        return "not tried"
    words = counted(law.instances - law.random, "instance")
    if law.size is not None:
        words += f" up to size {law.size}"
    if law.random:
        words += f" and {law.random:,} at random"
    if law.undecided:
        words += f", {law.undecided:,} undecided"
    if short := set(law.premises_cut_by) & {"fuel", "unfold"}:
        words += f" (more {listing(f'--{name}' for name in sorted(short))} may give more)"
    return words


def details(law: LawReport, style: Style) -> Iterator[str]:
    if law.counterexample:
        yield f"{law.name} is refuted."
        yield from (f"  % {style.words(line)}" for line in law.comment.splitlines())
        yield from (f"  {line}" for line in law.statement.splitlines())
        how = "Found at random, and shrunk" if law.shrunk else "A smallest counterexample"
        yield f"  {how}:" if law.counterexample.values else "  It has no variables."
        yield from (f"    {line}" for line in assignments(law.counterexample, style))
        yield f"  To see it again: {law.command}"
    elif law.open_instance:
        yield f"{law.name} is undecided on {', '.join(assignments(law.open_instance, style))}"
        yield f"  Its conclusion was neither proved nor refuted: {why_unknown(law.cut_by)}."
    elif law.premises_left_open:
        yield f"{law.name} may have missed instances: {why_unknown(law.premises_left_open)}."


def refutation(law: LawReport, ascii: bool) -> str:
    """In one line, for the moment at which it is found."""
    assert law.counterexample
    values = assignments(law.counterexample, Style(Names(()), ascii, LONGEST_SHOWN))
    return f"{law.name} is refuted{' by ' * bool(values)}{', '.join(values)}"


def assignments(example: Example, style: Style) -> list[str]:
    nothing = "{}" if style.ascii else "∅"
    return [
        f"{name} = {style.elided(_shown(example, name, style)) or nothing}"
        for name in example.values
    ]


def _shown(example: Example, name: str, style: Style) -> str:
    scope = example.scopes.get(name, ())
    return style.printer.value(example.values[name], example.sorts.get(name), scope)


@views.json.register
def json(result: Laws, style: Style) -> dict[str, Any]:
    return {
        "laws": [law_json(law, style) for law in result.laws],
        "size": result.size,
        "unused_rules": list(result.unused_rules),
        **({"skipped": list(result.skipped)} if result.skipped else {}),
        "remembered": [law.name for law in result.laws if law.remembered],
    }


def law_json(law: LawReport, style: Style) -> dict[str, Any]:
    data = {
        "name": law.name,
        "status": law.status,
        "instances": law.instances,
        "counterexample": _values(law.counterexample, style),
        "comment": law.comment,
        "size": law.size,
        "random": law.random,
        "premises_cut_by": bounds(law.premises_cut_by),
    }
    if law.counterexample:
        size = law.counterexample.size
        data |= {"counterexample_size": size, "shrunk": law.shrunk, "command": law.command}
    elif law.open_instance:
        data |= {"undecided": law.undecided, "open_instance": _values(law.open_instance, style)}
        data |= unknown_json(law.cut_by)
    elif law.premises_left_open:
        data |= unknown_json(law.premises_left_open)
    elif law.status == "inconclusive":
        data["reason"] = "no instance met the premises" if law.tried else "not tried"
    return data


def _values(example: Example | None, style: Style) -> dict[str, Any] | None:
    return example and answer_json(example.values, example.sorts, style, example.scopes)

"""A check of regression scripts as text and JSON."""

from collections.abc import Iterator
from dataclasses import asdict
from difflib import unified_diff
from itertools import islice
from typing import Any

from ...drawing import views
from ...drawing.style import Style, counted
from .outcomes import Checked, Replayed, Script

_STATUSES = ("passed", "updated", "failed", "stopped")


@views.text.register
def text(result: Checked, style: Style) -> Iterator[str]:
    for script in result.scripts:
        yield from map(style.elided, problems(script))
    totals = [f"{result.count(status):,} {status}" for status in _STATUSES if result.count(status)]
    commands = counted(sum(len(script.commands) for script in result.scripts), "command")
    if broken := sum(bool(script.error) for script in result.scripts):
        totals.append(f"{counted(broken, 'file')} in error")
    summary = f"{commands} in {counted(len(result.scripts), 'file')}"
    yield f"{summary}: {', '.join(totals)}." if totals else f"{summary}."


def problems(script: Script) -> Iterator[str]:
    for command in script.commands:
        if command.status != "passed":
            yield f"{script.path}:{command.line}: {command.status}"
            yield from (f"  > {line}" for line in command.command.split("\n"))
            yield from (f"  {line}" for line in difference(command))
            yield from [f"  {command.remark}"] if command.remark else []
    if script.remark:
        yield f"{script.path}: {script.remark}"
    if script.error:
        yield f"error: {script.error}"


def difference(command: Replayed) -> Iterator[str]:
    """`-` marks what was expected, and `+` what came."""
    if command.status == "stopped":
        yield from command.actual[-1:]
        return
    lines = unified_diff(command.expected, command.actual, lineterm="")
    for line in islice(lines, 3, None):  # after the names of the files and the first range
        yield "  ..." if line.startswith("@@") else f"{line[0]} {line[1:]}"


@views.json.register
def json(result: Checked, style: Style) -> dict[str, Any]:
    return {
        "passed": result.passed,
        "counts": {status: result.count(status) for status in _STATUSES},
        "scripts": [asdict(script) for script in result.scripts],
    }

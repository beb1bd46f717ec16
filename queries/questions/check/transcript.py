"""Finding the commands and their expected output, in a script or in Markdown's chk blocks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ....loader import InputError, Place, Source
from ...session.statements import continues, kind_of

_PROMPT = re.compile(r">(?:\s|$)")
_FENCE = re.compile(r"(\s*)(`{3,}(?=[^`]*$)|~{3,})\s*(\S*)")
_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f\ud800-\udfff\ufeff]")


@dataclass(frozen=True)
class Step:
    """A command at `line`, counted from 1. Its output begins after the line `last`."""

    command: str
    line: int
    last: int
    indent: str = ""
    expected: tuple[str, ...] = ()


def is_markdown(name: str) -> bool:
    return name.lower().endswith(".md")


def steps_in(source: Source) -> list[Step]:
    lines = source.text.split("\n")
    blocks = _blocks(source.name, lines) if is_markdown(source.name) else [(0, len(lines), "")]
    steps = [step for block in blocks for step in _steps(source.name, lines, *block)]
    return steps if any(kind_of(step.command) != "blank" for step in steps) else []


def _blocks(name: str, lines: list[str]) -> Iterator[tuple[int, int, str]]:
    """Where each chk block starts and ends, with its indentation."""
    opened, start = None, 0
    for row, line in enumerate(lines):
        if not (fence := _FENCE.match(line)):
            continue
        if opened is None:
            opened, start = fence, row + 1
        elif fence[2].startswith(opened[2]) and not fence[3]:
            if opened[3] == "chk":
                if not any(
                    _PROMPT.match(each.removeprefix(opened[1])) for each in lines[start:row]
                ):
                    message = "this chk block has no command, a line that starts with `> `"
                    raise InputError(message, Place(name, start, 1, opened.string))
                yield start, row, opened[1]
            opened = None
    if opened and opened[3] == "chk":
        raise InputError("this chk block is never closed", Place(name, start, 1, opened.string))


def _steps(name: str, lines: list[str], start: int, end: int, indent: str) -> list[Step]:
    steps: list[Step] = []
    in_output = False
    for row in range(start, end):
        line = lines[row].removeprefix(indent).rstrip()
        if _PROMPT.match(line):
            above = steps[-1] if steps and steps[-1].last == row else None
            if above and continues(above.command, line[2:]):
                steps[-1] = replace(above, command=f"{above.command}\n{line[2:]}", last=row + 1)
            else:
                steps.append(Step(line[2:], row + 1, row + 1, indent))
            in_output = True
        elif _is_mistyped(line) and not (in_output and line[0].isspace()):
            # As prose it would pass for ever, and as output --update would delete it.
            message = "a command's line must start with `> `"
            raise InputError(message, Place(name, row + 1, 1, lines[row]))
        elif line and in_output:
            steps[-1] = replace(steps[-1], expected=(*steps[-1].expected, line))
        else:
            in_output = False
    return steps


def _is_mistyped(line: str) -> bool:
    bare = line.lstrip()
    return bare.startswith(">") and kind_of(bare[1:]) in ("command", "goal")


def as_expected(output: str) -> tuple[str, ...]:
    """Output as a script can hold it: with no blank line, and none that would end it."""
    output = _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], output)
    lines = filter(None, (line.rstrip() for line in output.split("\n")))
    return tuple(f"\\{line}" if line[0] == ">" or _FENCE.match(line) else line for line in lines)

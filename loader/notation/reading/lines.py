"""Cutting a file of values into its entries."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ...errors import InputError, Place, Source
from ...parsing.excerpt import Excerpt
from ..spelling import ANY_STRING, any_of, plain_spelling, symbol_pattern


@dataclass(frozen=True)
class Entry:
    """A term of a file, with its name if it is a definition, and its text on one line."""

    name: str | None
    text: str
    term: Any  # of the sort that was asked for
    place: Place


def lines_of(source: Source, infixes: Iterable[str]) -> list[Excerpt]:
    """One a line. It goes on in brackets, on a line indented further, or after an infix symbol."""
    whole = plain_spelling(Excerpt(source.name, source.text))
    unfinished = re.compile(rf"(?:{any_of(map(symbol_pattern, infixes)).pattern})\Z")
    spans: list[tuple[int, int]] = []
    indent, depth, goes_on = 0, 0, False
    for line in re.finditer(r"^([^\S\n]*)(\S(?:.*\S)?)", whole.text, re.MULTILINE):
        if spans and (goes_on or len(line[1]) > indent):
            spans[-1] = spans[-1][0], line.end()
        else:
            spans.append(line.span(2))
            indent, depth = len(line[1]), 0
        bare = re.sub(ANY_STRING, '""', line[2])
        depth += sum(map(bare.count, "([{")) - sum(map(bare.count, ")]}"))
        goes_on = depth > 0 or bool(unfinished.search(bare[-40:]))
    if not spans:
        raise InputError(f"{source.name}: there are no terms in it")
    return [whole.part(*span) for span in spans]

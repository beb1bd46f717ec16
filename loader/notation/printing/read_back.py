"""Where a notation is doubtful, the reader says whether a printed text will do."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ...datalog.syntax import Shape
from ...errors import InputError
from ...parsing.excerpt import Excerpt
from ...values import Value
from ..declared.second_readings import may_read_twice
from ..declared.signature import Signature, has_variable
from ..reading.reader import SortReader
from ..spelling import plain_spelling, plain_symbol
from .tokens import Formula, text_of

_LONGEST, _LONGEST_RUN = 2000, 50  # characters, and tokens with no parenthesis between


def readable(
    usual: Formula,
    others: Iterator[Formula],
    value: Value,
    closed: bool,
    signature: Signature,
    sort: Shape,
    kind: type[SortReader],
) -> Formula:
    """The first that reads back, or else the last. Only a `closed` value is read as itself."""
    if not may_read_twice(plain_symbol(text_of(usual)), signature, sort) or has_variable(value):
        return usual

    def will_do(formula: Formula) -> bool:
        text = text_of(formula)
        read = _reading(text, closed, signature, sort, kind) if _is_cheap(text) else None
        return read is not None and (read == value or not closed)

    if will_do(usual):
        return usual
    return bracketed if will_do(bracketed := next(others)) else next(others)


@lru_cache(maxsize=4096)
def _reading(
    text: str, closed: bool, signature: Signature, sort: Shape, kind: type[SortReader]
) -> object:
    reader = kind(signature=signature)
    try:
        if closed:
            return reader.value(text, sort)
        return reader.written(plain_spelling(Excerpt("<printed>", text)), sort)
    except InputError:
        return None


def _is_cheap(text: str) -> bool:
    """With many readings, parsing is cubic in the tokens that share a pair of brackets."""
    if len(text) > _LONGEST:
        return False
    runs, cost = [0], 0
    for token in re.findall(r"\w+|\S", text):
        if token in ")]}" and len(runs) > 1:
            cost += runs.pop() ** 3
        elif token == "," and len(runs) > 1:
            cost, runs[-1] = cost + runs[-1] ** 3, 0
        else:
            runs[-1] += 1
            runs += [0] * (token in "([{")
    return cost + sum(run**3 for run in runs) <= _LONGEST_RUN**3

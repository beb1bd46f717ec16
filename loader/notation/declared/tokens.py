"""Where one symbol ends and the next begins, in a text that uses declared notation."""

import re
from collections.abc import Iterable

from ...datalog.syntax import Shape
from ..spelling import WORD_START, any_of, symbol_pattern
from .signature import Signature, remembered

# What the reader skips or respells before it parses.
_SKIPPED = r"--|//|\\(?:[,;:!]|(?:lambda|bullet|circ|left|right)(?![A-Za-z]))"


@remembered
def symbols(signature: Signature, sort: Shape) -> frozenset[str]:
    """Those of the notations that may stand in a value of this sort."""
    return frozenset(s for form in signature.forms(sort) for s in form.symbols if s)


def longest(symbol: str, others: Iterable[str]) -> str:
    """A pattern for a symbol where it is not the start of a longer one."""
    longer = [other for other in others if other != symbol and other.startswith(symbol)]
    *unwanted, wanted = (symbol_pattern(s).removeprefix(WORD_START) for s in (*longer, symbol))
    return "".join(f"(?!{pattern})" for pattern in sorted(unwanted)) + wanted


@remembered
def long_tokens(signature: Signature, sort: Shape) -> re.Pattern[str]:
    """Finds the longest at every offset, also where they overlap."""
    long = [s for s in symbols(signature, sort) if len(s) > 1 and not s[0].isalnum()]
    return re.compile(f"(?=({any_of(map(re.escape, long)).pattern}|{_SKIPPED}))")

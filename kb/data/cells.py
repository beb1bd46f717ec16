"""The text of a cell as a value of its column's sort."""

import re
from collections.abc import Callable
from functools import cache, partial
from typing import TypeAlias

from ...loader import parse_goal
from ...loader.datalog.syntax import Comparison, Const, Pattern, Quote, Shape
from ...loader.errors import InputError, Place
from ...loader.files import limits
from ...loader.values import Value
from ..program.sort_check import SortCheck

Read: TypeAlias = Callable[[str], Value]  # raises InputError

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,9}")  # as it is printed, so that `007` stays a string
# `1.000` is a thousand in much of the world.
_DECLARED_INTEGER = re.compile(r"(?:\+|([-−]))?([0-9]+)(?:[.,]00?)?")
NUMERIC = re.compile(r"[-+−]?[.,]?[0-9]+(?:[.,'\s][0-9]+)*(?:[eE][-+]?[0-9]+)?")
_CELL = Place("<cell>", 1, 1, "")


def reading(sort: Shape | None, check: SortCheck) -> Read:
    if sort is None or sort.name == "any" or check.program.sorts.get(sort.name) == ():
        return guessed
    if sort.name in ("string", "symbol"):
        return str
    if sort.name in ("int", "nat"):
        return partial(_integer, natural=sort.name == "nat")
    return cache(partial(_written, sort=sort, check=check))


def guessed(text: str) -> int | str:
    if _INTEGER.fullmatch(text) and (number := int(text)) in limits.INTEGERS:
        return number
    return text


def _integer(text: str, natural: bool) -> int:
    if not isinstance(number := guessed(text), int):
        if not (found := _DECLARED_INTEGER.fullmatch(text.strip())):
            hint = "; write one with no fraction or separator" * bool(NUMERIC.fullmatch(text))
            raise InputError(f"`{text}` is not an integer{hint}" if text else "the cell is empty")
        number = limits.integer("-" * bool(found[1]) + found[2], _CELL)
    if natural and number < 0:
        raise InputError(f"{text} is negative")
    return number


def _written(text: str, sort: Shape, check: SortCheck) -> Value:
    """In its sort's notation, or as a rule would write it."""
    if not text and sort.name not in check.reader.signature.unbracketed:
        raise InputError("the cell is empty")
    try:
        return check.reader.quote(Quote(text, _CELL), sort)
    except InputError as error:
        if sort.name in check.reader.signature.literal and not text.startswith("{"):
            raise
        try:
            written = _pattern(text)
        except InputError:
            raise error from None
    pattern = check.pattern(written, sort, "the column")
    if not isinstance(pattern, Const):
        raise InputError(f"`{text}` is not a value; a constant starts with a lower-case letter")
    return pattern.value


def _pattern(text: str) -> Pattern:
    match parse_goal(f"_ = {text}"):
        case (Comparison(right=pattern),):
            return pattern
    raise InputError(f"`{text}` is not one value")

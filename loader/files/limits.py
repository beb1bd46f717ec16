"""The limits on input. Beyond one, input is refused at once, with a message that names it."""

from ..errors import InputError, Place

FILE_BYTES = 32 * 2**20
TERM_DEPTH = 200_000
TERM_SIZE = 5_000_000  # abstractions and applications, with definitions and numerals expanded
NUMERAL = 100_000
# Types and rules are shallow enough for ordinary recursion. Each element of a list is a level.
DECLARED_LENGTH = 20_000
TYPE_DEPTH = 200
PATTERN_DEPTH = 200
QUOTE_DEPTH = 12  # of braces within a quote
BODY_LENGTH = 200
INTEGERS = range(-(2**31), 2**31)  # what the engines compute with


def exceeded(what: str, limit: int, unit: str, place: Place | None) -> InputError:
    return InputError(f"{what}: the limit is {limit:,} {unit}".rstrip(), place)


def at_most(digits: str, limit: int) -> int | None:
    """The number, if it is within the limit. `int` alone refuses thousands of digits."""
    digits = digits.lstrip("0") or "0"
    return int(digits) if len(digits) <= len(str(limit)) and int(digits) <= limit else None


def integer(text: str, place: Place) -> int:
    """The integer of digits with an optional minus sign, if the engines can hold it."""
    size = at_most(text.removeprefix("-"), INTEGERS.stop)
    number = size and (-size if text.startswith("-") else size)
    if number is None or number not in INTEGERS:
        span = f"{INTEGERS[0]:,} to {INTEGERS[-1]:,}"
        raise InputError(f"this integer is too large: the limit is 32 bits, {span}", place)
    return number

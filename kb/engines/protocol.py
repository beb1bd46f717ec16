"""What passes between a knowledge base and its worker. Values travel as flat tables."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from ...loader.errors import Place
    from ...loader.values import Table

LARGEST = 2**31 - 1  # clingo's integers have 32 bits, so both engines stop there
# Functors as clingo spells them: a list cell is a tuple, and `not` is its one reserved word.
SPELLING = {"[|]": "", "not": "not'"}
READY = b"checkers worker ready\0\n"  # a worker's first words; the replies follow
Rows: TypeAlias = list[tuple[int, ...]]  # tuples of positions in a table


class Line(NamedTuple):
    """One rule for the grounder. `stratum` is that of the predicates in `negated`."""

    text: str
    head: str
    uses: tuple[str, ...]
    negated: tuple[str, ...]
    stratum: int


def startable(lines: list[Line], filled: set[str]) -> list[Line]:
    """The rules that may fire, if only these predicates have facts to begin with."""
    filled, pending = set(filled), lines[::-1]
    waiting: dict[str, list[Line]] = {}
    while pending:
        line = pending.pop()
        if empty := next((name for name in line.uses if name not in filled), None):
            waiting.setdefault(empty, []).append(line)
        else:
            filled.add(line.head)
            pending += waiting.pop(line.head, ())
    return [line for line in lines if filled.issuperset(line.uses)]


class Held(NamedTuple):
    """A part that is held back, the predicates that each of its rules uses, and what it feeds."""

    part: int
    uses: list[tuple[str, ...]]
    feeds: list[int]


class Tied(NamedTuple):
    """Parts to ground, and then those that are held back, lowest first."""

    parts: list[int]
    held: list[Held]


class Grounding(NamedTuple):
    """A program for clingo, the predicates to read back, and the arithmetic that is checked."""

    parts: list[str]
    stages: list[list[Line] | Tied]
    arities: dict[str, int]
    wanted: list[tuple[str, int]]
    checks: list[tuple[str, Place | None]]


class Job(NamedTuple):
    engine: str
    program: object  # whatever the engine's `translate` made
    table: Table
    data: dict[str, Rows]


class Result(NamedTuple):
    table: Table
    relations: list[Rows]  # one for each wanted procedure
    fired: list[str]


class Miscalculation(Exception):
    """Bad arithmetic. Its arguments are the message and the place."""


def calculate(operator: str, left: object, right: object, place: object) -> int:
    """Checked arithmetic. An operand that is not an integer is given as its text."""
    for operand in (left, right):
        if not isinstance(operand, int):
            raise Miscalculation(f"arithmetic on a non-number: {operand} is not an integer", place)
    assert isinstance(left, int) and isinstance(right, int)
    if right == 0 and operator in DIVISIONS:
        raise Miscalculation(f"division by zero: {left} {operator} 0", place)
    return within_range(_OPERATIONS[operator](left, right), f"{left} {operator} {right}", place)


def _quotient(left: int, right: int) -> int:
    """Rounded towards zero, as in Soufflé, clingo and Prolog."""
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


DIVISIONS = {"/": _quotient, "rem": lambda a, b: a - b * _quotient(a, b), "mod": int.__mod__}
_OPERATIONS = {"+": int.__add__, "-": int.__sub__, "*": int.__mul__, **DIVISIONS}


def within_range(result: int, what: str, place: object) -> int:
    if not -LARGEST - 1 <= result <= LARGEST:
        raise Miscalculation(f"integer overflow: {what} is beyond the limit of {LARGEST}", place)
    return result


def cannot_join(place: object) -> Miscalculation:
    return Miscalculation("++ joins strings, integers and constants, not compound values", place)

"""What passes between a knowledge base and its worker. Values travel as flat tables."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from ...loader.errors import Place
    from ...loader.values import Table

LARGEST = 2**31 - 1  # clingo's integers have 32 bits, so both engines stop there
# Functors as clingo spells them: a list cell is a tuple, and `not` is its one reserved word.
SPELLING = {"[|]": "", "not": "not'"}
DEMAND = "d_"  # how the name of a demand predicate starts
READY = b"checkers worker ready\0\n"  # a worker's first words; the replies follow
Rows: TypeAlias = list[tuple[int, ...]]  # tuples of positions in a table


class Line(NamedTuple):
    """One rule for the grounder. `stratum` is that of the predicates in `negated`.

    The first of its `uses` says what it is wanted for: a demand, or what has followed from one.
    """

    text: str
    head: str
    uses: tuple[str, ...]
    negated: tuple[str, ...]
    stratum: int


class Stage(NamedTuple):
    """Rules to ground together: some `once`, and those of a knot `again` after each negation.

    The knot's negations are `held` back, by stratum, lowest first.
    """

    once: list[Line]
    again: list[Line]
    held: list[list[Line]]


class Grounding(NamedTuple):
    """A program for clingo, the predicates to read back, and the arithmetic that is checked."""

    stages: list[Stage]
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
    facts: int = 0  # how many were derived, if the engine counts them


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

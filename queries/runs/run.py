"""What became of a term under a reduction."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from ...kb.program.derived.reductions import Reduction
from ...loader import Struct, Value
from ...loader.datalog.syntax import Shape
from ..result import Result

Fate: TypeAlias = Literal["circles", "spent", "stuck"]


@dataclass(frozen=True)
class Stage:
    """A term on the way, or another result of the relation's, such as an error."""

    term: Value
    sort: Shape = field(compare=False, repr=False)


@dataclass(frozen=True)
class Step(Stage):
    """One step to `term`. `rules` go from the outermost congruence to the axiom."""

    cost: int
    rules: tuple[str, ...]

    @property
    def rule(self) -> str:
        return self.rules[-1]


@dataclass(frozen=True)
class Ending(Stage):
    """Where one run stopped."""

    steps: int
    cost: int


@dataclass(frozen=True)
class Loop(Stage):
    """`after` so many steps a run comes to `term`, and in `steps` more it comes back."""

    after: int
    steps: int


@dataclass(frozen=True)
class Run(Result):
    """`results` has each result at each cost, the nearest first, and `result` is that first one.
    `other_runs` says what became of the runs that have none.

    With status `unknown`, `steps`, `cost` and `trace` are of the run as far as it went: until it
    was `stopped`, or `cut_by` the fuel, or `stuck` where the rules do not say whether it goes on.
    """

    term: Value
    relation: Reduction = field(compare=False, repr=False)
    status: Literal["normal", "diverges", "unknown"]
    steps: int | None = None
    cost: int | None = None
    results: tuple[Ending, ...] = ()
    other_runs: tuple[Fate, ...] = ()
    loop: Loop | None = None
    stuck: Ending | None = None
    cut_by: frozenset[str] = frozenset()
    trace: tuple[Step, ...] | None = None
    line: int | None = None

    @property
    def result(self) -> Value | None:
        return self.results[0].term if self.results else None

    @property
    def start(self) -> Stage:
        return Stage(self.term, self.relation.subject)


def unwrapped(relation: Reduction, held: Value) -> tuple[Value, Shape]:
    """A run holds `to(T)` where the relation wraps its reducts, and a reader wants T."""
    if isinstance(held, Struct) and (held.name, len(held.fields)) == (relation.wrapper, 1):
        return held.fields[0], relation.subject
    return held, relation.result

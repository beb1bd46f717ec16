"""What both engines run: a procedure for each predicate and mode, with its bodies in order."""

from dataclasses import dataclass, field
from typing import TypeAlias

from ...loader.datalog.syntax import Clause, Literal, Pattern, Var
from ...loader.errors import Place
from ..program.modes import inputs
from ..program.patterns import names
from ..program.program import Mode


@dataclass(frozen=True)
class Procedure:
    """`follows` names a procedure that is wanted on the same inputs whenever this one is.

    One that is `apart` serves generators alone. Were its demand shared with a law's conclusion,
    the two would be one recursion, and every negation decided would ground the generators again.
    """

    name: str
    mode: Mode
    follows: str | None = None
    apart: bool = False


@dataclass(frozen=True)
class Goal:
    procedure: Procedure
    args: tuple[Pattern, ...]

    @property
    def inputs(self) -> tuple[Pattern, ...]:
        return inputs(self.args, self.procedure.mode)


@dataclass(frozen=True)
class Absent:
    """None of the goals, which are ground, has an answer.

    A `careful` step waits to know that no bound has cut them; another goes by what was found.
    """

    goals: tuple[Goal, ...]
    careful: bool = False


@dataclass(frozen=True)
class Test:
    """A comparison of values. With `=`, the left side may have variables to bind."""

    operator: str
    left: Pattern
    right: Pattern


@dataclass(frozen=True)
class Compute:
    """`result = left operator right`. With a `place`, overflow and non-numbers are errors there."""

    result: Var
    operator: str
    left: Pattern
    right: Pattern
    place: Place | None


@dataclass(frozen=True)
class Fold:
    """An aggregate over `goal`, whose last two arguments are a value and its solution."""

    result: Var
    function: str
    goal: Goal
    place: Place | None
    careful: bool


@dataclass(frozen=True)
class Mark:
    """Records that a named rule has fired."""

    name: str


Step: TypeAlias = Goal | Absent | Test | Compute | Fold | Mark


@dataclass(frozen=True)
class Premise:
    """A literal, its arithmetic flattened, with the steps that run it."""

    literal: Literal
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Rule:
    """`clause` and `premises` tie a rule to its source, for explanations."""

    head: Goal
    body: tuple[Step, ...]
    clause: Clause | None = field(default=None, compare=False)
    premises: tuple[Premise, ...] = field(default=(), compare=False)


@dataclass
class Plan:
    """Rules, the procedures whose facts are supplied as data, and those to read back.

    A procedure in `wanted` has one input, the number of a row of `ROW`.
    """

    rules: list[Rule]
    data: dict[str, Procedure]
    wanted: list[Procedure]


def steps_of(premises: tuple[Premise, ...]) -> tuple[Step, ...]:
    return tuple(step for premise in premises for step in premise.steps)


def goals_of(step: Step) -> tuple[Goal, ...]:
    match step:
        case Goal():
            return (step,)
        case Absent(goals):
            return goals
        case Fold(goal=goal):
            return (goal,)
    return ()


def mentioned(step: Step) -> set[str]:
    """The variables that a step reads or binds."""
    match step:
        case Goal(_, args):
            return names(*args)
        case Absent(goals):
            return names(*(arg for goal in goals for arg in goal.args))
        case Test(_, left, right):
            return names(left, right)
        case Compute(result, _, left, right):
            return names(result, left, right)
        case Fold(result, _, goal):
            return names(result, *goal.args[:-2])
        case Mark():
            return set()

"""From a goal, as written, to what an engine runs."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass, field, replace
from itertools import count
from typing import TYPE_CHECKING

from ..loader import Reader, Value
from ..loader.datalog.syntax import ENTRY_OF, Call, Const, Literal, Pattern, Var
from ..loader.errors import InputError, suggestion
from ..loader.values import Node
from .program import checks
from .program.patterns import calls, map_calls, map_patterns, outer_variables, substitute
from .program.program import Program
from .settings import Engine

if TYPE_CHECKING:
    from .planning.plan import Plan
    from .planning.planner import Planner
    from .program.derived.grammar import Range


@dataclass(frozen=True)
class Question:
    """A checked goal. Large constants travel as data, except contexts: the plan looks for them."""

    body: tuple[Literal, ...]
    given: tuple[str, ...]
    wanted: tuple[str, ...]
    sorts: dict[str, str]
    constants: dict[str, Value]
    program: Program | None = field(default=None, compare=False)  # with the runs that it asks for


@dataclass(frozen=True)
class Compiled:
    program: object
    data: tuple[str, ...]
    wanted: tuple[str, ...]
    sorts: dict[str, str]
    reads_bounds: bool  # so its answers under lower bounds may be false under the real ones


def checked(
    program: Program,
    reader: Reader,
    goal: tuple[Literal, ...],
    given: Mapping[str, Value],
    own: bool,
    warn: Callable[[str], None],
) -> Question:
    """`own` goals are a user's, and mean the user's predicate where it shadows the library's."""
    from . import lint
    from .program.derived.overloading import at_their_sorts
    from .program.derived.runs import in_goal
    from .program.derived.signature import HOLE
    from .program.lowering import bodies
    from .program.notation import unquoted
    from .program.scoping import translation
    from .program.sort_check import SortCheck
    from .program.unification import mentions

    def resolved(call: Call) -> Call:
        name = program.resolve(call.predicate) if own else call.predicate
        if name not in program.predicates and name != ENTRY_OF:
            known = [predicate.written for predicate in program.predicates.values()]
            raise InputError(f"unknown predicate {name}{suggestion(name, known)}", call.place)
        return replace(call, predicate=name)

    constants: dict[str, Value] = {}
    numbers = count()

    def lifted(pattern: Pattern) -> Pattern:
        large = (
            isinstance(pattern, Const) and isinstance(pattern.value, Node) and pattern.value.args
        )
        if large and isinstance(pattern, Const) and not mentions([pattern], HOLE):
            constants[name := f"#constant{next(numbers)}"] = pattern.value
            return Var(name, pattern.place)
        return pattern

    program, goal = in_goal(program, map_calls(unquoted(goal, reader, goal=True), resolved))
    goal = translation.goal(program, goal)
    check = SortCheck(program, reader, goal=True)
    if own and any(call.predicate in program.generic for call, _ in calls(goal)):
        goal = _with_values(goal, given)  # they say which instance is meant
    body = check.body(at_their_sorts(program, reader, goal, goal=True))
    for warning in checks.undefined(program, body) if own else ():
        warn(warning)
    for warning in lint.in_goal(program, body) if own else ():
        warn(warning)
    if own:
        # What the plan has to see, or is not in its one form, is as if it were written here.
        formed = check.given(body, given)
        odd = {n: v for n, v in formed.items() if v is not given[n] or mentions([Const(v)], HOLE)}
        body = _with_values(body, odd)
    shown = [v for v in outer_variables(body) if v.name not in given and not v.name.startswith("_")]
    sorts = {v.name: sort.name for v in shown if (sort := check.sort_of(v))}
    program, body = bodies.in_goal(program, body, given.keys())
    body = map_patterns(body, lifted)
    wanted = tuple(v.name for v in shown)
    return Question(body, (*given, *constants), wanted, sorts, constants, program)


def _with_values(body: tuple[Literal, ...], values: Mapping[str, Value]) -> tuple[Literal, ...]:
    constants = {name: Const(value) for name, value in values.items()}
    return map_patterns(body, lambda pattern: substitute(pattern, constants))


def enumerating(program: Program, question: Question) -> tuple[Program, Question, dict[str, Range]]:
    """The question with the variables that nothing binds ranging over their sorts, and those."""
    from .generation.generators import generating
    from .program.derived.ranges import unbound

    program = question.program or program
    ranges = unbound(program, question.body, set(question.given))
    program, body = generating(program, question.body, set(question.given), ranges, cut=True)
    shown = [name for name in ranges if not name.startswith("_")]
    wanted = tuple(dict.fromkeys((*question.wanted, *shown)))
    sorts = question.sorts | {name: ranges[name].sort.name for name in shown}
    return program, replace(question, body=body, wanted=wanted, sorts=sorts), ranges


def compiled(
    program: Program,
    question: Question,
    shortcuts: Set[str],
    engine: Engine,
    own: bool,
    marks: bool,
) -> Compiled:
    from .planning.planner import Planner

    return planned_by(Planner(program, shortcuts, marks), question, engine, own)


def planned_by(planner: Planner, question: Question, engine: Engine, own: bool) -> Compiled:
    answer = planner.answer(question.body, question.given, question.wanted, own)
    plan = planner.plan([answer], [answer.head.procedure])
    code, data = runnable(plan, engine), tuple(plan.data)
    return Compiled(code, data, question.wanted, question.sorts, planner.reads_bounds)


def runnable(plan: Plan, engine: Engine) -> object:
    from .engines.clingo.demand import translate

    return translate(plan) if engine == "clingo" else plan

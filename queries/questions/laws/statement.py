"""What can be read off a law's text: its variables, its generators, and a goal that refutes it."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Set
from dataclasses import replace
from functools import partial

from ....kb.graphs import reachable
from ....kb.program.modes import best_mode
from ....kb.program.patterns import (
    all_patterns,
    calls,
    map_calls,
    map_patterns,
    names,
    outer_variables,
    variables,
)
from ....kb.program.program import OWN, Program
from ....loader import Bound, Lam, Names, Node, Printer, Struct, Value, show_body
from ....loader.datalog.syntax import Apply, Call, Const, Law, Literal, Not, Operation, Pattern, Var

GENERATORS = ("small_term", "small_pair", "small_context", "small_type", "small_multi")
_ENUMERATORS = (*GENERATORS, "closed_term", "checkers_term")
_INSTANCES = Const(Struct("instances"))


def named(body: Iterable[Literal]) -> tuple[str, ...]:
    return tuple(variable.name for variable in outer_variables(body) if not variable.anonymous)


def universal(law: Law, ranging: Container[str]) -> tuple[str, ...]:
    """An instance gives a value to each of these."""
    inside = (v for v in variables(*all_patterns(law.premises)) if v.name in ranging)
    return tuple(
        dict.fromkeys((*named(law.premises), *(v.name for v in inside if not v.anonymous)))
    )


def concluded_of(law: Law, universal: Iterable[str]) -> tuple[str, ...]:
    """The universal variables that the conclusion speaks of."""
    mentioned = names(*all_patterns(law.conclusions))
    return tuple(name for name in universal if name in mentioned)


def enumerated(law: Law, ranging: Container[str]) -> tuple[str, ...]:
    """The variables by whose size the instances are ordered."""
    premises = [p for p in law.premises if isinstance(p, Call) and p.predicate in _ENUMERATORS]
    every = universal(law, ranging)
    return (*named(premises), *(name for name in every if name in ranging)) or every


def generators(law: Law) -> list[Call]:
    """The premises that accept a value of any size."""
    return [p for p in law.premises if isinstance(p, Call) and p.predicate in GENERATORS]


def opening(program: Program, law: Law) -> tuple[Literal, ...]:
    """The first premise, if it can run alone. Its answers split the work into pieces."""
    match law.premises:
        case (Call() as first, *_) if named([first]) and best_mode(program, first, set()):
            return (first,)
    return ()


def scales(program: Program, law: Law) -> bool:
    """Whether the law has more instances at a greater --size, by `limit(instances, N)`."""
    used = reachable(program.dependencies(), [call.predicate for call, _ in calls(law.premises)])
    bodies = [clause.body for name in used for clause in program.definitions.get(name, ())]
    return any(
        call.predicate == "limit" and call.args[0] == _INSTANCES
        for body in (law.premises, *bodies)
        for call, _ in calls(body)
    )


def resting_on(program: Program, predicates: Set[str]) -> list[str]:
    """The laws that use one of these predicates, directly or not."""
    graph: dict[str, list[str]] = defaultdict(list)
    for clause in program.clauses:
        graph[clause.head.predicate] += [call.predicate for call, _ in calls(clause.body)]

    def used(law: Law) -> set[str]:
        return reachable(graph, [c.predicate for c, _ in calls((*law.premises, *law.conclusions))])

    return [name for name, law in program.laws.items() if used(law) & predicates]


def shortcut_of(program: Program, law: Law) -> str | None:
    """The law shortcut_NAME is about the shortcut NAME."""
    name = law.name.removeprefix("shortcut_")
    return name if name != law.name and name in program.shortcuts else None


def refuting_goal(program: Program, law: Law, values: Mapping[str, Value], names: Names) -> str:
    """A goal that has an answer just if these values meet the premises and not the conclusion."""
    written = partial(_written, printer=Printer(ascii=True, names=names), program=program)
    given = [f"{name} = {written(value)}" for name, value in values.items()]
    denied = Not(law.conclusions)
    if len(law.conclusions) == 1:  # `not p(X)` does not quantify X, but `not p(_X)` does
        denied = Not(map_patterns(law.conclusions, lambda each: _hidden(each, values)))
    body = map_calls(
        (*law.premises, denied), lambda c: replace(c, predicate=c.predicate.removeprefix(OWN))
    )
    return ", ".join([*given, show_body(body, written)])


def _written(value: Value, printer: Printer, program: Program, spelt: bool = False) -> str:
    """The notation has no way to read a loose index, so a value with one is spelt out.

    So are the user's constructors in it, since nothing there says how to read a quote.
    """
    if isinstance(value, Bound):
        return f"bound({value.index})"
    if not isinstance(value, Node | tuple) or not (
        (spelt and isinstance(value, Struct | tuple)) or _is_loose(program, value, 0)
    ):
        return printer.pattern(value)
    parts = value if isinstance(value, tuple) else value.args
    inside = ", ".join([_written(part, printer, program, True) for part in parts])
    return (
        f"[{inside}]" if isinstance(value, tuple) else value.functor + f"({inside})" * bool(parts)
    )


def _is_loose(program: Program, value: Value, binders: int) -> bool:
    if isinstance(value, Bound):
        return value.index >= binders
    if not isinstance(value, Node):
        return isinstance(value, tuple) and any(_is_loose(program, v, binders) for v in value)
    if isinstance(value, Lam):
        return _is_loose(program, value.body, binders + 1)
    key = (value.functor, len(value.args))
    shapes = [c for some in program.sorts.values() for c in some if (c.name, len(c.args)) == key]
    return any(
        _is_loose(program, part, binders + max((c.args[i].binders for c in shapes), default=0))
        for i, part in enumerate(value.args)
    )


def _hidden(pattern: Pattern, kept: Mapping[str, Value]) -> Pattern:
    match pattern:
        case Var(name) if name not in kept and not name.startswith("_"):
            return Var(f"_{name}")
        case Apply(args=args):
            return replace(pattern, args=tuple(_hidden(arg, kept) for arg in args))
        case Operation(left=left, right=right):
            return replace(pattern, left=_hidden(left, kept), right=_hidden(right, kept))
    return pattern

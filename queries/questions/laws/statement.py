"""What can be read off a law's text: its variables, its generators, and a goal that refutes it."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Set
from dataclasses import replace
from functools import partial

from ....kb.graphs import reachable
from ....kb.program.derived.grammar import OFFSET, VALUE, Grammar, Scope
from ....kb.program.lowering.bodies import as_written
from ....kb.program.modes import best_mode
from ....kb.program.patterns import (
    all_patterns,
    calls,
    map_calls,
    map_patterns,
    names,
    outer_variables,
    stands_for,
    substitute,
    variables,
)
from ....kb.program.program import Program
from ....loader import Bound, Names, Node, Printer, Struct, Value, show_body
from ....loader.datalog.syntax import (
    Call,
    Const,
    Law,
    Literal,
    Not,
    Pattern,
    Shape,
    Var,
)

_INSTANCES = Const(Struct("instances"))
_COMPUTED_OFFSET = -3  # stands for one that earlier premises work out


def named(body: Iterable[Literal]) -> tuple[str, ...]:
    written = (each.name for each in outer_variables(body) if not each.anonymous)
    return tuple(name for name in written if not stands_for(name))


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


def enumerated(program: Program, law: Law, ranging: Container[str]) -> tuple[str, ...]:
    """The variables by whose size the instances are ordered."""
    every, premises = universal(law, ranging), [call for call, _ in _families(program, law)]
    return (*named(premises), *(name for name in every if name in ranging)) or every


def growing(
    program: Program, law: Law, ranging: Container[str]
) -> list[tuple[tuple[str, ...], int]]:
    """The variables that may be of any size. Each group adds up to --size and an offset."""
    groups = []
    for call, roles in _families(program, law):
        values = [arg for arg, role in zip(call.args, roles, strict=True) if role == VALUE]
        group = tuple(each.name for each in values if isinstance(each, Var) and not each.anonymous)
        if group and OFFSET in roles:
            offset = getattr(call.args[roles.index(OFFSET)], "value", None)
            groups.append((group, offset if isinstance(offset, int) else _COMPUTED_OFFSET))
    return [*groups, *(((name,), 0) for name in universal(law, ranging) if name in ranging)]


def _families(program: Program, law: Law) -> Iterator[tuple[Call, tuple[Pattern, ...]]]:
    """The premises that the library declares to list values, each with what its columns are."""
    heads = (each.body[0] for each in program.enumerators if not each.stem)
    roles = {head.predicate: head.args for head in heads if isinstance(head, Call)}
    for premise in law.premises:
        if isinstance(premise, Call) and premise.predicate in roles:
            yield premise, roles[premise.predicate]


def opening(program: Program, law: Law) -> tuple[Literal, ...]:
    """The first premise, if it can run alone. Its answers split the work into pieces."""
    match law.premises:
        case (Call() as first, *_) if named([first]) and best_mode(program, first, set()):
            return () if any(map(stands_for, names(*first.args))) else (first,)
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


def refuting_goal(
    grammar: Grammar,
    law: Law,
    values: Mapping[str, Value],
    sorts: Mapping[str, Shape],
    names: Names,
) -> str:
    """A goal that has an answer just if these values meet the premises and not the conclusion."""
    written = partial(_written, printer=Printer(ascii=True, names=names), grammar=grammar)
    given = [f"{name} = {written(value, sort=sorts.get(name))}" for name, value in values.items()]
    premises, conclusions = (
        as_written(grammar.program, x) for x in (law.premises, law.conclusions)
    )
    denied = Not(conclusions)
    if len(conclusions) == 1:  # `not p(X)` does not quantify X, but `not p(_X)` does
        denied = Not(map_patterns(conclusions, lambda each: _hidden(each, values)))
    body = map_calls(
        (*premises, denied), lambda c: replace(c, predicate=c.predicate.rpartition(":")[2])
    )
    return ", ".join([*given, show_body(body, written)])


def _written(
    value: Value, printer: Printer, grammar: Grammar, sort: Shape | None = None, spelt: bool = False
) -> str:
    """The notation has no way to read a loose index, so a value with one is spelt out.

    So are the user's constructors in it, since nothing there says how to read a quote.
    """
    if isinstance(value, Bound):
        return f"bound({value.index})"
    if not isinstance(value, Node | tuple) or not (
        (spelt and isinstance(value, Struct | tuple)) or _is_loose(grammar, value, sort)
    ):
        return printer.pattern(value)
    parts = list(grammar.fields(value, sort))
    inside = ", ".join([_written(it, printer, grammar, inner, True) for it, inner in parts])
    return (
        f"[{inside}]" if isinstance(value, tuple) else value.functor + f"({inside})" * bool(parts)
    )


def _is_loose(grammar: Grammar, value: Value, sort: Shape | None, scope: Scope = ()) -> bool:
    if isinstance(value, Bound):
        return value.index >= (scope.count(sort.bare) if sort else len(scope))
    return any(
        _is_loose(grammar, part, inner, scope + (grammar.sorts.binds(inner) if inner else ()))
        for part, inner in grammar.fields(value, sort)
    )


def _hidden(pattern: Pattern, kept: Mapping[str, Value]) -> Pattern:
    own = (name for name in names(pattern) if name not in kept and not name.startswith("_"))
    return substitute(pattern, {name: Var(f"_{name}") for name in own})

"""Walks over patterns and literals."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace

from ...loader.datalog.sorts import Sorts
from ...loader.datalog.syntax import (
    Aggregate,
    Apply,
    Call,
    Comparison,
    Const,
    Each,
    Given,
    Literal,
    Not,
    Operation,
    Pattern,
    Var,
)
from ...loader.errors import Place
from ...loader.notation.one_form import collected
from ...loader.values import CONS, build


def variables(*patterns: Pattern) -> Iterator[Var]:
    """Each occurrence of a variable, from left to right."""
    for pattern in patterns:
        match pattern:
            case Var():
                yield pattern
            case Apply(_, args):
                yield from variables(*args)
            case Operation(_, left, right):
                yield from variables(left, right)


def inserted(stem: str, number: int, place: Place | None) -> Var:
    """A variable that the translation of a scoped rule adds: `_M__1` is M in another scope."""
    return Var(f"_{stem.partition('#')[0].strip('_') or 'T'}__{number}", place)


def stands_for(name: str) -> str | None:
    """The name that an `inserted` variable was made from."""
    found = re.fullmatch(r"_(.+)__\d+", name)
    return found and found[1]


def is_inserted(call: Call) -> bool:
    """Whether the translation of a scoped rule wrote it, so that its name would tell nothing."""
    derived = "__" in call.predicate or call.predicate == "moved"
    return derived and any(map(stands_for, names(*call.args)))


def names(*patterns: Pattern) -> set[str]:
    return {variable.name for variable in variables(*patterns)}


def outer_patterns(literal: Literal) -> tuple[Pattern, ...]:
    """A literal's patterns, but not those under `not` or inside an aggregate's braces."""
    match literal:
        case Call(args=args, proof=proof):
            return args if proof is None else (*args, proof)
        case Comparison(_, left, right):
            return (left, right)
        case Given(variable):
            return (variable,)
        case Aggregate(result):
            return (result,)
        case Each(walks):
            return tuple(each.whole for each in walks)
        case Not():
            return ()


def outer_variables(body: Iterable[Literal]) -> list[Var]:
    """The variables that a body binds for its clause, each once, in order."""
    return list(dict.fromkeys(v for literal in body for v in variables(*outer_patterns(literal))))


def all_patterns(body: Iterable[Literal]) -> Iterator[Pattern]:
    for literal in body:
        yield from outer_patterns(literal)
        if isinstance(literal, Aggregate):
            yield from literal.terms
        if isinstance(literal, Each):
            yield from (each.item for each in literal.walks)
        if isinstance(literal, Aggregate | Not | Each):
            yield from all_patterns(literal.body)


def calls(body: Iterable[Literal], closed: bool = False) -> Iterator[tuple[Call, bool]]:
    """Each call, and whether it needs all its answers: under `not`, or in an aggregate."""
    for literal in body:
        if isinstance(literal, Call):
            yield literal, closed
        elif isinstance(literal, Aggregate | Not | Each):
            yield from calls(literal.body, closed or not isinstance(literal, Each))


def map_calls(body: Iterable[Literal], change: Callable[[Call], Call]) -> tuple[Literal, ...]:
    def mapped(literal: Literal) -> Literal:
        if isinstance(literal, Aggregate | Not | Each):
            return replace(literal, body=map_calls(literal.body, change))
        return change(literal) if isinstance(literal, Call) else literal

    return tuple(map(mapped, body))


def map_patterns(
    body: Iterable[Literal], change: Callable[[Pattern], Pattern]
) -> tuple[Literal, ...]:
    def mapped(literal: Literal) -> Literal:
        match literal:
            case Call(args=args, proof=proof):
                return replace(
                    literal, args=tuple(map(change, args)), proof=proof and change(proof)
                )
            case Comparison(_, left, right):
                return replace(literal, left=change(left), right=change(right))
            case Aggregate(result, function, terms, inner, place):
                terms = tuple(map(change, terms))
                return Aggregate(
                    change(result), function, terms, map_patterns(inner, change), place
                )
            case Not(inner):
                return replace(literal, body=map_patterns(inner, change))
            case Each(walks, inner, place):
                walks = (replace(w, item=change(w.item), whole=change(w.whole)) for w in walks)
                return Each(tuple(walks), map_patterns(inner, change), place)
            case Given():
                return literal

    return tuple(map(mapped, body))


def substitute(pattern: Pattern, new: Mapping[str, Pattern]) -> Pattern:
    """Put patterns for variables, all at once. Whatever becomes ground becomes one `Const`."""
    match pattern:
        case Var(name) if name in new:
            return new[name]
        case Apply(_, args):
            return rebuilt(pattern, tuple(substitute(arg, new) for arg in args))
        case Operation(operator, left, right, place):
            return Operation(operator, substitute(left, new), substitute(right, new), place)
    return pattern


def rebuilt(pattern: Apply, args: tuple[Pattern, ...]) -> Pattern:
    """With other arguments. If they are all ground it is one `Const`, in its one form."""
    ground = tuple(arg.value for arg in args if isinstance(arg, Const))
    if len(ground) < len(args):
        return Apply(pattern.functor, args, pattern.place, pattern.collection)
    value = build(pattern.functor, ground)
    if pattern.collection and isinstance(value, tuple):
        value = collected(Sorts(), value, pattern.collection)
    return Const(value, pattern.place)


def listed(items: Iterable[Pattern]) -> Pattern:
    """The pattern `[A, B, ...]`."""
    result: Pattern = Const(())
    for item in reversed(list(items)):
        result = Apply(CONS, (item, result))
    return result

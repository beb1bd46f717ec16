"""Names for the binders above a part of a value, so that it prints as it does in the whole."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import count
from typing import Any

from ..kb.program.patterns import all_patterns, calls
from ..loader import Bound, Hole, Names, Value
from ..loader.datalog.syntax import (
    BINDER,
    ENTRY_OF,
    EXTENDED,
    NAME,
    SUBSTITUTED,
    Apply,
    Call,
    Comparison,
    Const,
    Literal,
    Pattern,
    Shape,
    Var,
)
from ..loader.notation.declared.signature import ANY
from ..loader.notation.printing.entries import scope_under
from ..loader.notation.printing.naming import Binder, fresh
from ..loader.notation.printing.original_names import free_names, leaves

__all__ = ["Binder", "free_names", "fresh", "invented_scope", "scope_of", "scope_under"]


def scope_of(abstractions: Sequence[Any], names: Names, taken: Collection[str]) -> list[str]:
    """Names for some nested abstractions, which are given and returned innermost first."""
    scope: list[str] = []
    for each in reversed(abstractions):
        captured = [node.scope for node in leaves(each) if isinstance(node, Hole)]
        if captured:
            scope.insert(0, captured[0][-1 - len(scope)])
        else:
            scope.insert(0, fresh(next(names.hints(each, whole=not scope)), {*scope, *taken}))
    return scope


def invented_scope(*values: Value) -> list[str]:
    """Names for variables that are bound somewhere above the values."""
    deepest = max((leaf.index for leaf in leaves(*values) if isinstance(leaf, Bound)), default=-1)
    taken = free_names(*values)
    unused = (name for number in count() if (name := f"v{number}") not in taken)
    return [next(unused) for _ in range(deepest + 1)]


def scopes_in(
    body: Sequence[Literal], values: Mapping[str, Value], names: Names
) -> dict[str, tuple[str, ...]]:
    """The binders and entries that stand over each variable of a goal or a law."""
    signature, found = names.signature, dict[str, tuple[str, ...]]()
    if not signature.has_scopes:
        return found
    sorts, taken = signature.sorts, set(_names(all_patterns(body)))

    def place(pattern: Pattern, sort: Shape | None, scope: tuple[str, ...]) -> None:
        match pattern:
            case Var(name):
                found[name] = min(found.get(name, scope), scope, key=len)
            case Apply(functor, (name, body)) if functor == BINDER and sort and sort.binders:
                place(body, sort.args[-1], (*_bound(name, sorts.binds(sort)[0]), *scope))
            case Apply(functor, (_, _, put)) if functor == SUBSTITUTED:
                place(put, None, scope)
            case Apply(functor, args):
                owner = sort or next(iter(sorts.owners(functor, len(args))), None)
                shape = owner and sorts.constructor(owner, functor, len(args))
                for arg, field in zip(args, shape.args if shape else (), strict=False):
                    place(arg, field, scope)

    def entries(pattern: Pattern, sort: Shape) -> tuple[str, ...]:
        match pattern:
            case Apply(functor, (rest, Apply(name, (key, *fields)))) if functor == EXTENDED:
                scope = entries(rest, sort)
                shape = next(each for each in sorts.entries(sort) if each.name == name)
                for field, of in zip(fields, shape.args[1:], strict=True):
                    place(field, of, scope)
                return (*_bound(key, shape.args[0]), *scope)
            case Var(name) if name in values:
                found[name] = found.get(name) or scope_under(values[name], sort, (), names, taken)
                return found[name]
        return scope_under(pattern.value, sort, (), names) if isinstance(pattern, Const) else ()

    for side in (each for it in body if isinstance(it, Comparison) for each in (it.left, it.right)):
        if isinstance(side, Apply):
            place(side, None, ())
    for call, _ in calls(body):
        columns = list(zip(call.args, signature.columns(call), strict=False))
        match call:
            case Call(predicate, (Apply(name, fields), whole)) if predicate == ENTRY_OF:
                sort = signature.environments.get(next(signature.adding(name, len(fields)), ANY))
                if sort and (shape := next(e for e in sorts.entries(sort) if e.name == name)):
                    scope, variable = entries(whole, sort), shape.args[0].name
                    place(
                        fields[0],
                        None,
                        tuple(n for n in scope if getattr(n, "sort", variable) == variable),
                    )
                    for field in fields[1:]:
                        place(field, None, scope)
        listed = {at: entries(*c) for at, c in enumerate(columns) if signature.is_environment(c[1])}
        binding = signature.binding_columns([sort for _, sort in columns])
        under = tuple(name for at in reversed(binding) for name in listed[at])
        for arg, sort in columns if listed or _names(call.args) else ():
            if not signature.is_environment(sort):
                place(arg, sort, under)
    return found


def _bound(name: Pattern, sort: Shape) -> list[Binder]:
    return [Binder(each, sort.name) for each in _names([name])]


def _names(patterns: Iterable[Pattern]) -> list[str]:
    found: list[str] = []
    for each in patterns:
        match each:
            case Apply(functor, (Const(str(name)),)) if functor == NAME:
                found.append(name)
            case Apply(_, args):
                found += _names(args)
    return found

"""Fixing the names of bound variables, so that the parts of a term print as the whole does."""

from collections.abc import Collection, Iterator, Sequence
from itertools import count, islice
from typing import Any

from ..loader import App, Bound, Free, Hole, Lam, Names, Struct, Term
from ..loader.notation.declared.signature import Signature, constructed
from ..loader.notation.expansion import bottom_up


def free_names(*terms: Term) -> set[str]:
    return {node.name for node in bottom_up(*terms) if isinstance(node, Free)}


def fresh(hint: str | None, taken: Collection[str]) -> str:
    """The hint, or a letter, with a number after it if it is taken."""
    for name in [hint] if hint else "xyzwuv":
        if name not in taken:
            return name
    stem = (hint or "x").rstrip("0123456789") or "x"
    return next(name for number in count(1) if (name := f"{stem}{number}") not in taken)


def with_names(term: Term, names: Names, taken: Collection[str] = ()) -> Term:
    """The term with a hint on every abstraction, which hides no name above it or free in it."""
    term = names.with_binders(term)
    hints, used = names.hints(term, whole=not taken), {*taken, *free_names(term)}
    return _named(term, hints, used, names.signature)


def fields_of(term: Struct, signature: Signature) -> Iterator[tuple[Any, tuple[str, ...]]]:
    """The fields of a constructor from `with_names`, each with its binders, innermost first."""
    key, hints = (term.name, len(term.fields)), iter(term.hints)
    for sort in islice(signature.adding(*key), 1):
        for field, shape in zip(term.fields, signature.of(sort)[key].fields, strict=True):
            yield field, tuple(next(hints, None) or "x" for _ in range(shape.binders))[::-1]


def _named(term: Any, hints: Iterator[str | None], used: set[str], signature: Signature) -> Any:  # noqa: ANN401
    match term:
        case Lam(colour, body):
            used.add(name := fresh(next(hints), used))
            named = Lam(colour, _named(body, hints, used, signature), name)
            used.remove(name)
            return named
        case App(colour, function, argument):
            return App(
                colour,
                _named(function, hints, used, signature),
                _named(argument, hints, used, signature),
            )
        case Struct(name, fields) if fields:
            return constructed(name, [_named(f, hints, used, signature) for f in fields], signature)
        case tuple():
            return tuple(_named(item, hints, used, signature) for item in term)
    return term


def scope_of(abstractions: Sequence[Term], names: Names, taken: Collection[str]) -> list[str]:
    """Names for some nested abstractions, which are given and returned innermost first."""
    scope: list[str] = []
    for lam in reversed(abstractions):
        captured = [node.scope for node in bottom_up(lam) if isinstance(node, Hole)]
        if captured:
            scope.insert(0, captured[0][-1 - len(scope)])
        else:
            scope.insert(0, fresh(next(names.hints(lam, whole=not scope)), {*scope, *taken}))
    return scope


def invented_scope(*terms: Term) -> list[str]:
    """Names for variables that are bound somewhere above the terms."""
    deepest = max((n.index for n in bottom_up(*terms) if isinstance(n, Bound)), default=-1)
    taken = free_names(*terms)
    unused = (name for number in count() if (name := f"v{number}") not in taken)
    return [next(unused) for _ in range(deepest + 1)]

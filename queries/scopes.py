"""Names for the binders above a part of a value, so that it prints as it does in the whole."""

from collections.abc import Collection, Sequence
from itertools import count
from typing import Any

from ..loader import Bound, Hole, Names, Value
from ..loader.notation.printing.naming import Binder, fresh
from ..loader.notation.printing.original_names import free_names, leaves

__all__ = ["Binder", "free_names", "fresh", "invented_scope", "scope_of"]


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

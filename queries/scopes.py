"""Names for the binders above a part of a value, so that it prints as it does in the whole."""

from collections.abc import Collection, Iterator, Sequence
from itertools import count
from typing import Any

from ..loader import Bound, Hole, Names, Node, Value
from ..loader.notation.declared.signature import Signature
from ..loader.notation.printing.naming import Binder, fresh
from ..loader.notation.printing.original_names import free_names, leaves

__all__ = ["Binder", "fields_of", "free_names", "fresh", "invented_scope", "scope_of", "with_names"]


def with_names(value: Value, names: Names, taken: Collection[str] = ()) -> Any:  # noqa: ANN401
    return names.with_binders(value, taken)


def fields_of(node: Node, signature: Signature) -> Iterator[tuple[Any, tuple[Binder, ...]]]:
    """The fields of a constructor from `with_names`, each with its binders, innermost first."""
    return zip(node.args, Names((), signature).fields(node), strict=True)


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

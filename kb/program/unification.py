"""Patterns put for variables, and what makes two patterns equal."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from ...loader.datalog.syntax import Apply, Const, Operation, Pattern, Shape, Var
from ...loader.values import CONS, Node
from .patterns import names, rebuilt

Bindings: TypeAlias = Mapping[str, Pattern]


def instantiate(pattern: Pattern, bindings: Bindings) -> Pattern:
    """Follow the bindings to the end. Whatever becomes ground becomes one `Const`."""
    match pattern:
        case Var(name) if name in bindings:
            return instantiate(bindings[name], bindings)
        case Apply(_, args):
            return rebuilt(pattern, tuple(instantiate(arg, bindings) for arg in args))
        case Operation(operator, left, right, place):
            left, right = instantiate(left, bindings), instantiate(right, bindings)
            return Operation(operator, left, right, place)
    return pattern


def unifier(pairs: Iterable[tuple[Pattern, Pattern]]) -> Bindings | None:
    """What makes each pair equal, if anything does. It prefers to bind the right side."""
    bindings: dict[str, Pattern] = {}
    pending = list(pairs)
    while pending:
        left, right = (instantiate(side, bindings) for side in pending.pop())
        if left == right:
            continue
        if isinstance(left, Var) and not isinstance(right, Var):
            left, right = right, left
        if isinstance(right, Var):
            if right.name in names(left):
                return None
            bindings[right.name] = left
            continue
        one, other = opened(left), opened(right)
        if not (one and other) or (one.functor, len(one.args)) != (other.functor, len(other.args)):
            return None
        if isinstance(left, Const) and isinstance(right, Const):
            return None
        pending += zip(one.args, other.args, strict=True)
    return bindings


def opened(pattern: Pattern) -> Apply | None:
    """The outermost constructor with its arguments, whether or not they are ground."""
    match pattern:
        case Const(Node() as node):
            return Apply(node.functor, tuple(map(Const, node.args)))
        case Const(tuple(items)) if items:
            return Apply(CONS, (Const(items[0]), Const(items[1:])))
    return pattern if isinstance(pattern, Apply) else None


def is_made_by(pattern: Pattern, constructor: Shape) -> bool:
    if (top := opened(pattern)) is None:
        return False
    return (top.functor, len(top.args)) == (constructor.name, len(constructor.args))


def mentions(patterns: Iterable[Pattern], constructor: Shape) -> bool:
    pending, seen = list(patterns), set[int]()
    while pending:
        if isinstance(pattern := pending.pop(), Const) and isinstance(pattern.value, Node):
            if id(pattern.value) in seen:  # definitions make values that are small only if shared
                continue
            seen.add(id(pattern.value))
        if is_made_by(pattern, constructor):
            return True
        pending += top.args if (top := opened(pattern)) else ()
    return False

"""Rules with patterns put for their variables, which is what an explanation shows."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TypeAlias

from ...loader.datalog.syntax import (
    Aggregate,
    Apply,
    Call,
    Comparison,
    Const,
    Literal,
    Not,
    Operation,
    Pattern,
    Var,
)
from ...loader.values import CONS, Node, build
from ..planning.plan import Premise
from ..program.patterns import map_patterns, names

Bindings: TypeAlias = Mapping[str, Pattern]


def instantiate(pattern: Pattern, bindings: Bindings) -> Pattern:
    """Follow the bindings to the end. Whatever becomes ground becomes one `Const`."""
    match pattern:
        case Var(name) if name in bindings:
            return instantiate(bindings[name], bindings)
        case Apply(functor, args, place):
            args = tuple(instantiate(arg, bindings) for arg in args)
            ground = tuple(arg.value for arg in args if isinstance(arg, Const))
            whole = len(ground) == len(args)
            return Const(build(functor, ground), place) if whole else Apply(functor, args, place)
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
        one, other = _opened(left), _opened(right)
        if not (one and other) or (one.functor, len(one.args)) != (other.functor, len(other.args)):
            return None
        if isinstance(left, Const) and isinstance(right, Const):
            return None
        pending += zip(one.args, other.args, strict=True)
    return bindings


def _opened(pattern: Pattern) -> Apply | None:
    match pattern:
        case Const(Node() as node):
            return Apply(node.functor, tuple(map(Const, node.args)))
        case Const(tuple(items)) if items:
            return Apply(CONS, (Const(items[0]), Const(items[1:])))
    return pattern if isinstance(pattern, Apply) else None


def is_temporary(literal: Literal) -> bool:
    """Whether this is a `V = A + B` that flattening has added."""
    return isinstance(literal, Comparison) and isinstance(literal.right, Operation)


def instance(literal: Literal, premises: Iterable[Premise], bindings: Bindings) -> Literal:
    """One of a rule's literals under the bindings. A call shows sums by their values."""
    sums = dict(_sums(premise.literal for premise in premises))
    if isinstance(literal, Call):
        sums = {name: operation for name, operation in sums.items() if name not in bindings}
        internal = isinstance(literal.proof, Var) and literal.proof.anonymous
        literal = replace(literal, proof=None) if internal else literal
    elif is_temporary(literal):
        sums = {}
    (literal,) = map_patterns([_without_sums(literal)], lambda p: instantiate(p, sums))
    return map_patterns([literal], lambda pattern: instantiate(pattern, bindings))[0]


def _sums(body: Iterable[Literal]) -> Iterator[tuple[str, Pattern]]:
    for literal in body:
        match literal:
            case Comparison(_, Var(name), Operation() as operation):
                yield name, operation
            case Not(body=inner) | Aggregate(body=inner):
                yield from _sums(inner)


def _without_sums(literal: Literal) -> Literal:
    if isinstance(literal, Not | Aggregate):
        body = tuple(_without_sums(each) for each in literal.body if not is_temporary(each))
        return replace(literal, body=body)
    return literal

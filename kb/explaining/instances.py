"""Rules with patterns put for their variables, which is what an explanation shows."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...loader.datalog.syntax import (
    Aggregate,
    Call,
    Comparison,
    Literal,
    Not,
    Operation,
    Pattern,
    Var,
)
from ..planning.forms import FORM
from ..planning.plan import Premise
from ..program.patterns import map_patterns
from ..program.unification import Bindings, instantiate


def is_temporary(literal: Literal) -> bool:
    """Whether this is a `V = A + B` that flattening has added, or a step for a value's form."""
    if not isinstance(literal, Comparison):
        return False
    formed = isinstance(literal.left, Var) and literal.left.name.startswith(FORM)
    return formed or isinstance(literal.right, Operation)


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

"""`D proves p(X)`: a clause with one more argument, which is its derivation."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from ...loader.datalog.syntax import (
    Apply,
    Call,
    Clause,
    Comparison,
    Const,
    Literal,
    Pattern,
    Var,
)
from ...loader.values import CONS, Struct
from ..program.patterns import listed, names
from ..program.program import Program
from .forms import FORM

Fresh = Callable[[str], Var]


def with_proof(
    program: Program,
    fresh: Fresh,
    clause: Clause,
    head: Call,
    body: tuple[Literal, ...],
    checking: bool,
) -> tuple[Call, tuple[Literal, ...]]:
    """The clause with one more argument: its name, conclusion and recursive premises."""
    recursion = program.recursion
    literals: list[Literal] = []
    proved: list[Call] = []
    for literal in body:
        if (
            isinstance(literal, Call)
            and literal.proof is None
            and recursion.get(literal.predicate) == recursion[head.predicate]
        ):
            proved.append(literal := replace(literal, proof=Var(f"#proof{len(proved)}")))
        literals.append(literal)
    proofs, walking = _joined(program, fresh, proved, literals), program.is_each(head)
    if checking:  # the premises' proofs say everything, so nothing has to be searched for
        literals.sort(key=lambda each: not (isinstance(each, Call) and each.proof))
    elif not (walking or program.shipped(clause.origin) or _descends(head, literals)):
        literals.append(Call("avoids", (_fact(head), proofs)))
    proof = proofs if walking else derivation(clause.name or head.predicate, head, proofs)
    if checking:
        proof = _collections_last(fresh, proof, literals)
    return replace(head, args=(*head.args, proof)), tuple(literals)


def _joined(program: Program, fresh: Fresh, proved: list[Call], literals: list[Literal]) -> Pattern:
    """The list of these premises' proofs. An `each` has a list of them, which is put in."""
    proofs: Pattern = listed([])
    for call in reversed(proved):
        assert call.proof
        if not program.is_each(call):
            proofs = Apply(CONS, (call.proof, proofs))
        elif isinstance(proofs, Const):
            proofs = call.proof
        else:
            literals.append(Call("append", (call.proof, proofs, proofs := fresh(FORM))))
    return proofs


def _collections_last(fresh: Fresh, pattern: Pattern, literals: list[Literal]) -> Pattern:
    """A rule may have built `[X|M]` with any item for X, so it is not matched by the least."""
    if not isinstance(pattern, Apply):
        return pattern
    if pattern.collection:
        literals.append(Comparison("=", whole := fresh(FORM), pattern))
        return whole
    args = tuple(_collections_last(fresh, arg, literals) for arg in pattern.args)
    return replace(pattern, args=args)


def derivation(rule: str, conclusion: Call, premises: Pattern) -> Pattern:
    name = Const(Struct(rule.rpartition(":")[2]))
    return Apply("by", (name, _fact(conclusion), premises))


def _fact(call: Call) -> Pattern:
    return Apply(call.predicate.rpartition(":")[2], call.args)


def _descends(head: Call, body: Iterable[Literal]) -> bool:
    """Whether each premise with a proof is about a part of the subject, and so is no way back."""
    parts = names(*(arg for arg in head.args[:1] if isinstance(arg, Apply)))
    subjects = [each.args[:1] for each in body if isinstance(each, Call) and each.proof]
    return all(any(isinstance(s, Var) and s.name in parts for s in each) for each in subjects)

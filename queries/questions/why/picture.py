"""An explanation as proof trees, with tests and absences as side conditions."""

from collections.abc import Iterator
from dataclasses import replace

from ....loader.datalog.syntax import Call, Const, Literal, Var
from ...drawing import views
from ...drawing.figures.figure import Block, Figure
from ...drawing.figures.legend import Legend, Types, displays
from ...drawing.figures.literals import Literals
from ...drawing.formulas import Formula
from ...drawing.style import Style
from ...paper.claims import PapersClaim
from ...proofs.claims import Claim
from ...proofs.proof import Proof
from ...result import or_default
from . import text
from .question import Explanation

_TYPES = ("linear", "multi", "env")


@views.figures.register
def _figures(result: Explanation, style: Style) -> Iterator[Block]:
    yield next(text.text(result, Style(result.names, style.ascii, longest=200)))
    literals = Literals(or_default(result.asked_of).program, style)

    def inference(proof: Proof, legend: Legend) -> Figure:
        conclusion = _formula(proof.claim, legend, literals)
        if proof.ground not in ("rule", "fact", "repeated"):
            return Figure(conclusion)
        proof = _unwrapped(proof)
        conditions = [_formula(p.claim, legend, literals) for p in proof.premises if _is_aside(p)]
        name = "proved elsewhere" if proof.ground == "repeated" else proof.rule or ""
        return Figure(conclusion, "shortcut " * proof.shortcut + name, (), tuple(conditions))

    yield from displays(result.proofs, _premises, _types, inference, style.printer)


def _is_aside(proof: Proof) -> bool:
    return proof.ground in ("test", "absence", "aggregate", "folded")


def _unwrapped(proof: Proof) -> Proof:
    """`typing` hands its judgement on as it is, which is worth no bar."""
    match proof:
        case Proof(
            PapersClaim(is_typing=True),
            rule=None,
            premises=[Proof(PapersClaim(is_typing=True)) as inner],
        ):
            calls = [each.claim.literal for each in (proof, inner)]
            return inner if len({c.args for c in calls if isinstance(c, Call)}) == 1 else proof
    return proof


def _premises(proof: Proof) -> list[Proof]:
    return [premise for premise in _unwrapped(proof).premises if not _is_aside(premise)]


def _types(proof: Proof) -> Types:
    claim = proof.claim
    args = claim.literal.args if isinstance(claim.literal, Call) else ()
    columns = zip(args, claim.sorts, strict=True)
    return [arg.value for arg, sort in columns if sort in _TYPES and isinstance(arg, Const)]


def _formula(claim: Claim, legend: Legend, literals: Literals) -> Formula:
    literal: Literal = claim.resolved or claim.literal
    if not isinstance(literal, Call):
        return literals.literal(literal, claim.scopes)
    args = [
        Const(legend.shortened(arg.value)) if sort in _TYPES and isinstance(arg, Const) else arg
        for arg, sort in zip(literal.args, claim.sorts, strict=True)
    ]
    match literal.predicate, args:
        case "substitute", [_, Const(int(index)), *_] if index < len(claim.scopes[0]):
            args[1] = Var(claim.scopes[0][index])
    # The notation of hidden bookkeeping is made for rules, and calls every new variable x.
    named = literals.bookkeeping(literal) == "hidden"
    return literals.literal(replace(literal, args=tuple(args)), claim.scopes, named)

"""Proofs as trees with bars, with tests and absences as side conditions."""

from collections.abc import Sequence

from ..drawing.figures import legend
from ..drawing.figures.figure import MOST_RULES, Display, Figure
from ..drawing.figures.legend import Legend
from ..drawing.formulas import Formula, shortened
from ..drawing.style import Style
from .proof import Proof


def displays(proofs: Sequence[Proof], style: Style, most: int = MOST_RULES) -> list[Display]:
    """A display for each proof, of at most so many rules. They share their names for long types."""

    def inference(proof: Proof, names: Legend) -> Figure:
        def formula(each: Proof) -> Formula:
            return shortened(each.claim.with_types(names.shortened).formula(style))

        if proof.is_aside:
            return Figure(formula(proof))
        inner = _unwrapped(proof)
        conditions = (*(each for each in inner.premises if each.is_aside), *inner.conditions)
        name = "proved elsewhere" if inner.ground == "repeated" else inner.rule or ""
        label = "shortcut " * inner.shortcut + name
        return Figure(formula(proof), label, (), tuple(map(formula, conditions)))

    return legend.displays(
        proofs, _premises, lambda proof: proof.claim.types, inference, style.printer, most
    )


def _unwrapped(proof: Proof) -> Proof:
    """A rule with no name that hands its claim on as it is, is worth no bar."""
    match proof:
        case Proof(claim, rule=None, premises=[inner]) if claim.restates(inner.claim):
            return inner
    return proof


def _premises(proof: Proof) -> list[Proof]:
    return [premise for premise in _unwrapped(proof).premises if not premise.is_aside]

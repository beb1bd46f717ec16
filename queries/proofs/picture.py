"""Proofs as trees with bars, with tests and absences as side conditions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice

from ...loader.datalog.syntax import Literal
from ..drawing.figures import legend
from ..drawing.figures.figure import MOST_RULES, Display, Figure
from ..drawing.figures.legend import Legend
from ..drawing.formulas import Formula, shortened
from ..drawing.style import Style
from .proof import Proof

_SMALL = 12  # lines of a proof


def displays(proofs: Sequence[Proof], style: Style, most: int = MOST_RULES) -> list[Display]:
    """A display for each proof, of at most so many rules. They share their names for long types."""

    first: dict[Literal, Proof] = {}
    for node in (node for proof in proofs for node in proof.nodes() if node.ground == "rule"):
        first.setdefault(node.claim.resolved or node.claim.literal, node)

    def premises(proof: Proof) -> list[Proof]:
        return [each for each in _unwrapped(_again(proof, first)).premises if not each.is_aside]

    def inference(proof: Proof, names: Legend) -> Figure:
        def formula(each: Proof) -> Formula:
            return shortened(each.claim.with_types(names.shortened).formula(style))

        if proof.is_aside:
            return Figure(formula(proof))
        inner = _unwrapped(_again(proof, first))
        conditions = (*(each for each in inner.premises if each.is_aside), *inner.conditions)
        name = "proved elsewhere" if inner.ground == "repeated" else inner.rule or ""
        label = "shortcut " * inner.shortcut + name
        return Figure(formula(proof), label, (), tuple(map(formula, conditions)))

    return legend.displays(
        proofs, premises, lambda proof: proof.claim.types, inference, style.printer, most
    )


def _unwrapped(proof: Proof) -> Proof:
    """A rule with no name that hands its claim on as it is, is worth no bar."""
    match proof:
        case Proof(claim, rule=None, premises=[inner]) if claim.restates(inner.claim):
            return inner
    return proof


def _again(proof: Proof, first: Mapping[Literal, Proof]) -> Proof:
    """A small proof is drawn each time that it is used, if it has the same names there."""
    earlier = first.get(proof.claim.resolved or proof.claim.literal)
    if proof.ground != "repeated" or earlier is None:
        return proof
    if earlier.claim == proof.claim and len([*islice(earlier.nodes(), _SMALL + 1)]) <= _SMALL:
        return earlier
    is_axiom = all(each.is_aside for each in earlier.premises)
    return replace(earlier, premises=[], conditions=[]) if is_axiom else proof

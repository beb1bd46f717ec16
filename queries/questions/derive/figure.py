"""Derivations as figures."""

from collections.abc import Sequence
from dataclasses import replace

from ....loader import Printer
from ...drawing.figures import legend
from ...drawing.figures.figure import MOST_RULES, Display, Figure
from ...drawing.figures.legend import Legend
from ...paper.derivations.question import Derivation


def displays(
    derivations: Sequence[Derivation], printer: Printer, most: int = MOST_RULES
) -> list[Display]:
    def types(node: Derivation) -> legend.Types:
        return node.conclusion.env, node.conclusion.type

    def inference(node: Derivation, names: Legend) -> Figure:
        env, type = map(names.shortened, types(node))
        printed = printer.tokens.judgement(replace(node.conclusion, env=env, type=type), node.scope)
        return Figure(printed, node.rule)

    return legend.displays(derivations, lambda n: n.premises, types, inference, printer, most)

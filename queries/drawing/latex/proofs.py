"""A derivation in bussproofs, cut into named parts that each fit a page."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..figures import Figure
from .formulas import LINE, Tex, prose, stacked

_INFERENCES = ("Unary", "Binary", "Trinary", "Quaternary", "Quinary")
_WIDTH = 150  # characters, which scaled to the text's width are still legible
_HEIGHT = 24  # lines
_STACK = 12  # bussproofs can keep only so many subproofs waiting
_GAP, _LABEL = 4, 5
_NAMES_A_ROW = 16
MOST_RULES = 2000
_REFERENCE = re.compile("#([0-9]+)")  # to a part; the LaTeX of a formula has no #
_FIT = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"


@dataclass(frozen=True)
class _Proof:
    """Commands that leave one proof on bussproofs' stack, and the room that they need."""

    commands: tuple[str, ...]
    width: int
    height: int
    stack: int


def _axiom(math: str, width: int, height: int = 1) -> _Proof:
    return _Proof((rf"\AxiomC{{${math}$}}" if math else r"\AxiomC{}",), width, height, 1)


@dataclass
class Proofs:
    """Sets the derivations of one document. Equal parts share a name, and are set once."""

    tex: Tex
    _parts: dict[tuple[str, ...], int] = field(default_factory=dict)  # as they were cut off
    _numbers: dict[int, int] = field(default_factory=dict)  # of parts, as a reader meets them

    def display(self, derivation: Figure) -> Iterator[str]:
        """The derivation, and then the parts that it is the first to name."""
        first = known = len(self._numbers)
        proof, omitted = self._build(derivation)
        yield from _displayed(self._numbered(proof.commands))
        parts = list(self._parts)
        while known < len(self._numbers):  # a part may name further parts
            part = list(self._numbers)[known]
            known += 1
            yield from ["where"] * (known == first + 1)
            yield from _displayed(self._numbered(parts[part]), rf"$\pi_{{{known}}} \;=\;$ ")
        if omitted:
            yield f"Dots stand for what lies beyond the first {MOST_RULES:,} rules."

    def _numbered(self, commands: tuple[str, ...]) -> list[str]:
        def name(reference: re.Match[str]) -> str:
            number = self._numbers.setdefault(int(reference[1]), len(self._numbers) + 1)
            return rf"\pi_{{{number}}}"

        return [_REFERENCE.sub(name, command) for command in commands]

    def _build(self, root: Figure) -> tuple[_Proof, bool]:
        """The proof, and whether some of it was left out. A derivation may be very deep."""
        nodes = [root]
        firsts: list[int] = []  # where each node's premises start, for those that are set
        while len(firsts) < len(nodes) <= MOST_RULES:
            firsts.append(len(nodes))
            nodes += nodes[len(firsts) - 1].premises
        built: dict[int, _Proof] = {}
        dots = _axiom(r"\vdots", 2)
        for number in reversed(range(len(firsts))):
            places = range(firsts[number], firsts[number] + len(nodes[number].premises))
            built[number] = self._inference(nodes[number], [built.pop(i, dots) for i in places])
        return built[0], len(firsts) < len(nodes)

    def _inference(self, node: Figure, premises: list[_Proof]) -> _Proof:
        printed = node.conclusion
        lines = self.tex.lines(printed)
        conclusion = stacked(lines) if len(lines) > 1 else lines[0]
        premises = self._fitted(premises) or [_axiom("", 0, 0)]
        commands = (
            *(command for premise in premises for command in premise.commands),
            rf"\RightLabel{{\scriptsize\textsf{{{prose(node.rule)}}}}}",
            rf"\{_INFERENCES[len(premises) - 1]}InfC{{${conclusion}$}}",
        )
        width = max(_across(premises), min(len(printed), LINE)) + _LABEL
        height = max(premise.height for premise in premises) + len(lines)
        stack = max(waiting + premise.stack for waiting, premise in enumerate(premises))
        return _Proof(commands, width, height, stack)

    def _fitted(self, premises: list[_Proof]) -> list[_Proof]:
        if len(premises) > len(_INFERENCES):  # bussproofs has no rule for so many
            names = [self._name(premise) for premise in premises[: _NAMES_A_ROW * _HEIGHT]]
            names += [rf"\text{{and {len(premises) - len(names)} more}}"] * (
                len(names) < len(premises)
            )
            starts = range(0, len(names), _NAMES_A_ROW)
            rows = [r" \quad ".join(names[i : i + _NAMES_A_ROW]) for i in starts]
            width = min(len(names), _NAMES_A_ROW) * 6
            return [_axiom(stacked(rows, "c") if len(rows) > 1 else rows[0], width, len(rows))]
        fitted = [
            self._named(each) if each.height >= _HEIGHT or n + each.stack > _STACK else each
            for n, each in enumerate(premises)
        ]
        while _across(fitted) > _WIDTH:
            widest = max(range(len(fitted)), key=lambda n: fitted[n].width)
            fitted[widest] = self._named(fitted[widest])
        return fitted

    def _name(self, proof: _Proof) -> str:
        if len(proof.commands) == 1:  # left out
            return r"\vdots"
        return f"#{self._parts.setdefault(proof.commands, len(self._parts))}"

    def _named(self, proof: _Proof) -> _Proof:
        return _axiom(self._name(proof), 4)


def _across(premises: list[_Proof]) -> int:
    return sum(premise.width for premise in premises) + _GAP * (len(premises) - 1)


def _displayed(commands: list[str], prefix: str = "") -> Iterator[str]:
    yield rf"\begin{{center}}{_FIT}{{{prefix}%"
    yield from (f"  {command}%" for command in commands)
    yield r"  \DisplayProof}\end{center}"

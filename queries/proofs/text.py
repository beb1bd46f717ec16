"""A proof as text and JSON. An explanation cites each rule's place; a derivation leads with it."""

from collections.abc import Iterator
from typing import Any

from ...loader import Place
from ..drawing.style import Style
from .proof import Proof

_LEAVES = {"fact": "fact", "folded": "folded", "repeated": "as above"}


def outline(proof: Proof, style: Style, margin: int | None = None) -> Iterator[str]:
    """The conclusion first, and its premises under it. With a `margin`, rules' names go there."""

    def line(node: Proof) -> str:
        claim = node.claim.text(style)
        if margin is None:
            source = source_text(node.rule or _LEAVES.get(node.ground), node.shortcut, node.place)
            return claim + (source and f"   [{source}]")
        return f"{_in_the_margin(node):{margin}} {claim}"

    return style.outline(proof, line, lambda node: [*node.premises, *node.conditions])


def margin_for(proof: Proof) -> int:
    return max(len(_in_the_margin(node)) for node in proof.nodes())


def _in_the_margin(node: Proof) -> str:
    """A rule with no name is known by its line."""
    unnamed = f"line {node.place.line}" if node.place else "rule"
    return "if" if node.is_aside else node.rule or _LEAVES.get(node.ground, unnamed)


def source_text(rule: str | None, shortcut: bool, place: Place | None) -> str:
    name = rule and ("shortcut " * shortcut + rule)
    return ", ".join(filter(None, [name, place and f"{place.file}:{place.line}"]))


def proof_json(proof: Proof, style: Style) -> dict[str, Any]:
    data = {
        **proof.claim.json(style),
        "by": "shortcut" if proof.shortcut else proof.ground,
        "rule": proof.rule,
        **place_json(proof.place),
        "premises": [proof_json(premise, style) for premise in proof.premises],
    }
    conditions = [each.claim.text(style) for each in proof.conditions]
    return data | ({"conditions": conditions} if conditions else {})


def place_json(place: Place | None) -> dict[str, Any]:
    return {"file": place and place.file, "line": place and place.line}

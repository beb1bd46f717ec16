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
        claim, name = node.claim.text(style), node.rule or _LEAVES.get(node.ground)
        if margin is None:
            source = source_text(name, node.shortcut, node.place)
            return claim + (source and f"   [{source}]")
        return f"{'if' if node.is_aside else name or '':{margin}} {claim}".lstrip()

    return style.outline(proof, line, lambda node: [*node.premises, *node.conditions])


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

"""The one type of proof."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from ...loader import Place
from .claims import Claim

Ground: TypeAlias = Literal["rule", "fact", "test", "absence", "aggregate", "folded", "repeated"]


@dataclass(frozen=True)
class Proof:
    """A claim and what it rests on: a `rule` with its `premises`, or a `fact`, or else a leaf.

    `folded` is bookkeeping, whose proof is left out; `repeated` is proved earlier in the tree.
    A derivation has the leaves of each rule apart from its premises, as side `conditions`.
    """

    claim: Claim
    ground: Ground
    rule: str | None = None
    place: Place | None = None
    shortcut: bool = False
    premises: list["Proof"] = field(default_factory=list)
    conditions: list["Proof"] = field(default_factory=list)

    @property
    def is_aside(self) -> bool:
        return self.ground in ("test", "absence", "aggregate", "folded")

    def nodes(self) -> Iterator["Proof"]:
        """Each rule, before its premises."""
        pending: list[Proof] = [self]
        while pending:
            yield (proof := pending.pop())
            pending += reversed(proof.premises)

"""derive: a derivation of a judgement."""

from ....kb import KnowledgeBase
from ....loader import Judgement, Term
from ...paper.derivations.question import Derived, derived
from ...result import or_default


def derive(
    judgement: str | Judgement | Term, *, trace: bool = False, kb: KnowledgeBase | None = None
) -> Derived:
    """Derive a judgement."""
    return derived(or_default(kb), judgement, trace)

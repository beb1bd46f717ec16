"""typings: what the judgement derives for a term."""

from ....kb import KnowledgeBase
from ....loader import Term
from ...paper.interpretation.question import Interpretation, interpretation
from ...result import or_default


def typings(
    term: str | Term, size: int | None = None, *, kb: KnowledgeBase | None = None
) -> Interpretation:
    """The typings of a term that have at most `size` atoms and arrows."""
    return interpretation(or_default(kb) if size is None else or_default(kb).but(size=size), term)

"""typings: a term's interpretation, up to a size."""

from dataclasses import dataclass
from typing import Any

from ....kb import KnowledgeBase
from ....kb.settings import BOUNDS
from ....loader import Term, Typing
from ...result import Result, as_term, common, or_default


@dataclass(frozen=True)
class Interpretation(Result):
    """The typings, smallest first. `cut_by` names the bounds that may have hidden some."""

    term: Term
    size: int
    typings: tuple[Typing, ...]
    cut_by: frozenset[str]

    @property
    def complete(self) -> bool:
        return not self.cut_by


def typings(
    term: str | Term, size: int | None = None, *, kb: KnowledgeBase | None = None
) -> Interpretation:
    """The typings of a term that have at most `size` atoms and arrows."""
    kb = or_default(kb) if size is None else or_default(kb).but(size=size)
    value, size = as_term(kb, term), kb.settings.bounds.get("size", BOUNDS["size"])
    (answers,) = kb.solve(
        "interpretation(S, T, G, L, K), typing_size(G, L, N)", [{"S": size, "T": value}]
    )
    found: list[Any] = sorted(answers.rows, key=lambda row: (row[3], row[2]))  # type: ignore[arg-type]
    listed = tuple(Typing(env, linear, index) for env, linear, index, _ in found)
    return Interpretation(value, size, listed, answers.cut_by, **common(kb, value))

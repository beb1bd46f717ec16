"""A term's interpretation, up to a size."""

from dataclasses import dataclass, field
from typing import Any

from ....kb import KnowledgeBase
from ....kb.settings import BOUNDS
from ....loader import Term, Typing
from ...result import Result, common
from ..given import as_term


@dataclass(frozen=True)
class Interpretation(Result):
    """The typings, smallest first. `cut_by` names the bounds that may have hidden some.

    `least_size` is the size at which typings begin, if there are any and that is known. A term
    that is `untypable` has none of any size.
    """

    term: Term
    size: int
    typings: tuple[Typing, ...]
    cut_by: frozenset[str]
    least_size: int | None = field(default=None, compare=False)
    untypable: bool = field(default=False, compare=False)

    @property
    def complete(self) -> bool:
        return not self.cut_by


def interpretation(kb: KnowledgeBase, term: str | Term) -> Interpretation:
    """The typings of a term that have at most --size atoms and arrows."""
    value, size = as_term(kb, term), kb.settings.bounds.get("size", BOUNDS["size"])
    (answers,) = kb.solve("listed_typing(S, T, G, Type, K, N)", [{"S": size, "T": value}])
    found: list[Any] = sorted(answers.rows, key=lambda row: (row[3], row[2]))  # type: ignore[arg-type]
    least, untypable = found[0][3] if found and answers.complete else None, False
    if not found and answers.complete:
        (sizes,) = kb.solve("least_typing_size(T, N)", [{"T": value}])
        least, untypable = sizes.rows[0][0] if sizes else None, not sizes and sizes.complete
    assert least is None or isinstance(least, int)
    listed = tuple(Typing(env, tagged.fields[0], index) for env, tagged, index, _ in found)
    shared = common(kb, value)
    return Interpretation(value, size, listed, answers.cut_by, least, untypable, **shared)

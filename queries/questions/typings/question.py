"""typings: what the judgement derives for a term."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ....kb import KnowledgeBase
from ...paper.interpretation.question import Interpretation, interpretation
from ...result import or_default
from ..derive.choice import own_question

if TYPE_CHECKING:
    from .own import Judgements


def typings(
    term: Any,  # noqa: ANN401 (a text, or a value of any sort)
    size: int | None = None,
    *,
    by: str | None = None,
    kb: KnowledgeBase | None = None,
) -> Interpretation | Judgements:
    """What the declared judgement, or `by`, derives for a term, with guesses up to `size`.

    The paper's typing gives an `Interpretation`: the typings with at most `size` atoms and arrows.
    """
    kb = or_default(kb) if size is None else or_default(kb).but(size=size)
    with kb.one_question():
        if (asked := own_question(kb, term, by)) is None:
            return interpretation(kb, term)
        from .own import listed

        return listed(kb, asked)

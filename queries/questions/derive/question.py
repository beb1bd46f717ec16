"""derive: a derivation of a judgement."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ....kb import KnowledgeBase
from ....loader import InputError
from ...paper.derivations.question import Derived, derived
from ...result import or_default
from .choice import own_question

if TYPE_CHECKING:
    from .own.question import Judged


def derive(
    judgement: Any,  # noqa: ANN401 (a text, a judgement of the paper, or a value of any sort)
    *,
    trace: bool = False,
    by: str | None = None,
    full: bool = False,
    kb: KnowledgeBase | None = None,
) -> Derived | Judged:
    """Derive a judgement, or whatever holds of a term alone, by the declared predicate or `by`.

    The paper's typing gives a `Derived`, which `trace` carries along head reduction. Any other
    gives a `Judged`, which with `full` has the proofs of its side conditions too.
    """
    kb = or_default(kb)
    with kb.one_question():
        if (asked := own_question(kb, judgement, by, full)) is None:
            if full:
                raise InputError("--full is for side conditions, and this derivation shows none")
            return derived(kb, judgement, trace)
        if trace:
            raise InputError("--trace carries a derivation of the paper's typing only")
        from .own.question import judged

        return judged(kb, asked)

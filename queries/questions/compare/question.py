"""compare: T ⊑ U, in the paper's nine preorders or by the contexts of any reduction."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ....kb import KnowledgeBase
from ....loader import InputError
from ... import roles
from ...paper.compare.question import Comparison, as_far_as_it_gets
from ...result import or_default, raise_stop

if TYPE_CHECKING:
    from .own.contrast import Contrast


def compare(
    left: Any,  # noqa: ANN401 (a text, or a value of any sort)
    right: Any,  # noqa: ANN401
    *,
    context: Any = None,  # noqa: ANN401
    by: str | None = None,
    at: Any = None,  # noqa: ANN401
    steps: bool = False,
    kb: KnowledgeBase | None = None,
) -> Comparison | Contrast:
    """Decide left ⊑ right. With a `context`, also carry a whiter-cheaper match through it.

    Under a `.reduction` of one's own, or `by` a relation, it gives a `Contrast`: both terms are run
    in the contexts of the type `at`, or in that one `context`. With `steps`, each step costs 1.

    At a limit, the error's `partial` has the verdicts that were reached.
    """
    if is_own(kb := or_default(kb), by, at, steps):
        from .own.search import contrasted
        from .own.setting import setting_of

        result = contrasted(setting_of(kb, left, right, by, at, steps), context)
    else:
        result = as_far_as_it_gets(kb, left, right, context)
    raise_stop(result.stopped, result)
    return result


def is_own(kb: KnowledgeBase, by: str | None, at: object, steps: bool) -> bool:
    own = bool(by) or roles.is_own(kb, "reduction")
    if not own and (at is not None or steps):
        flag = "--steps" if steps else "--at"
        raise InputError(f"{flag} needs a .reduction of your own, or one that --by names")
    return own

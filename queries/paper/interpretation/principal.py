"""typings --principal: the one typing from which all the others come."""

from dataclasses import dataclass, field
from typing import Any

from ....kb import KnowledgeBase
from ....loader import Colour, InputError, Term, Typing
from ...result import Result, common, or_default, rows
from ..given import as_term

DEPTH = 5  # of a tree that is not seen to be finite
_DEEPEST = 1000


@dataclass(frozen=True)
class Principal(Result):
    """Each negative arrow of `typing` is a colour variable, set to its application's colour.

    With no typing and nothing in `cut_by`, the term has no head normal form. With a typing,
    `cut_by` says why some arguments were typed 0 unseen. `costs` has each pair of colours.
    `arrows` has, from the left, each negative arrow's colour, and None for a positive one.
    """

    term: Term
    typing: Typing | None
    interactions: int
    depth: int
    cut_by: frozenset[str]
    costs: tuple[tuple[Colour, Colour, int], ...] = ()
    arrows: tuple[Colour | None, ...] = field(default=(), kw_only=True, compare=False, repr=False)

    @property
    def complete(self) -> bool:
        return not self.cut_by

    @property
    def applied(self) -> dict[str, Colour]:
        """The colour of the application that consumes each variable's arrow."""
        colours = filter(None, self.arrows)
        return {f"?{number}": colour for number, colour in enumerate(colours, 1)}


def principal_typing(
    term: str | Term, depth: int | None = None, *, kb: KnowledgeBase | None = None
) -> Principal:
    """The most general typing of the first `depth` levels of a term's Böhm tree.

    By default that is all of a finite tree, and five levels of any other.
    """
    if depth is not None and not 1 <= depth <= _DEEPEST:
        raise InputError(f"--depth must be from 1 to the limit of {_DEEPEST}")
    kb = or_default(kb)
    value = as_term(kb, term)
    with kb.one_question():
        if depth is None:
            heights = rows(kb, "tree_height(T, H)", T=value)
            depth = int(heights[0][0]) if heights else DEPTH
        goal = "principal(T, D, G, L, K, Below), signed_arrows(G, L, Arrows)"
        (found,) = kb.solve(goal, [{"T": value, "D": depth}])
        if not found:
            return Principal(value, None, 0, depth, found.cut_by, **common(kb, value))
        costs = rows(kb, "colour(C), colour(D), cost(C, D, K)")
    row: Any = found.rows[0]
    env, linear, interactions, below, arrows = row
    typing, cut_by = Typing(env, linear), found.cut_by | ({"depth"} if below else set())
    applied = tuple(arrow.fields[0] if arrow.fields else None for arrow in arrows)
    shared = common(kb, value)
    return Principal(value, typing, interactions, depth, cut_by, costs, arrows=applied, **shared)

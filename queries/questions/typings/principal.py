"""typings --principal: the one typing from which all the others come."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ....kb import KnowledgeBase
from ....loader import Arrow, Colour, Env, InputError, Linear, Multi, Term, Typing
from ...result import Result, as_term, common, or_default, rows

DEPTH = 5  # of a tree that is not seen to be finite
_DEEPEST = 1000


@dataclass(frozen=True)
class Principal(Result):
    """Each negative arrow of `typing` is a colour variable, set to its application's colour.

    With no typing and nothing in `cut_by`, the term has no head normal form. With a typing,
    `cut_by` says why some arguments were typed 0 unseen. `costs` has each pair of colours.
    """

    term: Term
    typing: Typing | None
    interactions: int
    depth: int
    cut_by: frozenset[str]
    costs: tuple[tuple[Colour, Colour, int], ...] = ()

    @property
    def complete(self) -> bool:
        return not self.cut_by

    @property
    def applied(self) -> dict[str, Colour]:
        """The colour of the application that consumes each variable's arrow."""
        arrows = signed_arrows(self.typing.env, self.typing.type) if self.typing else ()
        colours = [arrow.colour for arrow, positive in arrows if not positive]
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
            heights = "principal" in kb.shortcuts_on() and rows(kb, "tree_height(T, H)", T=value)
            depth = int(heights[0][0]) if heights else DEPTH
        (found,) = kb.solve("principal(T, D, G, L, K, Below)", [{"T": value, "D": depth}])
        if not found:
            return Principal(value, None, 0, depth, found.cut_by, **common(kb, value))
        costs = rows(kb, "colour(C), colour(D), cost(C, D, K)")
    row: Any = found.rows[0]
    env, linear, interactions, below = row
    typing, cut_by = Typing(env, linear), found.cut_by | ({"depth"} if below else set())
    return Principal(value, typing, interactions, depth, cut_by, costs, **common(kb, value))


def signed_arrows(env: Env, linear: Linear) -> Iterator[tuple[Arrow, bool]]:
    """The arrows of a typing as they are printed, from the left, and whether each is positive."""
    pending: list[tuple[Linear | Multi, bool, bool]] = [(linear, True, False)]
    pending += [(binding.multi, False, False) for binding in reversed(env)]
    while pending:
        match pending.pop():
            case Arrow() as arrow, positive, True:
                yield arrow, positive
            case Arrow(source, _, target) as arrow, positive, False:
                pending += (target, positive, False), (arrow, positive, True)
                pending.append((source, not positive, False))
            case tuple(multi), positive, _:
                pending += [(each, positive, False) for each in reversed(multi)]
            case _:
                pass

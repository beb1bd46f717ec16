"""Types and their polarised whitenings.

An atom is a name, a multi type is a sorted tuple of linear types, and an environment is a sorted
tuple of (variable, linear type) assumptions. So == disregards order.
"""

from dataclasses import dataclass
from typing import NamedTuple

from .terms import BLACK, WHITE


@dataclass(frozen=True)
class Arrow:
    source: tuple
    colour: str
    target: object


class Typing(NamedTuple):
    env: tuple
    type: object
    index: int


def multiset(items):
    return tuple(sorted(items, key=repr))


def wash(linear):
    """Colourless types are the black ones."""
    if isinstance(linear, str):
        return linear
    return Arrow(multiset(map(wash, linear.source)), BLACK, wash(linear.target))


def wash_typing(typing):
    env = multiset((name, wash(linear)) for name, linear in typing.env)
    return Typing(env, wash(typing.type), 0)


def whiter_pairs(env, linear, most):
    """Every (Γ', L', d) with ⟨Γ', L'⟩ positively d-whiter than ⟨Γ, L⟩, for d up to `most`."""
    assumptions = [
        {((name, whiter), d) for whiter, d in _whiter(assumed, False, most)}
        for name, assumed in env
    ]
    types = _whiter(linear, True, most)
    return {
        (whiter_env, whiter, d + e)
        for whiter_env, d in _one_of_each(assumptions, most)
        for whiter, e in types
        if d + e <= most
    }


def _whiter(linear, positive, most):
    if isinstance(linear, str):
        return {(linear, 0)}
    colours = [(linear.colour, 0)]
    if positive and linear.colour == BLACK:
        colours.append((WHITE, 1))
    sources = _one_of_each([_whiter(item, not positive, most) for item in linear.source], most)
    targets = _whiter(linear.target, positive, most)
    return {
        (Arrow(source, colour, target), c + d + e)
        for colour, c in colours
        for source, d in sources
        for target, e in targets
        if c + d + e <= most
    }


def _one_of_each(choices, most):
    """The multisets that take one item from each set of (item, arrows whitened)."""
    found = {((), 0)}
    for options in choices:
        found = {
            (multiset((*items, item)), d + e)
            for items, d in found
            for item, e in options
            if d + e <= most
        }
    return found

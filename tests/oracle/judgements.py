"""Derivability, decided through head normal forms.

By subject reduction and expansion, a term has the typings of its head normal form, at an index
raised by the interactions spent. Each head variable uses up an assumption, so the search ends.
"""

from functools import cache
from math import inf

from .reduction import FUEL, head_form, paper_cost
from .terms import BLACK, WHITE, free_names
from .text import parse, parse_env, parse_type
from .types import Arrow, Typing, multiset, whiter_pairs


def indices(env, term, type_, fuel=FUEL, cost=paper_cost):
    """The set of k with Γ ⊢^k t : L. Each of the three is text or a value."""
    env, type_ = _values(env, type_)
    reduce = _reducer(fuel, cost)
    return {k for unused, k in _derive(env, parse(term), type_, reduce, cost) if not unused}


def whitenings(env, type_, most=inf):
    """Every (Γ', L', d) that is positively d-whiter than ⟨Γ, L⟩, itself included."""
    return whiter_pairs(*_values(env, type_), most)


def typings(term, size, fuel=FUEL, cost=paper_cost):
    """The interpretation over the atom A up to `size`, by trying every candidate: keep it small."""
    term = parse(term)
    names = sorted(free_names(term))
    reduce = _reducer(fuel, cost)
    return {
        Typing(env, linear, k)
        for type_size in range(1, size + 1)
        for env in _envs(names, size - type_size)
        for linear in _linears(type_size)
        for unused, k in _derive(env, term, linear, reduce, cost)
        if not unused
    }


def _values(env, type_):
    return (
        parse_env(env) if isinstance(env, str) else env,
        parse_type(type_) if isinstance(type_, str) else type_,
    )


def _reducer(fuel, cost):
    # Only divergence is remembered: a term met again inside itself needs new names for its binders.
    divergent = set()

    def reduce(term):
        form = None if term in divergent else head_form(term, fuel, cost)
        if form is None:
            divergent.add(term)
        return form

    return reduce


def _derive(env, term, linear, reduce, cost):
    """The (assumptions left over, index) of each derivation of t : L from part of `env`."""
    form = reduce(term)
    if form is None:
        return set()
    for colour, name in form.binders:
        if not isinstance(linear, Arrow) or linear.colour != colour:
            return set()
        env, linear = multiset((*env, *((name, item) for item in linear.source))), linear.target
    bound = {name for _, name in form.binders}
    return {
        (unused, k + form.interactions)
        for at, (name, assumed) in enumerate(env)
        if name == form.head and (at == 0 or env[at - 1] != env[at])
        for unused, k in _apply(env[:at] + env[at + 1 :], assumed, form, linear, reduce, cost)
        if not any(name in bound for name, _ in unused)
    }


def _apply(env, assumed, form, result, reduce, cost):
    """Like `_derive`, for the arguments of a head variable whose type is `assumed`."""
    goals, index = [], 0
    for colour, argument in form.arguments:
        if not isinstance(assumed, Arrow):
            return set()
        goals += [(argument, item) for item in assumed.source]
        index, assumed = index + cost(assumed.colour, colour), assumed.target
    states = {(env, index)} if assumed == result else set()
    for argument, linear in goals:
        states = {
            (unused, k + more)
            for available, k in states
            for unused, more in _derive(available, argument, linear, reduce, cost)
        }
    return states


@cache
def _linears(size):
    if size == 1:
        return ["A"]
    return [
        Arrow(source, colour, target)
        for source_size in range(size - 1)
        for source in _multis(source_size)
        for colour in (BLACK, WHITE)
        for target in _linears(size - 1 - source_size)
    ]


@cache
def _multis(size):
    if size == 0:
        return {()}
    return {
        multiset((first, *rest))
        for first_size in range(1, size + 1)
        for first in _linears(first_size)
        for rest in _multis(size - first_size)
    }


def _envs(names, most):
    if not names:
        return [()]
    return [
        multiset((*((names[0], linear) for linear in multi), *rest))
        for size in range(most + 1)
        for multi in _multis(size)
        for rest in _envs(names[1:], most - size)
    ]

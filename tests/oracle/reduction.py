"""Head and normal-order reduction by substitution. None means that the fuel ran out."""

from typing import NamedTuple

from .terms import App, Lam, assemble, fresh, instantiate
from .text import parse

FUEL = 10_000


def paper_cost(abstraction, application):
    """The cost of a step, from the colours of its redex."""
    return int(abstraction != application)


class HeadForm(NamedTuple):
    """λx⃗. head t⃗, with (colour, fresh name) binders and (colour, term) arguments."""

    binders: list
    head: str
    arguments: list
    interactions: int
    silent: int
    steps: int


class Reduction(NamedTuple):
    """`interactions` is the total cost, and `silent` the number of steps that cost nothing."""

    result: object
    interactions: int
    silent: int


def head_form(term, fuel=FUEL, cost=paper_cost):
    binders, stack, costs = [], [], []
    while len(costs) <= fuel:
        if isinstance(term, App):
            stack.append((term.colour, term.argument))
            term = term.function
        elif not isinstance(term, Lam):
            return HeadForm(binders, term, stack[::-1], sum(costs), costs.count(0), len(costs))
        elif stack:
            colour, argument = stack.pop()
            costs.append(cost(term.colour, colour))
            term = instantiate(term.body, argument)
        else:
            name = fresh()
            binders.append((term.colour, name))
            term = instantiate(term.body, name)
    return None


def head_reduce(term, fuel=FUEL, cost=paper_cost):
    form = head_form(parse(term), fuel, cost)
    if form is None:
        return None
    result = assemble(form.binders, form.head, form.arguments)
    return Reduction(result, form.interactions, form.silent)


def normalise(term, fuel=FUEL, cost=paper_cost):
    """Leftmost-outermost reduction."""
    # A loop rather than recursion: an infinite Böhm tree must exhaust the fuel, not the stack.
    forms, pending = [], [parse(term)]
    while pending:
        form = head_form(pending.pop(), fuel, cost)
        if form is None:
            return None
        fuel -= form.steps
        forms.append(form)
        pending.extend(argument for _, argument in reversed(form.arguments))
    interactions = sum(form.interactions for form in forms)
    return Reduction(_rebuild(forms), interactions, sum(form.silent for form in forms))


def _rebuild(forms):
    """The term whose Böhm tree has these nodes, in preorder."""
    built = []
    for form in reversed(forms):
        arguments = [(colour, built.pop()) for colour, _ in form.arguments]
        built.append(assemble(form.binders, form.head, arguments))
    return built.pop()

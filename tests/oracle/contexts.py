"""Contexts in both colours, drawn or listed with no regard to the terms that they will test."""

from typing import NamedTuple

from .generators import FREE, random_term
from .reduction import head_form
from .terms import BLACK, WHITE, App, Lam, assemble, capture, fresh, repaint
from .text import parse

HOLE = "#hole"


class Context(NamedTuple):
    """A term with HOLE in it, and the names of the binders above the hole, innermost first."""

    term: object
    scope: tuple

    def fill(self, term):
        return _filled(self.term, capture(term, self.scope))


def refuting_context(left, right, contexts, fuel=100):
    """The first context that refutes imp, if any. The right term gets twenty times the fuel."""
    left, right = parse(left), parse(right)
    for context in contexts:
        if (t := head_form(context.fill(left), fuel)) is not None:
            u = head_form(context.fill(right), 20 * fuel)
            if u is None or u.interactions > t.interactions:
                return context
    return None


def all_contexts(size, scope=()):
    """Every context of exactly this size, whose binders may capture x. Its free variable is z."""
    if size == 0:
        yield Context(HOLE, scope)
        return
    for colour in (BLACK, WHITE):
        for name in (None,) if "x" in scope else (None, "x"):
            for body, inner in all_contexts(size - 1, (name, *scope)):
                yield Context(Lam(colour, body), inner)
        for split in range(size):
            for term, inner in all_contexts(split, scope):
                for other in _all_terms(size - 1 - split, len(scope)):
                    yield Context(App(colour, term, other), inner)
                    yield Context(App(colour, other, term), inner)


def random_context(rng):
    """(λx y. ⟨·⟩) t⃗, or one time in four a term that is given λx y. ⟨·⟩ to use as it likes."""
    white = rng.choice((0, 0.2, 0.5, 0.5, 0.8, 1))
    term = Lam(BLACK, Lam(BLACK, HOLE))
    if rng.random() < 0.25:
        term = App(BLACK, _argument(rng), term)
    for _ in range(rng.randint(2, 9)):
        term = App(BLACK, term, _argument(rng))
    return Context(repaint(term, lambda: WHITE if rng.random() < white else BLACK), FREE[::-1])


def _argument(rng):
    """A tupler, a selector, a term that uses an argument several times, or any term."""
    names = [fresh() for _ in range(rng.randint(1, 4))]
    match rng.randrange(6):
        case 0 | 1:
            body = _applied(names[-1], names[:-1])
        case 2:
            body = rng.choice(names)
        case 3:
            used, body = rng.choice(names), "z"
            before = [_argument(rng) for _ in range(rng.randrange(3))]
            ignored = rng.randrange(4)
            for _ in range(rng.randint(2, 8)):
                rest = assemble([(BLACK, fresh()) for _ in range(ignored)], body, [])
                body = _applied(used, [*before, rest])
        case _:
            return parse(random_term(rng, rng.randrange(7), free=("z",)))
    return assemble([(BLACK, name) for name in names], body, [])


def _applied(head, arguments):
    return assemble([], head, [(BLACK, argument) for argument in arguments])


def _all_terms(size, binders):
    if size == 0:
        yield from ("z", *range(binders))
        return
    for colour in (BLACK, WHITE):
        yield from (Lam(colour, body) for body in _all_terms(size - 1, binders + 1))
        for split in range(size):
            for function in _all_terms(split, binders):
                for argument in _all_terms(size - 1 - split, binders):
                    yield App(colour, function, argument)


def _filled(term, filling):
    match term:
        case Lam(colour, body):
            return Lam(colour, _filled(body, filling))
        case App(colour, function, argument):
            return App(colour, _filled(function, filling), _filled(argument, filling))
    return filling if term == HOLE else term

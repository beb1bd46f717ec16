"""Random terms as ASCII text, drawn from the `random.Random` given."""

from functools import cache

from .reduction import head_form
from .terms import BLACK, WHITE, App, Lam, assemble, fresh, repaint
from .text import parse, show

FREE = ("x", "y")


def random_term(rng, size, free=FREE, colours=(BLACK, WHITE)):
    """A checkers term of exactly that size. With no `free` names it is closed."""
    return show(_term(rng, size, tuple(free), colours, normal=False))


def random_normal(rng, size, free=FREE):
    """A normal λ-term of exactly that size."""
    return show(_term(rng, size, tuple(free), (BLACK,), normal=True))


def closed_terms(bits):
    """Every closed λ-term of so many bits: 2 for a constructor, and i + 2 for the index i."""
    return list(map(show, _of_bits(bits, 0)))


@cache
def _of_bits(bits, binders):
    if bits < 2:
        return []
    terms = [bits - 2] if bits - 2 < binders else []
    terms += [Lam(BLACK, body) for body in _of_bits(bits - 2, binders + 1)]
    for first in range(2, bits - 3):
        arguments = _of_bits(bits - 2 - first, binders)
        terms += [App(BLACK, t, u) for t in _of_bits(first, binders) for u in arguments]
    return terms


def recolour(rng, term):
    return show(repaint(parse(term), lambda: rng.choice((BLACK, WHITE))))


def random_pair(rng, size=5, free=FREE, eta=0.25, bottom=0.06, redex=0.1):
    """Two variations on one normal λ-term.

    Each node of each side is η-expanded, replaced by Omega or hidden behind a redex with the
    probability given. With `bottom=0` both normalise; with `redex=0` too, both are normal.
    """
    base = _term(rng, size, tuple(free), (BLACK,), normal=True)
    # Were both sides always varied, few pairs would be related.
    rates = [(eta * rng.choice((0, 1, 1)), bottom * rng.choice((0, 1)), redex) for _ in range(2)]
    left, right = (show(_vary(rng, base, *side)) for side in rates)
    return left, right


def random_programs(rng):
    """One recursive program with parameters, written in two ways and perhaps changed."""

    def value(depth=2):
        if depth == 0 or rng.random() < 0.3:
            return rng.choice(["a", "a", "b", "b", "I", "x"])
        shape = rng.choice(["(f {0})", "(g {0} {1})", r"(\v. {0} v)", "({0} {1})", r"(\v. {0})"])
        return shape.format(value(depth - 1), value(depth - 1))

    shape = rng.choice(["c {0} (r {1} {2})", r"\p. p {0} (r {1} {2})", "a (r {1} {2}) (r b {0})"])
    parts = [value() for _ in range(5)]

    def program(parts):
        step = rf"(\r a b. {shape.format(*parts)})"
        twice = rf"(\r. {step} ({step} r))"
        fixed = rng.choice([f"Y {step}", f"Theta {step}", f"Y {twice}", f"{step} (Theta {twice})"])
        return f"{fixed} {parts[3]} {parts[4]}"

    changed, position = list(parts), rng.randrange(5)
    old = parts[position]
    changed[position] = rng.choice([old, old, value(), "Omega", rf"(\w. {old} w)", f"(J {old})"])
    left, right = rng.sample([program(parts), program(changed)], 2)
    return left, right


def _term(rng, size, names, colours, normal, neutral=False):
    if size == 0:
        return rng.choice(names)
    colour = rng.choice(colours)
    # An application needs a variable for each side, or the room to bind one.
    can_apply = names or (size >= 3 and not normal)
    if not can_apply or (not neutral and rng.random() < 0.45):
        name = fresh()
        return assemble([(colour, name)], _term(rng, size - 1, (*names, name), colours, normal), [])
    split = rng.randrange(size) if names else rng.randrange(1, size - 1)
    function = _term(rng, split, names, colours, normal, neutral=normal)
    return App(colour, function, _term(rng, size - 1 - split, names, colours, normal))


def _vary(rng, term, eta, bottom, redex):
    if rng.random() < bottom:
        return parse("Omega")
    form = head_form(term)
    binders = list(form.binders)
    arguments = [(BLACK, _vary(rng, t, eta, bottom, redex)) for _, t in form.arguments]
    # The rate falls with each expansion, so that the term stays finite whatever `eta` is.
    while rng.random() < eta:
        name, eta = fresh(), eta * 0.7
        binders.append((BLACK, name))
        arguments.append((BLACK, _vary(rng, name, eta, bottom, redex)))
    varied = assemble(binders, form.head, arguments)
    return _expand(rng, varied) if rng.random() < redex else varied


def _expand(rng, term):
    """A term that head-reduces to this one."""
    return rng.choice(
        [
            App(BLACK, parse("I"), term),
            App(BLACK, Lam(BLACK, term), parse("K")),
            App(BLACK, Lam(BLACK, App(BLACK, 0, term)), parse("I")),
        ]
    )

"""Replaying the `simulation` of a `holds`, which may be up to substitution and contexts."""

from functools import cache

from .errors import require
from .reduction import FUEL, head_form
from .terms import BLACK, App, Lam, instantiate, paint, replace
from .text import parse
from .trees import children_of

_PATIENCE = 1000  # weak head steps before a part of a term is given up as a match


def check_simulation(left, right, simulation, preorder, exact=False, fuel=FUEL):
    """The two terms, and the goals of every pair, reduce silently to pairs of the simulation.

    Colours are washed off, unless `exact` asks for the same colours and costs at every node.
    """

    def read(text):
        return parse(text) if exact else paint(parse(text), BLACK)

    pairs = [(read(entry["left"]), read(entry["right"])) for entry in simulation]
    goals = [(read(left), read(right))]
    for entry, pair in zip(simulation, pairs, strict=True):
        if "instance_of" in entry:
            require("instance_of" not in simulation[entry["instance_of"]], "it is no lemma")
            values = {name: read(term) for name, term in entry["substitution"].items()}
            made = tuple(replace(term, values) for term in pairs[entry["instance_of"]])
            require(made == pair, "the substitution does not give the instance")
        elif "parts" in entry:
            parts = [(read(part["left"]), read(part["right"])) for part in entry["parts"]]
            goals += _in_context(*pair, parts)
        elif pair[0] != pair[1]:
            children = children_of(*pair, preorder, fuel)
            require(children is not None, "a pair of the simulation clashes")
            require(not exact or _same_roots(*pair, fuel), "a pair differs in colour or cost")
            goals += children
    for t, u in goals:
        require(t == u or _among(t, u, pairs), "a goal is not in the simulation")
    _reducts.cache_clear()


def _same_roots(t, u, fuel):
    def colours(form):
        return form.interactions, [[c for c, _ in row] for row in (form.binders, form.arguments)]

    form = head_form(t, fuel)
    return form is None or colours(form) == colours(head_form(u, fuel))


def _in_context(t, u, parts, depth=0):
    """The subterms that fill the holes. The context has at least one constructor."""
    goals = []
    for a, b in _components(t, u, depth):
        if a != b:
            listed = any(_agree(_renamings(a, c), _renamings(b, d)) for c, d in parts)
            goals += [(a, b)] if listed else _in_context(a, b, parts, depth + 1)
    return goals


def _components(t, u, depth):
    match t, u:
        case Lam(c, a), Lam(d, b) if c == d:
            return [(instantiate(a, f"%{depth}"), instantiate(b, f"%{depth}"))]
        case App(c, a1, a2), App(d, b1, b2) if c == d:
            return [(a1, b1), (a2, b2)]
    return require(False, "the two terms are not one context around the parts")


def _among(t, u, pairs):
    return any(
        (first := search(t, a)) and _agree(first, search(u, b))
        for search in (_renamings, _reducts)
        for a, b in pairs
    )


def _agree(some, others):
    """The unions of two renamings, one from each set, that are renamings."""
    unions = {one | other for one in some for other in others}
    return {union for union in unions if len(dict(union)) == len(union)}


def _renamings(term, pattern, depth=0, parts=None):
    """The renamings that make the pattern the term, whose parts are compared by `parts`."""
    parts = parts or _renamings
    match term, pattern:
        case str(), str() if term.startswith("$") or pattern.startswith("$"):
            return {frozenset()} if term == pattern else set()
        case str(), str():
            return {frozenset({(pattern, term)})}
        case Lam(c, a), Lam(d, b) if c == d:
            return parts(instantiate(a, f"${depth}"), instantiate(b, f"${depth}"), depth + 1)
        case App(c, a1, a2), App(d, b1, b2) if c == d:
            first = parts(a2, b2, depth)
            return first and _agree(first, parts(a1, b1, depth))
    return set()


@cache
def _reducts(term, pattern, depth=0):
    """The renamings that make the pattern a silent reduct of the term. By standardisation, that is
    some weak head steps, and then reductions of the parts."""
    found, seen = set(), []
    while term is not None and term not in seen and len(seen) < _PATIENCE and not found:
        found = _renamings(term, pattern, depth, _reducts)
        seen.append(term)
        term = _silent_step(term)
    return found


def _silent_step(term):
    match term:
        case App(c, Lam(d, body), argument):
            return instantiate(body, argument) if c == d else None
        case App(c, function, argument) if (reduct := _silent_step(function)) is not None:
            return App(c, reduct, argument)
    return None

"""Checkers terms. A free variable is a name and a bound one a de Bruijn index, so == is α."""

from dataclasses import dataclass, field
from itertools import count

BLACK, WHITE = "*", "@"

_serials = count()


@dataclass(slots=True, unsafe_hash=True)
class Lam:
    colour: str
    body: object
    reach: int = field(init=False, compare=False, repr=False)

    def __post_init__(self):
        self.reach = max(reach(self.body) - 1, 0)


@dataclass(slots=True, unsafe_hash=True)
class App:
    colour: str
    function: object
    argument: object
    reach: int = field(init=False, compare=False, repr=False)

    def __post_init__(self):
        self.reach = max(reach(self.function), reach(self.argument))


def reach(term):
    """How many enclosing binders the term needs."""
    if isinstance(term, str):
        return 0
    return term + 1 if isinstance(term, int) else term.reach


def fresh():
    """A name that no text can contain."""
    return f"#{next(_serials)}"


def instantiate(body, value, depth=0):
    """The body of an abstraction, with `value` for its variable.

    Binders are always opened with names, so `value` has no loose index and nothing is shifted.
    """
    if reach(body) <= depth:
        return body
    if isinstance(body, Lam):
        return Lam(body.colour, instantiate(body.body, value, depth + 1))
    if isinstance(body, App):
        function = instantiate(body.function, value, depth)
        return App(body.colour, function, instantiate(body.argument, value, depth))
    return value


def capture(term, scope):
    """Bind the free names that are in `scope`, which lists binders from the innermost."""
    match term:
        case Lam(colour, body):
            return Lam(colour, capture(body, (None, *scope)))
        case App(colour, function, argument):
            return App(colour, capture(function, scope), capture(argument, scope))
    return scope.index(term) if term in scope else term


def assemble(binders, head, arguments):
    """λx⃗. head t⃗, from (colour, name) binders and (colour, term) arguments."""
    for colour, argument in arguments:
        head = App(colour, head, argument)
    if binders:
        head = capture(head, tuple(name for _, name in reversed(binders)))
    for colour, _ in reversed(binders):
        head = Lam(colour, head)
    return head


def free_names(term):
    match term:
        case Lam(_, body):
            return free_names(body)
        case App(_, function, argument):
            return free_names(function) | free_names(argument)
    return {term} if isinstance(term, str) else set()


def replace(term, values):
    """The term with values for some of its free names, all at once."""
    match term:
        case Lam(colour, body):
            return Lam(colour, replace(body, values))
        case App(colour, function, argument):
            return App(colour, replace(function, values), replace(argument, values))
    return values.get(term, term)


def matching(pattern, term, found):
    """Whether `found`, a dictionary of names, can be extended to make the pattern the term."""
    if isinstance(pattern, str):
        return reach(term) == 0 and found.setdefault(pattern, term) == term
    match pattern, term:
        case Lam(c, body), Lam(d, other):
            return c == d and matching(body, other, found)
        case App(c, t1, t2), App(d, u1, u2):
            return c == d and matching(t1, u1, found) and matching(t2, u2, found)
    return pattern == term


def repaint(term, choose):
    """The same term, with `choose()` as the colour of each constructor."""
    match term:
        case Lam(_, body):
            return Lam(choose(), repaint(body, choose))
        case App(_, function, argument):
            return App(choose(), repaint(function, choose), repaint(argument, choose))
    return term


def paint(term, colour):
    return repaint(term, lambda: colour)

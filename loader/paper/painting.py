"""What `white(t)` stands for: whatever the rules in force say that `paint` gives."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

from ..errors import InputError
from ..values import Struct, Value
from .classes import App, Colour, Lam, Term
from .terms import bottom_up

Paint: TypeAlias = Callable[[Colour, Term], Term]
Rows: TypeAlias = Callable[[str, Mapping[str, Value]], Sequence[Sequence[Any]]]

PAINT = "paint"
_PAINTS = re.compile(r"(?:white|black)\s*\(")


def paints(text: str) -> bool:
    return bool(_PAINTS.search(text))


def by_the_rules(rows: Rows) -> Paint:
    """`rows` answers a goal, given some of its variables."""
    known: dict[tuple[Colour, Term], Term] = {}

    def paint(colour: Colour, term: Term) -> Term:
        if (colour, term) not in known:
            found = rows(f"{PAINT}(C, T, U)", {"C": colour, "T": term})
            if len(found) != 1:
                how = "in more than one way" if found else "in no way"
                raise InputError(f"the rules for paint give {colour.name}(...) a meaning {how}")
            known[colour, term] = found[0][0]
        return _named_like(known[colour, term], term)

    return paint


def as_the_paper_paints(colour: Colour, term: Term) -> Term:
    """For a reader that has no knowledge base to ask. A test holds it to the rules."""
    done: dict[int, Term] = {}
    for node in bottom_up(term):
        match node:
            case App(_, function, argument):
                done[id(node)] = App(colour, done[id(function)], done[id(argument)])
            case Lam(_, body, hint):
                done[id(node)] = Lam(colour, done[id(body)], hint)
            case _:
                done[id(node)] = node
    return done[id(term)]


def _named_like(term: Term, model: Term) -> Term:
    """The term with the binders' names of a model, as far as the two have the same shape."""
    done: dict[tuple[int, int], Any] = {}
    pending: list[tuple[Any, Any]] = [(term, model)]
    while pending:
        node, like = pending[-1]
        alike = isinstance(node, Lam | App | Struct) and type(node) is type(like)
        pairs = list(zip(node.args, like.args, strict=False)) if alike else []
        if waiting := [(a, b) for a, b in pairs if (id(a), id(b)) not in done]:
            pending += waiting
            continue
        args = [done[id(a), id(b)] for a, b in pairs]
        if not alike or len(node.args) != len(like.args):
            named = node
        elif isinstance(node, Struct):
            named = Struct(node.name, tuple(args), like.hints)
        else:
            named = Lam(args[0], args[1], like.hint) if isinstance(node, Lam) else App(*args)
        done[id(node), id(like)] = named
        pending.pop()
    return done[id(term), id(model)]

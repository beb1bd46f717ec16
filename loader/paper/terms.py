"""Numerals, and the parts and the size of a term."""

from collections.abc import Iterator

from ..values import Bound, Struct
from .classes import BLACK, App, Lam, Term


def numeral(number: int) -> Term:
    function, body = Bound(1), Bound(0)
    for _ in range(number):
        body = App(BLACK, function, body)
    return Lam(BLACK, Lam(BLACK, body, "x"), "f")


def children(term: Term) -> tuple[Term, ...]:
    if isinstance(term, App):
        return (term.function, term.argument)
    if isinstance(term, Struct):
        items = [item for f in term.fields for item in (f if isinstance(f, tuple) else (f,))]
        return tuple([item for item in items if isinstance(item, Term)])
    return (term.body,) if isinstance(term, Lam) else ()


def bottom_up(*terms: Term) -> Iterator[Term]:
    """Subterms, children first and from the left. A shared one comes once."""
    seen: set[int] = set()
    pending = [(term, False) for term in reversed(terms)]
    while pending:
        term, ready = pending.pop()
        if ready:
            yield term
        elif id(term) not in seen:
            seen.add(id(term))
            pending.append((term, True))
            pending.extend([(child, False) for child in reversed(children(term))])


def size_and_depth(term: Term) -> tuple[int, int]:
    done: dict[int, tuple[int, int]] = {}
    for node in bottom_up(term):
        below = [done[id(child)] for child in children(node)]
        sizes, depths = zip(*below, strict=True) if below else ((-1,), (-1,))
        done[id(node)] = (1 + sum(sizes), 1 + max(depths))
    return done[id(term)]

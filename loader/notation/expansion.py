"""What notation stands for: numerals, and how large terms are."""

from collections.abc import Iterator
from typing import Any

from ..values import BLACK, App, Bound, Colour, Lam, Struct, Term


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


def as_the_paper_paints(colour: Colour, term: Term) -> Term:
    """What `white(t)` is to a reader that has no knowledge base, and so no rules to ask."""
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


def size_and_depth(term: Term) -> tuple[int, int]:
    done: dict[int, tuple[int, int]] = {}
    for node in bottom_up(term):
        below = [done[id(child)] for child in children(node)]
        sizes, depths = zip(*below, strict=True) if below else ((-1,), (-1,))
        done[id(node)] = (1 + sum(sizes), 1 + max(depths))
    return done[id(term)]


def named_like(term: Term, model: Term) -> Term:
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

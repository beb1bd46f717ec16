"""What notation stands for: numerals and painted definitions, and how large they are."""

from collections.abc import Iterator

from ..values import BLACK, App, Bound, Colour, Lam, Term


def numeral(number: int, colour: Colour = BLACK) -> Term:
    function, body = Bound(1), Bound(0)
    for _ in range(number):
        body = App(colour, function, body)
    return Lam(colour, Lam(colour, body, "x"), "f")


def children(term: Term) -> tuple[Term, ...]:
    if isinstance(term, App):
        return (term.function, term.argument)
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


def painted(term: Term, colour: Colour) -> Term:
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

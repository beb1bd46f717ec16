"""The terms that the benchmarks run on, in the ASCII notation. The same on every run."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random

from .peers.direct import APP, BLACK, LAM, WHITE, Term, substitute

# Arguments of `church_power`, for about 1,200, 12,000 and 120,000 head steps.
SHORT, MEDIUM, LONG = (3, 7), (1, 12), (10, 12)
# To compare: pairs that need each kind of evidence, and pairs that need none.
PAIRS = [
    ("J", "I"),
    ("One", "I"),
    ("I", "One"),
    ("K", "S"),
    ("2", "3"),
    ("I", "Omega"),
    ("Omega", "I"),
    ("Y", "Theta"),
    ("Add 1 1", "2"),
]


def write(path: Path, terms: Iterable[str]) -> Path:
    path.write_text("".join(f"{term}\n" for term in terms), encoding="utf-8")
    return path


def church_power(times: int = 1, exponent: int = 12) -> list[str]:
    """One term, which applies the identity times · 2^exponent times, in three steps each."""
    power = rf"{_numeral(exponent, BLACK)} @ {_numeral(2, WHITE)} @ (\x. x)"
    return [f"{_numeral(times, BLACK)} ({power}) y"]


def small_terms(count: int = 5000, seed: int = 0) -> list[str]:
    """Distinct closed terms of size 8 to 16 in both colours, head normal after 1 to 50 steps."""
    rng = Random(seed)
    terms: dict[str, None] = {}
    while len(terms) < count:
        term = _random_term(rng, rng.randint(8, 16), 0)
        if _head_step(term) is not None and _stops(term, 50):
            terms[_show(term)] = None
    return list(terms)


def normal_terms(size: int = 5) -> list[str]:
    """Every closed normal λ-term with at most that many abstractions and applications."""
    return [_show(term) for exact in range(size + 1) for term in _normal(exact, 0)]


def _numeral(value: int, colour: str) -> str:
    body: Term = 0
    for _ in range(value):
        body = APP, colour, 1, body
    return f"({_show((LAM, colour, (LAM, colour, body)))})"


def _random_term(rng: Random, size: int, depth: int) -> Term:
    if size == 0:
        return rng.randrange(depth)
    colour = rng.choice((BLACK, WHITE))
    # Outside every binder, each side of an application needs room for one of its own.
    splits = range(size) if depth else range(1, size - 1)
    if not splits or rng.random() < 0.4:
        return LAM, colour, _random_term(rng, size - 1, depth + 1)
    left = rng.choice(splits)
    return APP, colour, _random_term(rng, left, depth), _random_term(rng, size - 1 - left, depth)


def _head_step(term: Term) -> Term | None:
    match term:
        case ("app", _, ("lam", _, body), argument):
            return substitute(body, 0, argument)
        case (constructor, colour, head, *rest):
            reduct = _head_step(head)
            return None if reduct is None else (constructor, colour, reduct, *rest)
    return None


def _stops(term: Term, steps: int) -> bool:
    reduct = _head_step(term)
    # A divergent term can double at every step, so size is watched as well.
    return reduct is None or (steps > 0 and _size(reduct) <= 200 and _stops(reduct, steps - 1))


def _size(term: Term) -> int:
    return 0 if isinstance(term, int) else 1 + sum(map(_size, term[2:]))


def _normal(size: int, depth: int) -> Iterator[Term]:
    if size:
        yield from ((LAM, BLACK, body) for body in _normal(size - 1, depth + 1))
    yield from _neutral(size, depth)


def _neutral(size: int, depth: int) -> Iterator[Term]:
    if size == 0:
        yield from range(depth)
    for left in range(size):
        for function in _neutral(left, depth):
            for argument in _normal(size - 1 - left, depth):
                yield APP, BLACK, function, argument


def _show(term: Term, depth: int = 0) -> str:
    if isinstance(term, int):
        return f"v{depth - 1 - term}"
    mark = "@" if term[1] == WHITE else ""
    if term[0] == LAM:
        return f"\\{mark}v{depth}. {_show(term[2], depth + 1)}"
    function, argument = term[2:]
    left, right = _show(function, depth), _show(argument, depth)
    left = f"({left})" if not isinstance(function, int) and function[0] == LAM else left
    right = right if isinstance(argument, int) else f"({right})"
    return f"{left} @ {right}" if mark else f"{left} {right}"

"""Under random small variants, no two ways of asking contradict each other.

CHECKERS_VARIANTS sets how many are tried.
"""

import os
from itertools import permutations
from random import Random

import pytest

from checkers.loader import Struct

ASK = """
.decl ask(+any, -any)
ask(hnf(T), [H, K]) :- hnf(T, H, K).
ask(normal(T), [N, K]) :- normal_form(T, N, K).
ask(diverges(T), yes) :- diverges(T).
ask(typing(T, G, L), K) :- typing(T, G, L, K).
ask(below(P, T, U), yes) :- below(P, T, U).
"""
TERMS = ["x", "y", "I", "One", r"\y. x y", "I @ x", "I I x", "x (I @ y)", "x y", "Omega", "K x"]
TYPINGS = ["x:[A] |- A", "|- [A] -> A", "x:[[] ->@ A] |- [] -> A", "x:[[A] -> A], y:[A] |- A"]
PREORDERS = ["bohm", "bohm_eta_red", "bohm_eta", "int", "imp", "ctx", "incl", "pwc", "rel"]
FACTS = [
    "cost(black, white, 2).",
    "beta_step({x}, {y}, 1).",
    "head_step({x y}, {x y}, 0).",
    "hnf({Omega}, {x}, 0).",
    "normal_form({Omega}, {x}, 0).",
    "diverges({y}).",
    "typing({y}, {x:[A]}, {A}, 0).",
    "linear_typing({x}, {x:[A]}, {A}, 1).",
    "whiter(pos, {A}, {A}, 1).",
    "substitute({x}, 0, {I}, {y}).",
    "below(imp, {x}, {y}).",
]
ABOUT_WRAP = [
    "beta_step(wrap(T), T, 1).",
    "weak_head_step(wrap(T), wrap(U), K) :- weak_head_step(T, U, K).",
    "linear_typing(wrap(T), G, L, K + 1) :- linear_typing(T, G, L, K).",
    "extend rigid(wrap(free(_))).",
]


def variant(program, random):
    """Its text, and the terms that it adds."""
    match random.randrange(4):
        case 0:
            return random.choice(FACTS), []
        case 1:
            rules = random.sample(ABOUT_WRAP, random.randrange(4))
            return "\n".join([".sort term = wrap(term)", *rules]), ["wrap(x)", "x (wrap(I y))"]
    names = {c.name for c in program.clauses if c.name and not program.shortcut_of(c)}
    return f"remove {random.choice(sorted(names))}.", []


def questions(reader, texts, random):
    terms = [reader.term(text) for text in texts]
    typings = [reader.typing(text) for text in TYPINGS]
    yield from (Struct(name, (t,)) for name in ("hnf", "normal", "diverges") for t in terms)
    yield from (Struct("typing", (t, j.env, j.type)) for t in terms for j in typings)
    for pair in [terms[:2], *random.sample(list(permutations(terms, 2)), 5)]:
        yield from (Struct("below", (Struct(p), *pair)) for p in PREORDERS)


@pytest.mark.parametrize("seed", range(int(os.environ.get("CHECKERS_VARIANTS", "2"))))
def test_shortcuts_and_bounds_never_contradict(paper, seed):
    random, kb = Random(seed), paper.but(fuel=30, size=4, unfold=12, timeout=120)
    kb.note = lambda _: None
    text, added = variant(kb.program, random)
    kb.add_rules(f"{text}\n{ASK}")
    rows = [{"Q": each} for each in questions(kb.reader, TERMS + added, random)]
    ways = [kb, kb.but(shortcuts=False), kb.but(fuel=1, size=2, unfold=1)]
    answers = list(zip(*(way.solve("ask(Q, A)", rows, own=True) for way in ways), strict=True))
    for row, each in zip(rows, answers, strict=True):
        for one, other in permutations(each, 2):
            assert not one.complete or set(other.rows) <= set(one.rows), (text, row)
    assert sum(one.complete and other.complete for one, other, _ in answers) > 10

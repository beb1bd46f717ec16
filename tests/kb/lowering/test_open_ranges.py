"""A variable that stands under an ordered environment may use its variables, and no others."""

from pathlib import Path

import pytest

from checkers.loader import Bound, Struct
from checkers.queries import laws, query

LAWS = """.scoped
law transitivity: {G ⊢ S <: U}, {G ⊢ U <: T} => {G ⊢ S <: T}.
law substitution: {G, x:S ⊢ M : T}, {G ⊢ V : S} => {G ⊢ M[x := V] : T}.
law widening: {G, a<:Q ⊢ S <: T}, {G ⊢ Q <: P} => {G, a<:P ⊢ S <: T}.
law discrete: {G ⊢ S <: T}, variable(S), variable(T) => S = T.
.decl guessed(+ctx, -ty)
guessed(_G, T) :- any(T).
"""
TOP = Struct("top")


@pytest.fixture(scope="module")
def f_sub(paper):
    kb = paper.but()
    kb.note = lambda _: None
    kb.load_rules(Path(__file__).parents[1] / "scoping" / "f_sub.dl")
    kb.add_rules(LAWS)
    return kb


def test_environments_and_what_stands_under_them_are_well_scoped(f_sub):
    found = query("sub(G, S, top), variable(S)", enumerate=True, kb=f_sub.but(size=2)).answers
    has, under, a, b = (
        (lambda t: Struct("has", (t,))),
        (lambda t: Struct("under", (t,))),
        *map(Bound, (0, 1)),
    )
    assert set(found.rows) == {
        *(((under(t),), a) for t in (TOP, Struct("fn", (TOP, TOP)))),
        *(((under(Struct("all", (TOP, t))),), a) for t in (TOP, a)),
        *(((has(t), under(TOP)), a) for t in (TOP, a)),
        ((under(TOP), has(TOP)), a),
        *(((under(t), under(TOP)), v) for t in (TOP, a) for v in (a, b)),
    }


def test_lemmas_meet_open_terms(f_sub):
    reports = laws(["transitivity", "substitution", "widening"], size=1, kb=f_sub).laws
    assert [each.status for each in reports] == ["holds", "holds", "refuted"]
    (discrete,) = laws("discrete", size=2, kb=f_sub).laws
    assert discrete.counterexample.values["S"] == Bound(0)


def test_drawn_ones_are_well_scoped_and_shrink(f_sub):
    (discrete,) = laws("discrete", size=1, random=60, kb=f_sub).laws
    assert discrete.shrunk
    entries = Struct("under", (Bound(0),)), Struct("under", (TOP,))
    assert discrete.counterexample.values == {"G": entries, "S": Bound(0), "T": Bound(1)}


def test_a_guess_may_use_the_environment(f_sub):
    guesses = f_sub.but(size=0).ask("guessed([under(top), has(top), under(top)], T)")
    assert set(guesses.rows) == {(TOP,), (Bound(0),), (Bound(1),)}

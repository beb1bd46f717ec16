"""`any` guesses within --size, and the published predicates on lists and names."""

from pathlib import Path

import pytest

from checkers.kb.settings import read_size
from checkers.loader import InputError
from checkers.queries import laws, query

SORTS = """
.sort ty = bound(nat) | free(string) | unit | arr(multiset(ty), ty) | all(binder(ty))
.sort flag = on | off
.decl some(-ty)
.decl some(+ty)
some(A) :- any(A).
.decl body(-ty)
body(all(A)) :- any(A).
.decl several(-multiset(flag))
several(M) :- any(M).
.decl switch(-flag)
switch(F) :- any(F).
"""


def test_a_guess_is_cut_and_a_known_value_is_not(given, truth):
    kb = given(SORTS).but(size=1)
    guessed = kb.ask("some(A)")
    assert (len(guessed), guessed.cut_by) == (3 + 3 + 4, {"size"})
    assert truth(kb, "some(all(all(all(unit))))") == "yes"
    assert truth(kb, "not (some(A), A = all(all(unit)))") == "unknown"
    assert (len(flags := kb.ask("switch(F)")), flags.complete) == (2, True)
    assert len(kb.but(size=2).ask("several(M)")) == 1 + 2 + 3
    assert kb.but(size=2).ask("any(N), shift(unit, N, 0, _)").rows == ((0,), (1,), (2,))


def test_guesses_are_well_scoped(given, truth):
    kb = given(SORTS).but(size=0)
    assert truth(kb, "body(A), A = all(bound(0))") == "yes"
    assert truth(kb, "body(A), A = all(bound(1))") == "unknown"
    assert truth(kb, "some(A), A = bound(_)") == "unknown"


def test_guesses_follow_a_sort_that_grows(given, truth):
    kb = given(SORTS).but(size=1)
    kb.add_rules(".sort flag = maybe(ty)")
    assert truth(kb, "switch(F), F = maybe(unit)") == "yes"
    assert truth(kb, "any(L), linear_size(L, 1)") == "yes"
    with pytest.raises(InputError, match="nothing tells the sort"):
        kb.ask("any(X)")


def test_a_sort_has_a_size_of_its_own(paper):
    assert read_size("tm=3,ty=1") == (3, (("tm", 3), ("ty", 1)))
    for wrong in ("3,ty=4", "ty=", "ty=-1"):
        with pytest.raises(InputError, match="--size"):
            read_size(wrong)
    kb = paper.but(sizes=(("ty", 1),))
    kb.note = (notes := []).append
    kb.load_rules(Path(__file__).with_name("tight.dl"))
    kb.add_rules("law small: of([], T, A, _, _) => A != arr([abs], abs).")
    result = laws(size=3, kb=kb)
    assert [law.status for law in result.laws] == ["holds", "refuted"]
    assert result.skipped
    assert "ty up to size 1" in notes[-1]
    assert len(kb.ask("of(_, bound(0), A, _, _)")) == 2 + 2


@pytest.mark.parametrize(
    ("goal", "answers"),
    [
        ("append(Xs, Ys, [1, 2])", {((), (1, 2)), ((1,), (2,)), ((1, 2), ())}),
        ("append([1], Ys, [1, 2])", {((2,),)}),
        ("select(0, Xs, [1])", {((0, 1),), ((1, 0),)}),
        ("select(X, [1, 2], Rest)", {(1, (2,)), (2, (1,))}),
        ("nth(N, [5, 6, 5], 5), length([a], L)", {(1, 1), (3, 1)}),
        ('fresh_name(["x", "x2", "x1"], X), fresh_name([], Y)', {("x3", "x")}),
        ("free_variables([{\\x. z x y}, {y w}], Xs)", {(("w", "y", "z"),)}),
        ('free_variables(all(arr([free("b"), bound(0)], free("a"))), Xs)', {(("a", "b"),)}),
        ("switch(_F), free_variables(_F, Xs)", {((),)}),
    ],
)
def test_lists_and_names(given, goal, answers):
    found = given(SORTS).ask(goal)
    assert (set(found.rows), found.complete) == (answers, True)


def test_results_keep_their_sorts(given):
    kb = given(
        SORTS + '.notation all(a. T) = "∀a. T"\n.decl two(-list(ty))\ntwo([bound(0), unit]).'
    )
    answers = query("two(_Ts), append(_Ts, _Ts, _Us), nth(3, _Us, T)", kb=kb).answers
    assert answers.sorts["T"] == "ty"
    assert len(kb.ask("two(_Ts), member(_T, _Ts), shift(_T, 0, 1, U)")) == 2

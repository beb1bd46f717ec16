"""Holes in lists, and contexts that are put into contexts."""

import pytest

from checkers.loader import InputError
from checkers.queries import query

TUPLES = """
.scoped
.sort ex = bound(nat) | free(string) | lam(binder(ex)) | ap(ex, ex) | tuple(list(ex))
.notation lam(x. M) = "λx. M"
.notation ap(M, N) = "M N"
.notation tuple(Ms) = "⟨Ms, ...⟩"
.decl append(+ex, -ex)
append(M, M).
.decl value(+ex)
value({λx. _}).
.context eval of ex = hole | ap(eval, ex) | tuple(list(value, eval, ex))
.context all of ex = hole | lam(all) | tuple(list(all))
.context answer of ex = hole
answer({A⟨λx. B⟩ M}) :- answer(A), answer(B).
.decl red(+ex, -ex)
red({E⟨(λx. M) N⟩}, {E⟨M[x := N]⟩}) :- eval(E).
.decl lifted(+ex, -ex)
lifted({C⟨M N⟩}, {λx. C⟨M x⟩}) :- all(C).
.decl distant(+ex, -ex)
distant({A⟨λx. M⟩ N}, {A⟨M[x := N]⟩}) :- answer(A).
"""


def test_what_is_split_and_plugged(given, truth):
    kb = given(TUPLES)
    for goal in (
        "red({⟨λx. x, (λx. x) a, (λx. x) b⟩}, R), R = {⟨λx. x, a, (λx. x) b⟩}",
        "1 = count { R : red({⟨(λx. x) a, (λx. x) b⟩}, R) }, not red({⟨a, (λx. x) b⟩}, _)",
        "eval({⟨λx. x, ⟨·⟩, a⟩}), not eval({⟨a, ⟨·⟩⟩})",
        "lifted({λz. ⟨z, λy. ⟨y z, y⟩, z⟩}, {λx. λz. ⟨z, λy. ⟨y x, y⟩, z⟩})",
        "distant({(λx. λy. λz. z y x) a b c}, {(λx. λy. c y x) a b})",
    ):
        assert truth(kb, goal) == "yes", goal


def test_a_hole_is_printed_among_its_items(given):
    assert "E = {⟨λx. x, ⟨·⟩, b⟩}" in str(
        query("{⟨λx. x, a, b⟩} = {E⟨a⟩}, eval(E)", kb=given(TUPLES))
    )


@pytest.mark.parametrize(
    ("items", "message"),
    [("c, ex", "write the items before"), ("ex, ex, ex", "has none"), ("c, c, ex", "the middle")],
)
def test_what_is_refused(given, items, message):
    with pytest.raises(InputError, match=message):
        given(f"{TUPLES}.context c of ex = hole | tuple(list({items}))")

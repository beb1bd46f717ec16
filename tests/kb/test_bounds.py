"""A bound makes an answer unknown, and never false: not under `not`, nor in an aggregate."""

import pytest

from checkers.kb import KnowledgeBase
from checkers.loader import InputError

RULES = """
term("quick", {I @ x}). term("slow", {I I I I I I I x}). term("never", {Omega}).
ends(N) :- term(N, T), hnf(T, _, _).
.decl stops(+string) stops(N) :- term(N, T), hnf(T, _, _).
.decl loops(+string) loops(N) :- not stops(N).
"""


@pytest.mark.parametrize(
    ("goal", "found", "complete"),
    [
        ('stops("slow")', [], False),
        ('not stops("slow")', [], False),
        ('not loops("slow")', [], False),
        ('stops("never")', [], True),
        ('loops("never")', [()], True),
        ('loops("quick")', [], True),
        ("ends(N)", [("quick",)], False),
        ("term(N, _), loops(N)", [("never",)], False),
        ('not ends("slow")', [], False),
        ('not ends("quick")', [], True),
        ("C = count { N : ends(N) }", [], False),
        ("C = sum { 1 : ends(_) }", [], False),
        ("C = min { N : ends(N) }", [], False),
        ("C = max { N : ends(N) }", [], False),
        ('C = count { N : term(N, _), N != "slow", stops(N) }', [(1,)], True),
        ("not 5 = count { N : ends(N) }", [], False),
        ('1 = 2, stops("slow")', [], True),
    ],
)
def test_fuel(kb, goal, found, complete):
    kb.add_rules(RULES)
    answers = kb.but(fuel=4).ask(goal)
    assert list(answers.rows) == found
    assert answers.cut_by == (set() if complete else {"fuel"})


def test_more_fuel_settles_it(kb):
    kb.add_rules(RULES)
    answers = kb.but(fuel=7).ask("C = count { N : ends(N) }")
    assert (answers.rows, answers.complete) == (((2,),), True)


def test_size(kb):
    small = kb.but(size=3)
    assert small.ask("typing({I}, _, L, _)").cut_by == {"size"}
    for goal in ("not typing({S}, _, _, _)", "N = count { L : typing({I}, _, L, _) }"):
        answers = small.ask(goal)
        assert (answers.rows, answers.cut_by) == ((), {"size"})
    assert small.ask("not typing({I}, {}, {[A] ->@ A}, _)")
    assert small.ask("not typing({Omega}, _, _, _)")


def test_a_users_own_bound(kb):
    kb.add_rules(
        """.decl up(+nat, -nat) up(N, N). up(N, M + 1) :- up(N, M), limit(fuel, F), M < F.
        unknown up(_, _) by fuel.
        settled up(0, _)."""
    )
    kb = kb.but(fuel=5)
    assert (len(answers := kb.ask("up(3, X)")), answers.cut_by) == (3, {"fuel"})
    assert not kb.ask("not up(3, 9)")
    assert kb.ask("not up(0, 9)")


def test_rules_that_read_a_bound_see_the_one_that_was_set(kb):
    kb.add_rules("budget(F) :- limit(fuel, F).")
    assert kb.but(fuel=5000).ask("budget(F)").rows == ((5000,),)
    assert kb.ask("limit(fuel, F)").rows == ((10_000,),)


@pytest.mark.parametrize(
    "setting", [{"fuel": -1}, {"size": 10**10}, {"atoms": 0}, {"timeout": 0}, {"engine": "x"}]
)
def test_bad_settings(setting):
    with pytest.raises(InputError, match=next(iter(setting))):
        KnowledgeBase(**setting)

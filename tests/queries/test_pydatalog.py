"""The knowledge base in pyDatalog's own syntax."""

import doctest
from pathlib import Path

import pytest
from pyDatalog import pyDatalog

from checkers.kb import KnowledgeBase
from checkers.loader import InputError, Source
from checkers.queries.pydatalog import Undecided, predicates

N, T, H, K, L = (pyDatalog.Variable(name) for name in "NTHKL")
named, costly, stuck = (pyDatalog.Variable(name) for name in ("named", "costly", "stuck"))


@pytest.fixture(scope="module")
def kb():
    rules = Source("my.dl", 'edge(a, b). edge(b, b). edge("a", "c"). edge(1, 1).')
    with KnowledgeBase(rules, fuel=3) as kb:
        yield kb


@pytest.fixture(autouse=True)
def _terms():
    pyDatalog.clear()
    for name, term in {"free": "I x", "paid": "I @ x", "loop": "Omega"}.items():
        pyDatalog.assert_fact("named", name, term)


def test_joined_with_a_users_clauses(kb):
    hnf = predicates("hnf", kb=kb)
    _ = costly(N, H) <= named(N, T) & hnf(T, H, K) & (K > 0)
    _ = stuck(N) <= named(N, T) & ~hnf(T, H, K)
    assert costly(N, H).data == [("paid", kb.reader.term("x"))]
    assert stuck(N).data == [("loop",)]


def test_values_pass_from_one_predicate_to_the_next(kb):
    closed_term, improves = predicates("closed_term, improves", kb=kb.but(fuel=100))
    found = {str(term) for (term,) in (closed_term(2, T) & improves("K", T)).data}
    assert found == {"λx y. x"}


def test_strings_are_read_by_the_columns_sort(kb):
    cost, typing, edge = predicates("cost typing edge", kb=kb)
    assert cost("black", "white", K).data == [(1,)]
    assert typing("x @ y", "x:[[] -> A]", "A", K).data == [(1,)]
    assert sorted(edge("a", N).data) == [("b",), ("c",)]
    assert set(edge(N, N).data) == {("b",), (1,)}


def test_a_bound_is_never_a_no(kb):
    hnf = predicates("hnf", kb=kb)
    pyDatalog.assert_fact("named", "slow", "I I I I I x")
    _ = stuck(N) <= named(N, T) & ~hnf(T, H, K)
    for query in (lambda: stuck(N), lambda: hnf("I I I I I x", H, K)):
        with pytest.raises(Undecided, match="--fuel"):
            _ = query().data
    assert hnf("I x", "x", K).data == [(0,)]


def test_partial_answers_are_asked_for_and_warned_of(kb):
    small, notes = kb.but(size=3), []
    small.note = notes.append
    with pytest.raises(Undecided, match="--size"):
        _ = predicates("typing", kb=small)("I", N, L, K).data
    typing = predicates("typing", kb=small, partial=True)
    ((env, linear, index),) = typing("I", N, L, K).data
    assert (env, str(linear), index) == ((), "[A] →• A", 0)
    assert "may have more answers" in notes[0]
    with pytest.raises(Undecided):
        _ = typing("S", N, L, K).data


def test_two_knowledge_bases(kb):
    changed = kb.but()
    changed.add_rules("override silent: cost(C, C, 1).")
    old, new = predicates("hnf", kb=kb), predicates("hnf", kb=changed)
    assert (old("I x", H, K) & new("I x", H, N)).data == [(kb.reader.term("x"), 0, 1)]


def test_mistakes(kb):
    with pytest.raises(InputError, match="did you mean hnf"):
        predicates("hnff", kb=kb)
    hnf = predicates("hnf", kb=kb)
    with pytest.raises(InputError, match="wrong arity"):
        hnf(T, H)
    with pytest.raises(InputError, match="fits no mode"):
        _ = hnf(T, H, K).data


def test_the_manual():
    pyDatalog.clear()
    page = Path(__file__).parents[2] / "docs" / "pydatalog.md"
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert attempted and not failed

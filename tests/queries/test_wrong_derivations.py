"""why-not on a derivation that the user wrote names the step that is wrong."""

import pytest

from checkers.kb import KnowledgeBase
from checkers.queries import why_not

RULES = """
.decl peano(+any)
base: peano(o).
next: peano(s(X)) :- peano(X).
.decl even(+int)
zero: even(0).
two: even(N) :- N > 1, even(N - 2).
edge(a, b).
"""
WRONG = "by(next, peano(s(o)), [by(next, peano(o), [])]) proves peano(s(o))"


@pytest.fixture(scope="module")
def kb():
    with KnowledgeBase() as kb:
        kb.add_rules(RULES)
        yield kb


@pytest.mark.parametrize("engine", ["clingo", "pydatalog"])
def test_the_inner_step_is_named_and_the_fact_is_not_blamed(kb, engine):
    result = why_not(WRONG, kb=kb.but(engine=engine))
    assert result.to_text().split("\n") == [
        "No.",
        f"fails: {WRONG}",
        "└─ wrong step: by(next, peano(o), []) proves peano(o)   [premise 1]",
        "   └─ rule next, <rules>:4 concludes only peano(s(X))",
    ]
    assert result.to_json()["failed"]["step"]["path"] == [1]


@pytest.mark.parametrize(
    ("goal", "cause"),
    [
        ("by(next, peano(s(o)), []) proves peano(_)", "takes 1 derivation, not 0"),
        ("by(base, peano(o), []) proves peano(s(o))", "is: by(base, peano(o), []) proves peano(o)"),
        ("by(bse, peano(o), []) proves peano(o)", "no rule bse; its rules are base, next"),
        ("by(next, peano(s(o)), [foo]) proves peano(_)", "premise 1 is not by(Rule"),
        ("by(two, even(1), [by(zero, even(0), [])]) proves even(1)", "fails: 1 > 1"),
        ("by(edge, edge(a, a), []) proves edge(a, a)", "no such fact"),
    ],
)
def test_each_way_for_a_step_to_be_wrong(kb, goal, cause):
    assert cause in why_not(goal, kb=kb).to_text().split("\n")[-1]


def test_a_step_deeper_than_depth_is_found(kb):
    fact, derivation = "o", "by(next, peano(o), [])"
    for _ in range(10):
        fact = f"s({fact})"
        derivation = f"by(next, peano({fact}), [{derivation}])"
    result = why_not(f"{derivation} proves peano({fact})", kb=kb)
    assert result.to_json()["failed"]["step"]["path"] == [1] * 10

"""imp on terms in both colours: the slack theorem, against the tests' own contexts."""

import random

import oracle
import pytest
from oracle.contexts import all_contexts, random_context, refuting_context
from oracle.slack import slack_covers_debt, tight_pair

from checkers.kb import KnowledgeBase
from checkers.loader import Source
from checkers.queries import compare
from checkers.queries.paper.compare.question import compare_all


def delayed(interactions, term):
    return "I @ (" * interactions + term + ")" * interactions


def imp(kb, pairs):
    """imp on each pair, once the tests' own checker has accepted the evidence for all nine."""
    for pair, comparison in zip(pairs, compare_all(kb, pairs), strict=True):
        found = comparison.to_json()
        oracle.check_comparison(*pair, found)
        yield found["preorders"]["imp"]


@pytest.mark.parametrize(
    ("expansion", "debt"),
    [
        (r"\y. x y", 2),
        (r"\@y. x @ y", 2),
        (r"\y. x @ y", 1),
        (r"\@y. x y", 1),
        (r"\y w. x y @ w", 3),
    ],
)
def test_an_expansion_on_the_right_costs_exactly_its_debt(kb, expansion, debt):
    short, paid = imp(kb, [(delayed(n, "x"), expansion) for n in (debt - 1, debt)])
    assert (short["verdict"], paid["verdict"]) == ("fails", "holds")
    assert short["right_cost"] == short["left_cost"] + 1
    assert "not from the paper" in paid["because"]


def test_slack_does_not_move_between_nodes(kb):
    pairs = [
        (delayed(8, "x y"), r"\w. x (\z. y z) w"),
        (delayed(5, r"x (x (\a. a))"), r"\w. x (x (\@a. a)) w"),  # one head for both nodes
        (f"x ({delayed(4, 'y')})", r"\w. x y w"),
        (delayed(2, "x"), r"\y. x (\z. y z)"),  # the added variable has no slack
        (delayed(2, "x a"), r"\y. x b y"),
        (delayed(2, "x a"), r"\y. x Omega y"),
    ]
    assert [found["verdict"] for found in imp(kb, pairs)] == ["fails"] * len(pairs)


def test_bottom_and_infinite_trees(kb):
    stream = r"Y (\s w. c s @ w)"
    pairs = [
        (delayed(1, "x Omega"), r"\y. x a @ y"),
        (r"Y (\s. I @ (c s))", stream),
        (r"Y (\s. I @ (c (I @ (c (c s)))))", stream),
    ]
    assert [found["verdict"] for found in imp(kb, pairs)] == ["holds", "holds", "fails"]


def test_pairs_at_the_edge_are_decided_as_the_criterion_says(kb):
    rng = random.Random(0)
    pairs = [tight_pair(rng, rng.randint(0, 4), short=n % 2 == 1) for n in range(40)]
    given = [{"T": kb.reader.term(left), "U": kb.reader.term(right)} for left, right in pairs]
    contexts = [random_context(rng) for _ in range(100)]
    for n, (pair, found) in enumerate(zip(pairs, kb.solve("improves(T, U)", given), strict=True)):
        assert found.complete, pair
        assert bool(found) == slack_covers_debt(*pair) == (n % 2 == 0), pair
        assert not (found and refuting_context(*pair, contexts)), pair


def test_the_blind_contexts_find_a_debt_of_two():
    rng = random.Random(0)
    assert refuting_context("I @ x", r"\y. x y", all_contexts(4))
    assert refuting_context("I @ x", r"\y. x y", (random_context(rng) for _ in range(500)))


def test_the_checker_rejects_a_holds_that_is_not_paid_for():
    claim = {"preorders": {"imp": {"verdict": "holds"}}}
    with pytest.raises(oracle.Rejected, match="slack"):
        oracle.check_comparison("I @ x", r"\y. x y", claim)


def test_the_theorem_is_off_under_other_costs():
    with KnowledgeBase(Source("dear.dl", "override silent: cost(C, C, 3).")) as kb:
        result = compare(delayed(2, "x"), r"\y. x y", kb=kb)
    assert result["imp"].verdict != "holds"
    assert "slack" in result.shortcuts_off

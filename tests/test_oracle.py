"""The oracle agrees with the recorded cases, and rejects evidence that has been tampered with."""

from collections import Counter
from copy import deepcopy
from random import Random

import oracle
import pytest


def typing(env, type_, index):
    return {"env": env, "type": type_, "index": index}


def node(rule, judgement, index, *premises):
    env, term, type_ = oracle.split_judgement(judgement)
    return {"rule": rule, "term": term, "premises": list(premises), **typing(env, type_, index)}


def fails(**evidence):
    return {"verdict": "fails", **evidence}


def separated(context, left_cost, right_cost):
    return fails(context=context, left_cost=left_cost, right_cost=right_cost)


def matched(left, right, whitened):
    return {"verdict": "holds", "matches": [{"left": left, "right": right, "whitened": whitened}]}


def test_reduce_cases():
    for case in oracle.cases("reduce"):
        expected = oracle.parse(case["result"]), case["interactions"], case["silent"]
        assert oracle.head_reduce(case["term"]) == expected, case


def test_derive_cases():
    for case in oracle.cases("derive"):
        found = oracle.indices(*oracle.split_judgement(case["judgement"]), fuel=300)
        assert min(found, default=None) == case["least_index"], case


def test_typings_cases():
    for case in oracle.cases("typings"):
        expected = set(map(oracle.parse_typing, case["up_to_size_6"]))
        assert oracle.typings(case["term"], 6, fuel=300) == expected, case["term"]


def test_compare_cases():
    for case in oracle.cases("compare"):
        for name in ("int", "imp", "ctx"):
            below = oracle.tree_below(case["left"], case["right"], oracle.TREE_OF[name], fuel=300)
            assert below == case[name], (name, case)


def test_normal_order_fuel_and_cost():
    assert oracle.normalise("2 3").result == oracle.parse("9")
    assert oracle.normalise("x (I @ y) (K z Omega)") == (oracle.parse("x y z"), 1, 2)
    assert oracle.normalise("Y", fuel=2000) is None
    assert oracle.head_reduce("I (I x)", fuel=1) is None
    assert oracle.head_reduce("I (I x)", fuel=2, cost=lambda c, d: 3) == ("x", 6, 0)
    assert oracle.indices("x:[[] ->* A]", "I x y", "A", cost=lambda c, d: 3) == {6}


def test_a_term_inside_itself_has_its_own_binders():
    inner = "[[] ->* [] ->* A] ->* A"
    type_ = f"[[{inner}] ->* [A] ->* A, A] ->* A"
    term = r"(\s a. a (s s) a) (\s a. a (s s) a)"
    assert oracle.indices("", term, type_) == {0}


def test_contexts():
    assert oracle.fill(r"\@x. [] y", r"\y. x y") == oracle.parse(r"\@a. (\b. a b) y")
    assert oracle.is_white_applicative(r"(\@x y. []) @ (\@a. a @ a) @ z")
    for context in ("[] z", r"[] @ (\a. a)", "z @ []", r"\@x. [] @ x"):
        assert not oracle.is_white_applicative(context)


def test_only_positive_arrows_are_whitened():
    found = oracle.whitenings("x:[[[] ->* A] ->* A]", "[[] ->* A] ->* A")
    assert {(oracle.show_env(env), oracle.show_type(type_), d) for env, type_, d in found} == {
        ("x:[[[] ->* A] ->* A]", "[[] ->* A] ->* A", 0),
        ("x:[[[] ->@ A] ->* A]", "[[] ->* A] ->* A", 1),
        ("x:[[[] ->* A] ->* A]", "[[] ->* A] ->@ A", 1),
        ("x:[[[] ->@ A] ->* A]", "[[] ->* A] ->@ A", 2),
    }


FUNCTION = node("ax", "x:[[A] ->@ B] |- x : [A] ->@ B", 0)
ARGUMENT = node("many", "y:[A] |- y : [A]", 0, node("ax", "y:[A] |- y : A", 0))
BODY = node("app", "y:[A], x:[[A] ->@ B] |- x y : B", 1, FUNCTION, ARGUMENT)
DERIVATION = node("abs", r"x:[[A] ->@ B] |- \z. x z : [A] ->* B", 1, BODY)


def test_a_derivation_is_accepted():
    assert oracle.check_derivation(DERIVATION).index == 1
    assert oracle.applicative_size(DERIVATION) == 1


@pytest.mark.parametrize("path", [[], [0], [0, 0], [0, 1], [0, 1, 0]])
@pytest.mark.parametrize(
    "change", [{"index": 2}, {"env": "w:[A]"}, {"type": "[A] ->@ A"}, {"term": "w"}, {"rule": "?"}]
)
def test_a_tampered_derivation_is_rejected(path, change):
    tampered = target = deepcopy(DERIVATION)
    for position in path:
        target = target["premises"][position]
    target.update(change)
    for root in (tampered, target):
        with pytest.raises(oracle.Rejected):
            oracle.check_derivation(root)


ETA = r"\y. x y"
COSTLY = typing("x:[[] ->@ A]", "[] ->* A", 1)
WHITER = typing("x:[[] ->@ A]", "[] ->@ A", 0)
MIXED = r"\x z. x y z", r"\x. x (\w. y w)"
REPEATING = r"(\@y. []) @ (\@a. a) @ (\@a b. a @ (a @ (a @ b))) @ c"

SOUND = [
    ("One", "I", "int", separated("[] @ z @ w", 2, 1)),
    ("I", "One", "imp", separated("[] @ z @ w", 1, 2)),
    (*MIXED, "imp", separated(REPEATING, 4, 8)),
    (r"\@x. x", "I", "imp", separated("[] @ I", 0, 1)),
    ("I", "Omega", "ctx", separated("[]", 0, None)),
    (ETA, "x", "incl", fails(typing=COSTLY)),
    ("x", ETA, "pwc", fails(typing=WHITER)),
    ("x", ETA, "rel", fails(typing=typing("x:[A]", "A", 0))),
    (ETA, "x", "pwc", matched(COSTLY, WHITER, 1)),
    ("J", "I", "bohm", fails(path=[])),
    (*MIXED, "bohm-eta-red", fails(path=[1])),
    ("x", r"\y. x Omega", "bohm-eta", fails(path=[1])),
    ("J", "I", "imp", {"verdict": "holds"}),
    ("I", "J", "imp", {"verdict": "unknown"}),
]
UNSOUND = [
    ("One", "I", "int", separated("[] @ z @ w", 3, 1), "costs 2 and 1"),
    ("One", "I", "imp", separated("[] @ z @ w", 2, 1), "refute nothing"),
    ("I", "One", "ctx", separated("[] @ z @ w", 1, 2), "refute nothing"),
    ("I", "One", "ctx", separated("[] @ z @ w", 1, None), "costs 1 and 2"),
    ("Omega", "I", "int", separated("[]", None, 0), "diverge"),
    ("I", "One", "imp", separated("[] z @ w", 0, 1), "not white applicative"),
    ("I", "One", "imp", fails(), "missing"),
    (ETA, "x", "incl", fails(typing={**COSTLY, "index": 0}), "does not have"),
    (ETA, "x", "pwc", fails(typing=COSTLY), "by whitening 1"),
    ("x", ETA, "rel", fails(typing=WHITER), "has the typing too"),
    (ETA, "x", "pwc", matched(COSTLY, WHITER, 0), "not 0-whiter"),
    (ETA, "x", "pwc", matched(COSTLY, COSTLY, 0), "right term does not have"),
    (ETA, "I @ x", "pwc", matched(COSTLY, {**WHITER, "index": 1}, 1), "not cheap enough"),
    (*MIXED, "bohm-eta-red", fails(path=[]), "no clash"),
    (*MIXED, "bohm-eta-red", fails(path=[3]), "no clash"),
    (*MIXED, "bohm-eta", fails(path=[1]), "no clash"),
    ("I", "J", "imp", {"verdict": "holds"}, "trees clash"),
]


@pytest.mark.parametrize(("left", "right", "name", "answer"), SOUND)
def test_sound_evidence_is_accepted(left, right, name, answer):
    oracle.check_comparison(left, right, {"preorders": {name: answer}})


@pytest.mark.parametrize(("left", "right", "name", "answer", "reason"), UNSOUND)
def test_unsound_evidence_is_rejected(left, right, name, answer, reason):
    with pytest.raises(oracle.Rejected, match=reason):
        oracle.check_comparison(left, right, {"preorders": {name: answer}})


def test_generated_terms():
    rng = Random(0)
    for size in list(range(1, 11)) * 10:
        term = oracle.random_term(rng, size, free=())
        assert oracle.show(oracle.parse(term)) == term
        normal = oracle.random_normal(rng, size)
        assert oracle.normalise(normal) == (oracle.parse(normal), 0, 0)
        washed = oracle.paint(oracle.parse(oracle.recolour(rng, normal)), oracle.BLACK)
        assert oracle.alpha_equal(washed, normal)


def test_generated_pairs_meet_every_outcome():
    rng = Random(0)
    pairs = [oracle.random_pair(rng) for _ in range(200)]
    outcomes = Counter(
        sum(oracle.tree_below(*pair, name, fuel=50) for name in oracle.TREE_PREORDERS)
        for pair in pairs
    )
    assert min(outcomes[holding] for holding in range(4)) >= 10, outcomes
    for _ in range(50):
        assert oracle.tree_below(*oracle.random_pair(rng, bottom=0), "bohm-eta")

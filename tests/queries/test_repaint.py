import random

import oracle
import pytest

from checkers.kb import KnowledgeBase
from checkers.loader import InputError, Judgement, Typing
from checkers.queries import compare, repaint, typings


def test_a_change_passes_from_argument_to_function_and_ends_in_a_whitening():
    result = repaint("x:[[] ->* A] |- I x : [] ->* A", "x:[[] ->@ A] |- [] ->* A")
    (only,) = result.rounds
    assert [change.kind for change in only.changes] == ["axiom", "to_function", "axiom"]
    assert (only.ending, result.whitened) == ("whitening", 1)


def test_a_change_ends_in_a_shift_of_the_index():
    found = repaint("x:[[] ->* A] |- x y : A", "x:[[] ->@ A] |- A").to_json()
    assert (found["rounds"][0]["ending"], found["index"], found["whitened"]) == ("shift", 1, 0)


def test_a_positive_whitening_is_refused():
    with pytest.raises(InputError, match="not a negative whitening"):
        repaint("|- I : [A] ->* A", "|- [A] ->@ A")


def test_random_repaintings_meet_the_proposition():
    rng, several = random.Random(3), 0
    with KnowledgeBase() as kb:
        for _ in range(10):
            text = oracle.random_term(rng, rng.randint(2, 7))
            term, found = kb.reader.term(text), typings(text, 9, kb=kb).typings
            if not found:
                continue
            start = rng.choice(found)
            goal = "whiter_pair(neg, G1, L1, G, L, K)"
            *target, arrows = max(kb.ask(goal, G=start.env, L=start.type).rows, key=lambda r: r[2])
            judgement = Judgement(start.env, term, start.type, start.index)
            result = repaint(judgement, Typing(*target), kb=kb)
            oracle.check_derivation(result.to_json()["derivation"])
            assert len(result.rounds) == arrows
            assert abs(result.derivation.conclusion.index - start.index) <= arrows - result.whitened
            several += arrows > 1
    assert several >= 2


def test_the_application_lemma():
    result = repaint(r"|- \f. f z : [[] ->* A] ->* A", argument="y:[[] ->@ A] |- y : [[] ->@ A]")
    oracle.check_derivation(result.to_json()["derivation"])
    assert [change.kind for change in result.changes] == ["to_function", "axiom", "charged"]


@pytest.mark.parametrize(
    ("left", "right", "context"),
    [
        ("One", "I", "[] @ white(K) @ z"),
        ("J", "One", r"(\@f. f @ (f @ white(I)) @ w) @ []"),
        (r"\y. x y", "x", r"(\@x. [] @ y) @ white(I)"),
    ],
)
def test_a_match_is_carried_through_a_context(left, right, context):
    found = compare(left, right, context=context).to_json()
    carried = found["in_context"]
    for side in ("left", "right"):
        oracle.check_derivation(carried[side])
        filled = oracle.fill(carried["context"], found[side])
        assert oracle.parse(carried[side]["term"]) == oracle.parse(filled)
    assert carried["left"]["index"] >= carried["right"]["index"] + carried["whitened"]
    assert carried["left"]["index"] == oracle.head_reduce(carried["left"]["term"])[1]


def test_nothing_is_carried_without_a_match():
    assert compare("I", "K", context="[] @ z").in_context.status == "unmatched"
    assert compare("Omega", "I", context="[] @ z").in_context.status == "diverges"

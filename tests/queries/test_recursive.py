import copy
import random
from pathlib import Path

import oracle
import pytest

from checkers.kb import KnowledgeBase
from checkers.loader import Source
from checkers.queries import compare, tree
from checkers.queries.paper.compare.question import compare_all

PROGRAMS = Path(__file__).parents[2] / "benchmarks" / "recursive.lam"
FUSION = "Map f (Map g s)", "Map (B f g) s"


@pytest.fixture(scope="module")
def kb():
    with KnowledgeBase(load=PROGRAMS) as kb:
        yield kb


def replayed(kb, pairs):
    for comparison in compare_all(kb, pairs):
        found = comparison.to_json()
        oracle.check_comparison(found["left"], found["right"], found, fuel=500, depth=4)
        yield {name: each["verdict"] for name, each in found["preorders"].items()}


def test_the_expected_cases(kb):
    cases = [case for case in oracle.cases("trees") if case["name"] not in ("nats", "Salle P/Q")]
    found = replayed(kb, [(case["left"], case["right"]) for case in cases])
    for case, verdicts in zip(cases, found, strict=True):
        expected = {name: ("fails", "holds")[case[row]] for name, row in oracle.TREE_OF.items()}
        assert verdicts == expected, case["name"]


def test_generalising_splitting_and_both_colours(kb):
    cases = {
        ("From 0", "Iterate Succ 0"): {"bohm": "holds"},
        ("Y FibsStep", "Theta FibsStep"): {"bohm": "holds"},
        ("Iterate f a", "Iterate (J f) a"): {"bohm-eta-red": "fails", "bohm-eta": "holds"},
        ("Iterate (J f) a", "Theta IterateStep f a"): {"bohm": "fails", "imp": "holds"},
        ("Map Omega (From 0)", "From 1"): {"bohm": "holds"},
        ("white(Iterate f a)", "white(Theta IterateStep f a)"): {"int": "holds", "pwc": "holds"},
        ("white(Iterate) f a", "Iterate f a"): {"int": "fails", "ctx": "holds"},
    }
    for (pair, expected), found in zip(cases.items(), replayed(kb, list(cases)), strict=True):
        assert expected.items() <= found.items(), pair


def test_an_instance_has_its_substitution_and_the_checker_needs_it(kb):
    result = compare(*FUSION, kb=kb)
    assert "up to substitution" in result.to_text()
    found = result.to_json()
    simulation = found["preorders"]["bohm"]["simulation"]
    position = next(i for i, entry in enumerate(simulation) if "instance_of" in entry)
    wrong, short = copy.deepcopy(simulation), simulation[:position]
    wrong[position]["substitution"] = dict.fromkeys(wrong[position]["substitution"], "z")
    oracle.check_simulation(found["left"], found["right"], simulation, "bohm")
    for damaged in (wrong, short):
        with pytest.raises(oracle.Rejected):
            oracle.check_simulation(found["left"], found["right"], damaged, "bohm")


def test_forks_cost_only_the_pairs_that_they_add(kb):
    forking = r"Y (\r n. c (J n) (J z) (r (f n))) a"
    unrolled = r"12 (\r n. c n z (r (f n))) (K z) a"
    pair = {"T": kb.reader.term(forking), "U": kb.reader.term(unrolled)}
    assert kb.but(unfold=30).ask("clash(bohm_eta, T, U, 12, _, head)", **pair)
    assert compare("x" + " J" * 40, "x" + " I" * 40, kb=kb)["imp"].verdict == "holds"


def test_random_programs_have_only_proofs_that_replay(kb):
    rng = random.Random(0)
    pairs = [oracle.random_programs(rng) for _ in range(4)]
    found = [verdicts["bohm-eta"] for verdicts in replayed(kb.but(fuel=201, unfold=6), pairs)]
    assert "holds" in found


@pytest.mark.parametrize(
    "rules",
    [
        "spine(a,b,c,d).\n"
        "override tree_node: node(T, node(K, Cs, X, Args)) :- hnf(T, H, K), spine(H, Cs, X, Args).",
        "remove tree_node.",
        "remove visit_root.",
        "remove visit_child.",
    ],
)
def test_a_pair_that_cannot_be_looked_at_is_unknown(rules):
    with KnowledgeBase(Source("hidden.dl", rules), note=lambda _: None) as kb:
        answers = kb.ask("no_clash(bohm, {x y}, {x z})")
        assert (bool(answers), answers.cut_by != frozenset()) == (False, True)
        if "tree_node" in rules:
            assert tree("x y", kb=kb).cut_by


def test_a_stuck_term_is_not_taken_to_agree():
    with KnowledgeBase(Source("tick.dl", ".sort term = tick(term)"), note=lambda _: None) as kb:
        assert not kb.ask("no_clash(bohm, app(black, {x}, tick({y})), {x z})")
        assert not kb.ask("no_clash(bohm, tick({y}), {z})")

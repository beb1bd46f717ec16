import copy
import random

import oracle
import pytest

from checkers.kb import KnowledgeBase
from checkers.loader import Source
from checkers.queries import compare, reduce, reduce_all, tree, typings

GROWING = r"Delta (\s. s (I s))"
NESTING = r"(\a. a (K a)) (\a. a a (\b. b a))"
NEVER_REPEATS = r"Delta (\a b. a (\c. b (a c)))"  # an infinite tree with no ⊥


@pytest.fixture(scope="module")
def kb():
    with KnowledgeBase() as kb:
        yield kb


def replayed(results):
    for result in results:
        found = result.to_json()
        if result.status == "diverges" and "recurs" not in found:
            oracle.check_divergence(found)
    return results


def test_terms_that_no_loop_catches_diverge_by_a_table_that_replays(kb):
    terms = [GROWING, NESTING, f"white({NESTING}) x", rf"\y. Leq 3 4 ({NESTING} y) I"]
    for result in replayed(reduce_all(terms, kb=kb)):
        assert (result.status, result.divergence.loop) == ("diverges", None)
    (result,) = replayed([reduce(NEVER_REPEATS, "normal", kb=kb)])
    assert result.divergence.flow.strategy == "normal"
    assert reduce(NEVER_REPEATS, kb=kb).status == "normal"


def test_a_deep_term_that_stops_is_not_held_up_by_the_analysis(kb):
    assert reduce("I (" * 2000 + "x" + ")" * 2000, kb=kb).silent == 2000


def test_the_checker_rejects_a_table_with_a_part_missing(kb):
    found = reduce(NESTING, kb=kb).to_json()
    damaged = [copy.deepcopy(found) for _ in range(3)]
    damaged[0]["flow"]["summaries"]["s1"].append("I")
    damaged[1]["flow"]["values"].pop(0)
    next(row for row in damaged[2]["flow"]["values"] if row["values"])["values"].clear()
    for each in damaged:
        with pytest.raises(oracle.Rejected):
            oracle.check_divergence(each)


@pytest.mark.parametrize(("bits", "normalising"), [(22, 2729), (24, 8549), (25, 14311)])
def test_every_closed_term_of_so_many_bits_is_settled(kb, bits, normalising):
    results = replayed(reduce_all(oracle.closed_terms(bits), "normal", kb=kb))
    assert {result.status for result in results} == {"normal", "diverges"}
    assert sum(result.status == "normal" for result in results) == normalising


@pytest.mark.parametrize(
    ("strategy", "direct"), [("head", oracle.head_reduce), ("normal", oracle.normalise)]
)
def test_no_term_that_stops_is_said_to_diverge(kb, strategy, direct):
    rng = random.Random(2)
    bodies = [oracle.random_term(rng, rng.randint(3, 7), ("s", "s", "x")) for _ in range(60)]
    terms = [rf"(\s. s @ s) (\s. {body})" for body in bodies]
    # With no fuel, every verdict comes from a proof.
    results = replayed(reduce_all(terms, strategy, kb=kb.but(fuel=0)))
    proved = [t for t, result in zip(terms, results, strict=True) if result.status == "diverges"]
    assert len(proved) > 5
    assert [term for term in proved if direct(term, fuel=100)] == []


@pytest.mark.parametrize("fuel", [10, 50, None])
def test_more_fuel_loses_no_proof(kb, fuel):
    terms = [r"Y (\r x y. r y (x y)) a b", r"Y (\r x. r (x x x)) a"]
    assert {r.status for r in reduce_all(terms, kb=kb.but(fuel=fuel))} == {"diverges"}


def test_trees_typings_and_contexts_know_it_for_bottom(kb):
    assert tree(f"x ({NESTING})", kb=kb).to_text().splitlines()[1] == "└─ ⊥"
    found = typings(NESTING, kb=kb).to_json()
    assert (found["typings"], found["complete"]) == ([], True)
    verdicts = compare("x (y I)", f"x (y ({NESTING}))", kb=kb).preorders.values()
    assert {each.verdict for each in verdicts} == {"fails"}


@pytest.mark.parametrize("rules", [".sort term = tick(term)", "remove head_abs."])
def test_the_analysis_says_nothing_of_other_calculi(rules):
    hard = rf"app(black, {{\t. {NESTING} t}}, tick({{x}}))"
    goal = f"diverges({hard})" if "tick" in rules else rf"diverges({{I (\y. {NESTING})}})"
    with KnowledgeBase(Source("other.dl", rules), fuel=0, note=lambda _: None) as kb:
        assert not kb.ask(goal)

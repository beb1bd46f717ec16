import random
import re

import oracle
import pytest
from oracle.corpus import CORPUS

from checkers.kb import KnowledgeBase
from checkers.loader import Reader, Source, read_source
from checkers.queries import reduce, reduce_all

EVERY_STEP = Source("every.dl", "override silent: cost(C, C, 1).")
DIVERGENT = ["Omega", r"(\x. x x x) (\x. x x x)", "Y I", "Y K", r"\a. Theta I a", "white(Y) K"]


def counts(reduction):
    return reduction.status, reduction.result, reduction.interactions, reduction.silent


@pytest.mark.parametrize("engine", ["clingo", "pydatalog"])
@pytest.mark.parametrize("shortcuts", [True, False])
def test_the_expected_cases(engine, shortcuts):
    cases = oracle.cases("reduce")
    with KnowledgeBase(engine=engine, shortcuts=shortcuts) as kb:
        results = reduce_all([case["term"] for case in cases], kb=kb)
    for case, result in zip(cases, results, strict=True):
        found = result.to_json()
        assert oracle.alpha_equal(found["result"], case["result"])
        assert (found["interactions"], found["silent"]) == (case["interactions"], case["silent"])


@pytest.mark.skipif(not CORPUS.is_dir(), reason="the lambda-n-ways corpus is not there")
@pytest.mark.parametrize(
    "name",
    ["capture10", "foursubst", "onesubst", "random2", "regression1", "t5", "tests", "lennart"],
)
def test_the_public_corpus(name):
    source, reader = read_source(CORPUS / f"{name}.lam"), Reader()
    results = reduce_all([entry.term for entry in reader.terms_in(source)], "normal")
    expected = reader.terms_in(read_source(CORPUS / f"{name}.nf.lam"))
    assert [result.result for result in results] == [entry.term for entry in expected]
    steps = re.findall(r"-- num ?[sS]ubsts: *(\d+)", source.text)
    assert [result.silent for result in results] == list(map(int, steps))


@pytest.mark.parametrize(
    ("strategy", "direct"), [("head", oracle.head_reduce), ("normal", oracle.normalise)]
)
def test_random_terms_agree_with_the_direct_implementation(strategy, direct):
    rng = random.Random(1)
    terms = [oracle.random_term(rng, rng.randint(4, 16)) for _ in range(400)]
    with KnowledgeBase(fuel=200) as kb:
        results = reduce_all(terms, strategy, kb=kb)
    for term, result in zip(terms, results, strict=True):
        expected = direct(term, fuel=200)
        assert (result.status == "normal") == (expected is not None), term
        if expected:
            found = result.to_json()
            assert (
                oracle.parse(found["result"]),
                found["interactions"],
                found["silent"],
            ) == expected


@pytest.mark.parametrize("term", DIVERGENT)
def test_divergence_comes_with_a_loop_that_replays(term):
    result = reduce(term)
    loop = result.divergence.loop
    assert result.status == "diverges"
    with KnowledgeBase(fuel=loop.steps, shortcuts=False) as kb:
        assert reduce(loop.term, trace=True, kb=kb).trace[-1].term == loop.reduct


def test_running_out_of_fuel_is_unknown():
    with KnowledgeBase(fuel=10) as kb:
        found = reduce("3 3 I x", kb=kb).to_json()
    assert (found["status"], found["result"], found["silent"]) == ("unknown", None, 10)
    assert found["flag"] == "--fuel"


def test_a_long_run_is_not_mistaken_for_a_loop():
    assert counts(reduce("5 5 I x"))[:2] == ("normal", Reader().term("x"))


def test_exactly_enough_fuel():
    with KnowledgeBase(fuel=2) as kb:
        assert reduce("K x y", kb=kb).status == "normal"
        assert reduce("I (K x y)", kb=kb).status == "unknown"


@pytest.mark.parametrize(
    ("term", "path", "recurs"), [("x I Omega", (2,), None), ("Y f", (1, 1), 1)]
)
def test_no_normal_form(term, path, recurs):
    divergence = reduce(term, "normal").divergence
    assert (divergence.path, divergence.recurs) == (path, recurs)


def test_the_trace_marks_each_step():
    trace = reduce("I @ (I x)", trace=True).to_json()["trace"]
    assert [(step["kind"], step["term"]) for step in trace] == [
        ("interaction", r"(\x. x) x"),
        ("silent", "x"),
    ]


def test_names_survive():
    assert reduce(r"(\f arg. f arg) g").to_json()["result"] == r"\arg. g arg"


@pytest.mark.parametrize("shortcuts", [True, False])
def test_an_overridden_cost_counts_every_step(shortcuts):
    with KnowledgeBase(EVERY_STEP, shortcuts=shortcuts) as kb:
        assert counts(reduce("K I @ x y", kb=kb))[2:] == (3, 0)


def test_a_removed_rule_switches_the_machine_off():
    with KnowledgeBase(Source("stuck.dl", "remove interaction.")) as kb:
        result = reduce("I (I @ x)", kb=kb)
    assert counts(result) == ("normal", Reader().term("I @ x"), 0, 1)
    assert "machine" in result.shortcuts_off


def test_a_cycle_with_a_way_out_is_not_divergence():
    way_out = Source("out.dl", "head_step({Omega}, {I Omega}, 0). head_step({I Omega}, {x}, 0).")
    with KnowledgeBase(way_out, fuel=20) as kb:
        assert not kb.ask("diverges({Omega})")
        assert reduce("Omega", kb=kb).status == "normal"


def test_a_changed_strategy_does_not_inherit_the_proof_of_divergence():
    with KnowledgeBase(Source("lazy.dl", "remove leftmost_argument."), fuel=1) as kb:
        assert reduce("I I I (x Omega)", "normal", kb=kb).status == "unknown"


def test_a_third_colour_switches_the_machine_off():
    with KnowledgeBase(Source("red.dl", ".sort colour = red")) as kb:
        assert kb.ask('hnf(app(red, lam(red, bound(0)), free("x")), {x}, 0)')

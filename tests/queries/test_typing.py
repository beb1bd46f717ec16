import itertools
import random

import oracle
import pytest

from checkers.kb import KnowledgeBase
from checkers.loader import (
    BLACK,
    App,
    Arrow,
    Atom,
    Binding,
    Bound,
    Free,
    InputError,
    Judgement,
    Lam,
    Source,
    Struct,
)
from checkers.queries import derive, typings
from checkers.queries.result import or_default

EVERY_STEP = Source("every.dl", "override silent: cost(C, C, 1).")


def as_set(rows):
    return {(oracle.parse_env(r["env"]), oracle.parse_type(r["type"]), r["index"]) for r in rows}


@pytest.mark.parametrize("case", oracle.cases("typings"), ids=lambda case: case["term"])
def test_the_expected_interpretations(case):
    kb = or_default(None)
    sizes = [{"S": int(size), "T": kb.reader.term(case["term"])} for size in case["counts"]]
    found = kb.solve("interpretation(S, T, G, L, K)", sizes)
    assert [len(each) for each in found] == list(case["counts"].values())
    assert all(each.complete for each in found)
    assert as_set(typings(case["term"], 6).to_json()["typings"]) == as_set(case["up_to_size_6"])


@pytest.mark.parametrize("term", ["x", r"\y. x y", r"\@y. x @ y", "K", "2", "Delta"])
def test_the_four_rules_find_every_typing_of_a_normal_term(term):
    with KnowledgeBase(shortcuts=False) as kb:
        bounded = typings(term, 7, kb=kb)
    assert bounded.typings == typings(term, 7).typings
    assert not bounded.complete


def test_an_argument_typed_by_zero_is_never_evaluated():
    with KnowledgeBase(fuel=5) as kb:
        assert typings("x (5 5 I)", 4, kb=kb).complete
        assert typings("x (5 5 I)", 8, kb=kb).cut_by == {"fuel"}


def test_more_atoms():
    with KnowledgeBase(atoms=2) as kb:
        assert [str(t.type) for t in typings("I", 3, kb=kb).typings] == ["[A] →• A", "[B] →• B"]


def test_the_expected_derivations():
    for case in oracle.cases("derive"):
        found = derive(case["judgement"]).to_json()
        assert found["index"] == case["least_index"], case
        assert found["verdict"] == ("fails" if case["least_index"] is None else "holds")
        if found["derivation"]:
            oracle.check_derivation(found["derivation"])
            assert found["applicative_size"] == oracle.applicative_size(found["derivation"])
            term = case["judgement"].split("|-")[1].split(":")[0]
            assert oracle.alpha_equal(found["derivation"]["term"], term)
        else:
            assert found["mismatch"]["reason"]


def test_with_no_type_the_index_is_the_exact_cost_and_falls_along_the_trace():
    for case in oracle.cases("reduce")[:6]:
        found = derive(case["term"], trace=True).to_json()
        assert found["index"] == case["interactions"]
        assert len(found["trace"]) == 1 + case["interactions"] + case["silent"]
        for before, after in itertools.pairwise(found["trace"]):
            oracle.check_derivation(after["derivation"])
            assert after["index"] == before["index"] - after["cost"]
            assert after["applicative_size"] == before["applicative_size"] - 1


def test_random_typings_have_derivations():
    rng = random.Random(2)
    checked = 0
    for _ in range(10):
        term = oracle.random_term(rng, rng.randint(3, 9))
        for typing in typings(term, 8).to_json()["typings"][-1:]:
            judgement = f"{typing['env']} |-^{typing['index']} {term} : {typing['type']}"
            oracle.check_derivation(derive(judgement).to_json()["derivation"])
            checked += 1
    assert checked > 4


@pytest.mark.parametrize("shortcuts", [True, False])
def test_an_overridden_cost_counts_every_application(shortcuts):
    with KnowledgeBase(EVERY_STEP, shortcuts=shortcuts) as kb:
        found = derive("x:[A] |- I (I @ x) : A", kb=kb).to_json()
    assert found["index"] == 2
    oracle.check_derivation(found["derivation"], cost=lambda *_: 1)


@pytest.mark.parametrize(
    ("judgement", "kind"),
    [
        ("|- I : [A] ->@ A", "colour"),
        ("x:[[] ->@ A] |- x : [] ->* A", "shade"),
        ("|- x : A", "missing"),
        ("x:[[A] -> A] |- x x : A", "missing"),
        ("x:[A], y:[A] |- x : A", "unused"),
        ("|- K : [A] -> [A] -> A", "unused"),
        ("x:[A] |-^1 x : A", "index"),
        ("|- I : A", "no_arrow"),
        ("x:[A] |- x : B", "result"),
        ("|- Omega : A", "diverges"),
        ("Omega", "diverges"),
    ],
)
def test_a_failure_names_the_mismatch(judgement, kind):
    result = derive(judgement)
    assert (result.verdict, result.mismatch.kind) == ("fails", kind)


def test_a_bound_gives_unknown():
    with KnowledgeBase(fuel=3) as kb:
        assert derive("x:[A] |- 3 I x : A", kb=kb).cut_by == {"fuel"}
    with KnowledgeBase(shortcuts=False, size=2) as kb:
        result = derive("|- I I : [A] -> A", kb=kb)
    assert (result.verdict, result.cut_by) == ("unknown", {"size"})


def test_a_multi_type_is_derived_by_many():
    root = derive("x:[A, B] |- I @ x : [A, B]").derivation
    assert (root.rule, root.conclusion.index, len(root.premises)) == ("many", 2, 2)


def test_an_environment_needs_a_type():
    with pytest.raises(InputError, match="needs a type"):
        derive("x:[A] |- x")


def test_values_from_python_are_checked_and_put_in_one_form(kb):
    a, b, x = Atom("A"), Atom("B"), Free("x")
    arrow = Arrow((b, a), BLACK, b)
    assert derive(Judgement((Binding(x, (arrow,)),), x, Arrow((a, b), BLACK, b)), kb=kb).index == 0
    for junk in (App(BLACK, x, Struct("foo", (1,))), Lam(Struct("green"), x), Bound(-1)):
        with pytest.raises(InputError, match="a term must be of sort term"):
            typings(junk, kb=kb)

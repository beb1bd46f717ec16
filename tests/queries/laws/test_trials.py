"""How laws are tried and reported, on laws of a user's own."""

import json
from dataclasses import replace

import pytest

from checkers.kb import LimitExceeded
from checkers.loader import InputError
from checkers.queries import laws
from checkers.queries.questions.laws import extent, goals, rounds
from checkers.queries.sweep import Sweep

ONE_JOB = Sweep(1)
GRAPH = """
edge(a, b). edge(b, c).
path(X, Y) :- edge(X, Y).
path(X, Z) :- path(X, Y), edge(Y, Z).
"""


@pytest.fixture
def tried(under):
    def one(statement, rules="", engine="clingo", **options):
        kb = under(text=f"{rules}\nlaw mine: {statement}.").but(engine=engine)
        return laws("mine", kb=kb, **{"sweep": ONE_JOB} | options)["mine"]

    return one


def test_a_law_of_public_predicates_holds(tried):
    law = tried("closed_term(4, T), head_step(T, U, _) => improves(T, U)")
    assert (law.status, law.size) == ("holds", None)
    assert law.instances > 0


def test_a_law_with_no_instance_is_inconclusive(tried):
    law = tried("closed_term(2, T), head_step(T, U, _) => T = U")
    assert (law.status, law.instances) == ("inconclusive", 0)


@pytest.mark.parametrize("engine", ["clingo", "pydatalog"])
def test_variables_after_the_arrow_are_existential(tried, engine):
    assert tried("edge(X, _) => path(X, Z)", GRAPH, engine).status == "holds"
    law = tried("path(X, Y) => edge(Y, Z)", GRAPH, engine)
    assert (law.instances, str(law.counterexample.values["Y"])) == (3, "c")


def test_a_law_needs_no_premises(tried):
    assert tried("=> hnf({I @ x}, _, 1)").status == "holds"
    assert tried("=> hnf({I @ x}, _, 0)").status == "refuted"


def test_the_counterexample_is_a_smallest_one(tried, paper):
    law = tried("between(1, 5, N), closed_term(N, T) => not head_step(T, _, _)")
    assert law.counterexample.size == 3
    law = tried("small_term(checkers, 0, T), hnf(T, _, K) => K = 0")
    assert (law.size, law.counterexample.size) == (2, 2)


def test_a_bound_gives_no_counterexample(tried):
    law = tried("closed_term(1, T) => typing(T, G, L, 7)", size=3)
    assert (law.status, law.undecided, law.cut_by) == ("inconclusive", 1, {"size"})
    assert law.counterexample is None


def test_spent_fuel_gives_no_counterexample(under):
    kb = under(text="law mine: T = {Pow 2 4 I I} => hnf(T, _, 0).").but(fuel=5)
    law = laws("mine", kb=kb)["mine"]
    assert (law.status, law.cut_by) == ("inconclusive", {"fuel"})


def test_an_undecided_conclusion_is_asked_again_with_larger_bounds(tried):
    assert tried("T = {K} => typing(T, G, L, 0)", size=2).status == "holds"  # needs size 4
    assert tried("T = {Pow 2 7 I I} => hnf(T, _, 1)").status == "refuted"  # needs the fuel


def test_premises_get_the_fuel_that_they_need(tried):
    assert tried("T = {Pow 2 7 I I}, hnf(T, H, _) => H = {I}").status == "holds"


@pytest.mark.parametrize(
    "statement",
    [
        "checkers_term(3, T), head_step(T, U, _) => hnf(T, U, 0)",
        "path(X, Y) => edge(Y, Z)",
        "closed_term(2, lam(_, Body)) => Body = {I}",
        "small_context(0, C), fill(C, {x}, T) => not head_step(T, _, _)",
        "small_type(0, L), small_multi(-1, M) => L = {A}",
        "limit(instances, N), closed_term(N, T) => N < 4",
    ],
)
def test_the_command_reproduces_the_counterexample(under, reproduces, tmp_path, statement):
    (file := tmp_path / "my laws.dl").write_text(f"{GRAPH} law mine: {statement}.")
    assert reproduces(laws("mine", sweep=ONE_JOB, kb=under(file))["mine"])


def test_random_instances_are_larger_and_get_shrunk(tried):
    statement = "small_term(lambda, 0, T), term_size(T, N) => N < 5"
    assert tried(statement, size=2).status == "holds"
    law = tried(statement, size=2, random=3, seed=1)
    assert (law.status, law.shrunk, law.counterexample.size) == ("refuted", True, 5)
    assert law == tried(statement, size=2, random=3, seed=1)


def test_random_instances_keep_to_their_family(tried):
    law = tried("small_pair(lambda, 0, T, U) => wash(T, T), wash(U, U)", size=1, random=20)
    assert law.status == "holds"
    assert law.random > 0


def test_the_report_does_not_depend_on_the_jobs(under, monkeypatch):
    kb = under(text="law mine: checkers_term(3, T), hnf(T, _, K) => K < 1.")
    one = laws(["mine", "determinism"], size=2, sweep=ONE_JOB, kb=kb).to_json()
    monkeypatch.setattr(rounds, "_OWN_ROWS_A_PIECE", 30)
    assert laws(["mine", "determinism"], size=2, sweep=Sweep(2), kb=kb).to_json() == one


def test_fail_fast_stops_at_the_first_refutation(under):
    kb = under("black_eta")
    result = laws(["colour_symmetry", "confluence"], fail_fast=True, sweep=ONE_JOB, kb=kb)
    assert [(law.status, law.tried) for law in result.laws] == [
        ("refuted", True),
        ("inconclusive", False),
    ]


def test_an_interrupted_sweep_keeps_what_it_had(paper, monkeypatch):
    tally = rounds.tally

    def until_size_3(kb, piece):
        if piece.bounds["instances"] == 3:
            raise KeyboardInterrupt
        return tally(kb, piece)

    monkeypatch.setattr(rounds, "tally", until_size_3)
    found = laws("determinism", size=5, sweep=ONE_JOB, kb=paper).to_json()
    assert (found["stopped"], found["laws"][0]["size"]) == ("interrupted", 2)


def test_a_law_that_never_ends_is_stopped(under):
    kb = under(text="n(0). n(N + 1) :- n(N). law mine: n(N) => N >= 0.").but(timeout=0.3)
    result = laws("mine", kb=kb)
    assert isinstance(result.stopped, LimitExceeded)
    assert (result["mine"].status, result["mine"].tried) == ("inconclusive", False)


def test_a_law_may_take_the_place_of_a_shipped_one(paper):
    kb = paper.but()
    kb.note = (notes := []).append
    kb.add_rules("law soundness: closed_term(1, T) => T = {K}.")
    assert "takes the place" in notes[0]
    assert laws("soundness", kb=kb).refuted


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"names": "soundnes"}, "did you mean soundness"),
        ({"size": 0}, "--size"),
        ({"size": 99}, "--size"),
        ({"random": -1}, "--random"),
    ],
)
def test_bad_input(paper, options, message):
    with pytest.raises(InputError, match=message):
        laws(kb=paper, **options)


def test_the_command(run):
    assert run("laws --law determinism --size 2")[0] == 0
    assert run("laws --law determinism --size 1")[0] == 0  # inconclusive is an answer
    assert run("laws --law nonsense")[0] == 2
    assert "Head reduction is deterministic." in run("laws --list")[1]
    status, out, _ = run("laws --law confluence --rules black-eta --size 3 --json")
    (law,) = json.loads(out)["laws"]
    assert (status, law["name"], law["status"]) == (1, "confluence", "refuted")
    assert law["counterexample"].keys() == {"T", "U1", "U2"}


@pytest.mark.parametrize("limit", [(extent, "_MOST_FACTS"), (goals, "OPTIONAL_MEMORY")])
def test_under_a_variant_a_costly_law_stops_short_unless_a_size_is_given(under, monkeypatch, limit):
    kb = under("blackening")
    others = kb.program.laws.keys() - {"whitening_transitive"}
    kb.add_rules("".join(f"remove {name}.\n" for name in others))
    kb.note = (notes := []).append
    monkeypatch.setattr(*limit, 1)
    assert laws(sweep=ONE_JOB, kb=kb)["whitening_transitive"].size == 3
    assert notes == ["note: size 4 would take long for whitening_transitive; --size 4 tries it"]
    assert laws(size=4, sweep=ONE_JOB, kb=kb)["whitening_transitive"].size == 4


def test_a_law_that_was_expected_to_hold_still_gets_its_smallest_round(paper):
    kb, law = paper.but(), paper.program.laws["hnf_shape"]
    false = replace(law, conclusions=paper.program.laws["leftmost_progress"].conclusions)
    kb._program = replace(paper.program, laws={"hnf_shape": false})
    found = laws(sweep=ONE_JOB, kb=kb)["hnf_shape"]
    assert (found.status, found.size) == ("refuted", 2)


def test_a_piece_that_is_slow_or_too_large_costs_only_its_own_law(under, monkeypatch):
    kb = under(
        text="law large: X = 1 => X = 1. law slow: X = 2 => X = 2. law quick: X = 3 => X = 4."
    )
    tally, stops = rounds.tally, [LimitExceeded("memory", "too large"), LimitExceeded.of_time(1)]

    def stopping(kb, piece):
        if stops:
            raise stops.pop(0)
        return tally(kb, piece)

    monkeypatch.setattr(rounds, "tally", stopping)
    result = laws(["large", "slow", "quick"], fresh=True, sweep=ONE_JOB, kb=kb)
    assert [law.status for law in result.laws] == ["inconclusive", "holds", "refuted"]
    assert result.stopped.limit == "memory"

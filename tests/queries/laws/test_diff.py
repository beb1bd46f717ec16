"""diff. Most of these drop the laws, which other tests try."""

import json

import pytest

from checkers.loader import Source
from checkers.queries import diff
from checkers.queries.sweep import Sweep


@pytest.fixture
def differ(under, paper):
    def of(variant, size, keep=()):
        kb = under(text="".join(f"remove {n}. " for n in paper.program.laws if n not in keep))
        return diff(variant, size=size, sweep=Sweep(1), kb=kb)

    return of


def test_a_change_of_reduction_and_of_a_law(differ):
    found = differ("black_eta", 3, keep=["confluence", "determinism"]).to_json()
    assert [(rule["name"], rule["removed"]) for rule in found["rules"]] == [("eta", [])]
    assert found["reductions"] == [
        {"relation": "step", "term": r"\y. x y", "before": [], "after": [{"term": "x", "cost": 0}]}
    ]
    assert [(law["name"], law["before"], law["after"]) for law in found["laws"]] == [
        ("confluence", "holds", "refuted")
    ]
    assert found["typings"] == found["verdicts"] == []


def test_a_reversed_verdict_is_preferred_to_a_lost_one(differ):
    verdicts = {each["preorder"]: each for each in differ("naive", 2).to_json()["verdicts"]}
    assert list(verdicts["pwc"].values()) == ["pwc", r"\y. x y", "x", "holds", "fails"]
    assert (verdicts["imp"]["before"], verdicts["imp"]["after"]) == ("holds", "unknown")


def test_typings_that_are_lost_and_gained(differ, paper):
    lost, gained = differ("colourless", 1).typings
    assert (lost.gained, gained.gained) == (False, True)
    assert paper.ask("typing(T, G, L, K)", **_row(lost))
    refused = paper.ask("typing(T, G, L, K)", **_row(gained))
    assert not refused and refused.complete


def _row(change):
    typing = change.typing
    return {"T": change.term, "G": typing.env, "L": typing.type, "K": typing.index}


def test_a_rule_restated_changes_no_answer(differ):
    same = Source("same.dl", "override step_root: step(T, V, N) :- beta_step(T, V, N).")
    result = differ(same, 2, keep=["confluence"])
    assert [rule.name for rule in result.rules] == ["step_root"]
    assert not (result.reductions or result.typings or result.verdicts or result.laws)


def test_the_command(run, tmp_path):
    (file := tmp_path / "more.dl").write_text("fact(1). law mine: fact(N) => N = 2.")
    status, out, _ = run(f"diff {file} --json")
    assert status == 0
    assert [(law["before"], law["after"]) for law in json.loads(out)["laws"]] == [
        ("absent", "refuted")
    ]
    assert "mine: absent → refuted" in run(f"diff {file}")[1]
    assert run("diff naiv")[0] == run("diff")[0] == 2

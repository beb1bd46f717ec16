import pytest

from checkers.kb import KnowledgeBase
from checkers.kb.program.library import variants
from checkers.loader import InputError, Source
from checkers.queries import rules

MINE = """\
% A way through the graph. It may be long.
.decl path(-any, -any)
hop: path(X, Y) :- edge(X, Y).
override silent: cost(C, C, 1).
"""


@pytest.fixture(scope="module")
def kb():
    with KnowledgeBase(Source("my.dl", MINE), note=lambda _: None) as kb:
        kb.add_facts("edge", [(1, "two")])
        yield kb


def names(catalogue, kind):
    return [topic["name"] for topic in catalogue.to_json()[kind]]


def test_the_overview(kb):
    overview = rules(kb=kb)
    assert {"hnf", "typing", "path", "edge"} <= set(names(overview, "predicates"))
    assert "capture" not in names(overview, "predicates")
    assert "capture" in names(rules(everything=True, kb=kb), "predicates")
    assert names(overview, "variants") == variants()
    assert "my.dl\n  path(-any, -any)\n      A way through the graph.\n" in str(overview)
    assert "(off) The paper's main theorem" in str(overview)


def test_every_public_predicate_has_a_comment():
    assert [topic.name for topic in rules().topics if not topic.summary] == []


def test_clauses_are_shown_after_overrides(kb):
    (cost,) = rules("cost", kb=kb).to_json()["predicates"]
    assert cost["modes"] == ["cost(+colour, +colour, -nat)"]
    assert len(cost["clauses"]) == 2
    mine = {"text": "override silent: cost(C, C, 1).", "file": "my.dl", "line": 4}
    assert cost["clauses"][-1] == mine
    assert rules("silent", kb=kb).to_json()["rules"][0]["clauses"] == [mine]


@pytest.mark.parametrize(
    ("name", "kind", "shown"),
    [
        ("edge", "predicate", 'edge(1, "two").'),
        ("hnf/3", "predicate", "unknown hnf(T, _, _) by fuel"),
        ("ax", "rule", "variable(X)"),
        ("polarity", "sort", ".sort polarity = pos | neg"),
        ("machine", "shortcut", "Krivine"),
        ("weak-head", "variant", "remove head_abs."),
    ],
)
def test_each_kind(kb, name, kind, shown):
    catalogue = rules(name, kb=kb)
    assert kind in [topic.kind for topic in catalogue.topics]
    assert shown in str(catalogue)
    assert "\n\n" not in str(catalogue)


def test_a_law():
    kb = KnowledgeBase(Source("my.dl", "law same: colour(C) => C = C."))
    assert "law same  (my.dl:1)" in str(rules("same", kb=kb))


def test_an_unknown_name():
    with pytest.raises(InputError, match="did you mean head_step"):
        rules("headstep")

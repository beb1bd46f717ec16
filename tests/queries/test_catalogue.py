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


SYSTEM = """\
.sort ty = bound(nat) | meet(multiset(ty)) | all(binder(ty))
.sort ex = bound(nat) | fun(ty, binder(ex)) | tfun(binder(ty, ex))
.sort ex = case(set(string), binder(binder(list(ex))))
.sort tys = multiset(ty)
.sort thing
.decl red(+ex, -ex)
.reduction red
red(fun(_, M), M).
"""


@pytest.fixture(scope="module")
def system():
    with KnowledgeBase(Source("system.dl", SYSTEM), note=lambda _: None) as kb:
        yield kb


def test_roles_are_shown_with_the_predicates_that_have_them_now(system):
    def roles(kb):
        listed = rules(kb=kb).to_json()["predicates"]
        return {each["name"]: each["roles"] for each in listed if each["roles"]}

    assert roles(None) == {"head_step": ["reduction"], "typing": ["judgement"]}
    assert roles(system) == {"red": ["reduction"], "typing": ["judgement"]}
    for name in (None, "red", "reduction"):
        assert "  red(+ex, -ex)\n  .reduction red\n" in str(rules(name, kb=system))


def test_a_sort_is_shown_whole_with_what_its_binders_bind(system):
    (ex,) = rules("ex", kb=system).to_json()["sorts"]
    assert ex["alternatives"] == [
        "bound(nat)",
        "fun(ty, binder(ex, ex))",
        "tfun(binder(ty, ex))",
        "case(set(string), binder(ex, binder(ex, list(ex))))",
    ]
    assert "  .sort tys = multiset(ty)\n  .sort thing\n" in str(rules(kb=system))
    assert "in full" not in str(rules("tys", kb=system))
    assert str(rules("ty", kb=system)).endswith(" | all(binder(ty, ty))")
    with pytest.raises(InputError, match="multiset is built in"):
        rules("multiset")

"""why and why-not."""

import io
import json
import re

import pytest

from checkers.kb import KnowledgeBase
from checkers.kb.explaining import proofs as provenance
from checkers.kb.settings import ENGINES
from checkers.loader import Source
from checkers.queries import why, why_not
from checkers.queries.cli.execution import execute

GRAPH = """\
edge(a, b). edge(b, c). edge(c, a). edge(a, c). edge(d, e).
base: path(X, Y) :- edge(X, Y).
more: path(X, Z) :- path(X, Y),
                    edge(Y, Z).
end(Y, N + 1) :- edge(_, Y), not edge(Y, _), N = count { X : path(X, Y) }.
"""


@pytest.fixture(scope="module")
def graph():
    with KnowledgeBase(Source("g.dl", GRAPH)) as kb:
        yield kb


@pytest.fixture(params=ENGINES)
def kb(request, graph):
    return graph.but(engine=request.param)


def nodes(data):
    """Every object in some JSON, parents first."""
    if isinstance(data, dict):
        yield data
    if isinstance(data, dict | list):
        for part in data.values() if isinstance(data, dict) else data:
            yield from nodes(part)


def column(result, key):
    return [node[key] for node in nodes(result.to_json()) if node.get(key)]


def test_a_smallest_proof_through_a_cycle(kb):
    assert why("path(a, a)", kb=kb).to_text().splitlines() == [
        "Yes.",
        "path(a, a)   [more, g.dl:3]",
        "├─ path(a, c)   [base, g.dl:2]",
        "│  └─ edge(a, c)   [fact, g.dl:1]",
        "└─ edge(c, a)   [fact, g.dl:1]",
    ]


def test_negations_and_aggregates_are_leaves(kb):
    result = why("end(Y, N)", kb=kb)
    assert result.to_json()["answer"] == {"Y": "e", "N": 2}
    leaves = ["edge(d, e)", "not edge(e, _)", "1 = count { X : path(X, e) }"]
    assert column(result, "fact") == ["end(e, 2)", *leaves]
    assert column(result, "by") == ["rule", "fact", "absence", "aggregate"]
    assert column(why("end(Y, N)", full=True, kb=kb), "fact")[-1] == "2 = 1 + 1"


@pytest.mark.parametrize("height", [1, 12])
def test_when_there_are_many_instances(kb, monkeypatch, height):
    expected = why("path(a, a)", kb=kb).proofs
    monkeypatch.setattr(provenance, "MOST_READ", 2)
    monkeypatch.setattr(provenance, "LOW", height)
    assert why("path(a, a)", kb=kb).proofs == expected


def test_a_deep_proof_of_facts_from_python(graph):
    kb = graph.but()
    kb.add_facts("next", [(n, n + 1) for n in range(1200)])
    kb.add_rules("reach(0). reach(Y) :- reach(X), next(X, Y).")
    lines = why("reach(N)", N=1200, kb=kb).to_text().splitlines()
    assert len(lines) == 2 + 2 * 1200
    assert lines[-1] == "└─ next(1199, 1200)   [fact, <facts>:1200]"


def test_a_shared_proof_is_shown_once(graph):
    kb = graph.but()
    kb.add_rules("t(0). t(N + 1) :- t(N), t(N), N < 40.")
    assert column(why("t(40)", kb=kb), "by").count("repeated") == 39


def test_reduction_is_shown_by_head_steps(kb):
    result = why("hnf({I @ (I y)}, H, K)", kb=kb)
    steps = [fact for fact in column(result, "fact") if fact.startswith("head_step")]
    assert steps == [
        r"head_step({(\x. x) @ ((\x. x) y)}, {(\x. x) y}, 1)",
        r"head_step({(\x. x) y}, {y}, 0)",
    ]
    rules = column(result, "rule")
    assert rules.index("interaction") < rules.index("silent")
    assert "subst_hit" not in rules
    assert "shortcut" not in column(result, "by")


def test_bookkeeping_unfolds(graph):
    assert "subst_hit" in column(why("head_step({I y}, _, _)", full=True, kb=graph), "rule")
    assert len(column(why("member(2, [1, 2])", kb=graph), "fact")) == 2


def test_typing_is_shown_by_judgements_with_the_users_names(kb):
    result = why(r"typing({\f a. f @ a}, {}, {[[] -> A] -> [] -> A}, K)", kb=kb)
    assert column(result, "rule") == ["abs", "abs", "app", "ax", "many", "interaction"]
    assert "f:[[] ->* A] |-^1 f @ a : A" in column(result, "judgement")


def test_a_shortcut_is_named_when_only_it_derives_the_fact(graph):
    assert "[shortcut main_theorem, rules/shortcuts/theorems.dl:" in str(
        why("improves({One}, {I})", kb=graph)
    )


def test_an_override_is_cited(graph):
    kb = graph.but()
    kb.load_rules(Source("mine.dl", "\noverride silent: cost(C, C, 1)."))
    assert "cost(black, black, 1)   [silent, mine.dl:2]" in str(why("hnf({I x}, _, 1)", kb=kb))


def test_a_users_predicate_with_a_library_name(kb):
    kb.add_rules("member(ann, club). node(X) :- member(X, _).")
    assert column(why("node(ann)", kb=kb), "fact") == ["node(ann)", "member(ann, club)"]
    assert column(why_not("node(bob)", kb=kb), "fact") == ["node(bob)", "member(bob, _)"]


def test_the_three_verdicts(graph):
    kb = graph.but(fuel=1)
    goals = {"holds": "hnf({I x}, _, _)", "fails": "path(e, a)", "unknown": "hnf({I I x}, _, _)"}
    for verdict, goal in goals.items():
        proved, diagnosed = why(goal, kb=kb), why_not(goal, kb=kb)
        assert proved.verdict == diagnosed.verdict == verdict
        assert bool(proved.proofs) == (diagnosed.attempt is None) == (verdict == "holds")
        for result in (proved, diagnosed):
            assert ("--fuel" in str(result)) == (verdict == "unknown")


def test_the_first_premise_that_fails(kb):
    more, base = why_not("path(d, a)", kb=kb).to_json()["failed"]["rules"]
    assert (more["rule"], more["file"], more["line"]) == ("more", "g.dl", 3)
    assert more["values"] == {"X": "d", "Y": "e", "Z": "a"}
    assert [claim["fact"] for claim in more["held"]] == ["path(d, e)"]
    assert (more["failed"]["fact"], more["failed"]["line"]) == ("edge(e, a)", 4)
    assert (base["rule"], base["failed"]["fact"]) == ("base", "edge(d, a)")


@pytest.mark.parametrize(
    ("goal", "last"),
    [
        ("end(b, _)", ["not edge(b, _)", "edge(b, c)"]),
        ("end(e, 5)", ["5 = 1 + 1"]),
        ("2 = count { edge(d, _) }", ["2 = count { edge(d, _) }", "1 = count { edge(d, _) }"]),
        ("edge(d, X), X < b", ["edge(d, e)", "e < b"]),
        ("cost(black, black, 1)", ["black != black"]),
    ],
)
def test_what_it_comes_down_to(kb, goal, last):
    assert column(why_not(goal, kb=kb), "fact")[-len(last) :] == last


def test_a_pattern_in_the_goal_is_held_to(kb):
    kb.add_rules("pair(f(1, 2)). wrap(X) :- pair(X), edge(a, _).")
    facts = column(why_not("wrap(f(N, N))", kb=kb), "fact")
    assert facts == ["wrap(f(N, N))", "pair(f(N', N'))"]


def test_a_colour_clash_is_found_under_binders(kb):
    result = why_not(r"typing({\f a. f}, {}, {[A] -> [] ->@ A}, K)", kb=kb)
    assert ["C = black", "C = white"] in column(result, "clash")
    assert r"f:[A] |- \a. f : [] ->@ A" in column(result, "judgement")


def test_a_bound_is_traced_to_its_premise(kb):
    kb.add_rules("fine(T) :- T = {I I x}, not hnf(T, _, _).")
    result = why_not("fine(T)", kb=kb.but(fuel=1))
    assert result.to_json()["bound"] == "fuel"
    assert re.search(r"unknown: not hnf\(.*\[cut by --fuel\]$", str(result))


def test_a_premise_is_unknown_only_if_it_is_itself_cut(graph):
    result = why_not("typing({I}, _, _, K), K > 0", kb=graph.but(size=3))
    assert str(result).endswith("fails: 0 > 0   [more choices beyond --size]")


def test_a_premise_that_the_plain_rules_cannot_reach_is_not_called_false(graph):
    result = why_not("typing({I I}, {}, {[A] -> A}, 1)", kb=graph.but(size=2))
    assert result.verdict == "fails"
    assert ["size"] in column(result, "cut_by")


def test_depth(graph):
    assert why_not("path(d, a)", depth=0, kb=graph).to_json()["failed"]["rules"] is None


@pytest.mark.parametrize("command", ["why", "why-not"])
def test_the_commands(graph, command):
    out, err = io.StringIO(), io.StringIO()
    assert execute([command, "path(a, c)", "--json"], graph, out, err) == 0
    assert json.loads(out.getvalue())["verdict"] == "holds"
    assert execute([command, "pth(a, c)"], graph, out, err) == 2
    assert "did you mean path?" in err.getvalue()

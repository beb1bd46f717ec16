"""Whose calculus a command is about: diff by the declared relations, and the note."""

import pickle

import pytest
from prompt_toolkit.document import Document

from checkers import queries
from checkers.loader import Source
from checkers.queries.questions.repl.completion import SessionCompleter
from checkers.queries.session.state import State

OLD_STLC = "tests/released/7a1c882/rules/stlc.dl"


def test_diff_finds_the_smallest_typed_term_whose_step_changes(stlc):
    fault = Source(
        "fault", "override r_tl: red({tl (cons V W)}, to(V)) :- value(V), value(W).\nremove safety."
    )
    result = queries.diff(fault, kb=stlc)
    assert "  red of tl (cons 0 nil): was nil, is 0" in str(result).splitlines()
    assert "Verdicts" not in str(result) and not result.typings and not stlc.notes


def test_diff_finds_lost_and_gained_judgements(stlc):
    fault = Source("fault", ".scoped override t_var: {G ⊢ X : int} :- {X:_ ∈ G}.")
    found = queries.diff(fault, size=1, kb=stlc).to_json()["typings"]
    assert [(each["gained"], each["judgement"]) for each in found] == [
        (False, r"[] |- \x:ints. x : ints -> ints"),
        (True, r"[] |- \x:ints. x : ints -> int"),
    ]


def test_diff_by_any_relation(kb, given):
    result = queries.diff(Source("fault", "remove v_num."), by="value", size=1, kb=given(OLD_STLC))
    assert "  lost    value({0})" in str(result).splitlines()
    unsure = Source("fault", "remove r_hd_nil. unknown red({hd nil}, _) by gap.")
    (change,) = queries.diff(unsure, by="red", size=1, kb=given(OLD_STLC)).to_json()["reductions"]
    assert (change["term"], change["after"], change["gap"]) == ("hd nil", [], True)
    bounded = Source("fault", "remove r_hd_nil. unknown red({hd nil}, _) by fuel.")
    assert not queries.diff(bounded, by="red", size=1, kb=given(OLD_STLC)).reductions


@pytest.mark.parametrize(
    ("command", "advice"),
    [
        (["reduce", "x"], "declare `.reduction red`"),
        (["derive", "x:[A] |- x : A"], "declare `.judgement of`"),
        (["typings", "x", "--size", "2"], "declare `.judgement of`"),
        (["tree", "x"], "`.reduction red` and `.judgement of`"),
        (["inhabitants", "|- [A] -> A"], "`.reduction red` and `.judgement of`"),
    ],
)
def test_an_answer_about_the_paper_says_so(given, run, command, advice):
    status, _, note = run(given(OLD_STLC), *command)
    assert status == 0 and len(note.splitlines()) == 1
    assert "about the paper's calculus" in note and advice in note


def test_python_gets_the_note_once(given):
    kb = given("examples/stlc/stlc.dl")
    queries.reduce("0", kb=kb), queries.reduce("I x", by="step", kb=kb)
    assert not kb.notes
    queries.tree("x", kb=kb), queries.reduce("I x", "normal", kb=kb)
    assert [note.split(" answers")[0] for note in kb.notes] == [
        "note: tree",
        "note: reduce --strategy",
    ]
    assert pickle.loads(pickle.dumps(queries.tree)) is queries.tree


@pytest.mark.parametrize(
    "rules",
    [
        "edge(a, b). path(X, Y) :- edge(X, Y).",
        ".sort op = inc | dec  .sort term = prim(op, term)  .decl undo(+op, -op)  undo(inc, dec).",
        ".sort bush = leaf | fork(bush, bush)  .decl height(+bush, -nat)  height(leaf, 0).",
        ".decl eager(+term, -term)  eager(T, U) :- step(T, U, 0).",
    ],
)
def test_facts_and_constructs_are_no_system(given, run, rules):
    assert run(given(rules), "reduce", "I x")[2] == ""


def test_the_repl_completes_relations_after_by(stlc):
    completer = SessionCompleter(lambda: State(stlc, stlc))
    offers = [each.text for each in completer.get_completions(Document("reduce 0 --by "), None)]
    assert offers[:2] == ["of", "red"] and "step" in offers and "safe" not in offers

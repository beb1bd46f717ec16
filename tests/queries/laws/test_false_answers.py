"""Rules that change the language, and questions that once got a false answer."""

import json
from pathlib import Path

import pytest

from checkers.kb import KnowledgeBase
from checkers.loader import InputError
from checkers.queries import compare, derive, laws, order, query, reduce, tree
from checkers.queries.sweep import Sweep

INPUTS = Path(__file__).with_name("inputs")


@pytest.fixture
def given(paper):
    """The paper's rules under one of the inputs. Its warnings are in `kb.notes`."""

    def load(name=None, text=None, **settings):
        kb = paper.but(**settings)
        kb.notes = []
        kb.note = kb.notes.append
        kb.load_rules(*[INPUTS / f"{name}.dl"] * bool(name))
        if text:
            kb.add_rules(text)
        return kb

    return load


def truth(kb, goal):
    answers = kb.ask(goal)
    return "yes" if answers else "no" if answers.complete else "unknown"


def law(kb, name, size):
    return laws(name, size=size, sweep=Sweep(1), kb=kb)[name]


def test_an_unsound_rule_for_a_new_colour_is_found(given):
    kb = given("unsound-colour")
    assert law(kb, "subject_reduction", 2).status == "refuted"
    assert "extend" in kb.notes[0]


def test_a_tick_is_read_and_reduced(given):
    kb = given("tick")
    result = reduce("I (tick(y))", kb=kb).to_json()
    assert (result["result"], result["interactions"], result["silent"]) == ("y", 1, 1)
    assert kb.ask("hnf(app(black, {I}, tick({y})), H, K)").rows == ((kb.reader.term("y"), 1),)
    assert kb.notes == []


def test_ticks_put_among_the_instances_by_hand_are_confluent(given):
    assert law(given("tick-confluence"), "confluence", 2).status == "holds"


def test_derive_follows_a_changed_many(given):
    assert derive("|- I I : [varrow([], black, [])]", kb=given("by-value", size=3)).index == 0


def test_a_choice_has_both_results(given):
    results = reduce("or x y", kb=given("choice")).to_json()["results"]
    assert [each["result"] for each in results] == ["x", "y"]


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("improves({x []}, {y})", "unknown"),
        ("C = {x []}, not hnf(C, _, _)", "unknown"),
        ("small_context(-2, C), step(C, _, _)", "unknown"),
        ("fill({[] x}, {I}, T), hnf(T, {x}, 0)", "yes"),
        ("0 = first { K : member(T, [{5 3 I x}, {I @ x}]), hnf(T, _, K) }", "yes"),
        ("patience(24)", "no"),
        ("not linear_type(1, {B})", "unknown"),
        ("not linear_type(3, {[B] -> A})", "unknown"),
        ("not linear_type(2, {A})", "yes"),
        ("6 = count { L : linear_type(3, L) }", "yes"),
    ],
)
def test_goals_on_the_papers_rules(paper, goal, expected):
    assert truth(paper, goal) == expected


@pytest.mark.parametrize(
    "text",
    [
        (INPUTS / "extended-below.dl").read_text(encoding="utf-8"),
        "extend holds(imp, {x}, {y}, mine) :- hnf({5 3 I x}, _, _).",
    ],
)
def test_a_refutation_does_not_settle_a_users_clause(given, text):
    assert truth(given(text=text), "below(imp, {x}, {y})") == "yes"
    assert truth(given(text=text, fuel=10), "below(imp, {x}, {y})") == "unknown"
    assert truth(given(text=text), "below(imp, {y}, {x})") == "no"


@pytest.mark.parametrize("fact", ["below(imp, {x}, {y}).", "improves({x}, {y})."])
def test_order_follows_a_users_fact(given, fact):
    assert order(["x", "y"], sweep=Sweep(1), kb=given(text=fact)).below == ((0, 1),)


def test_a_tree_with_no_node_is_equal_to_nothing(given):
    kb = given("hidden-spine")
    assert truth(kb, "below(bohm, {x}, {y})") == "unknown"
    assert "hides the library's spine" in kb.notes[0]


@pytest.mark.parametrize(
    "rule", ["tree_node", "hnf", "no_steps", "visit_root", "visit_child", "wash"]
)
def test_nothing_holds_for_want_of_a_rule(given, rule):
    assert truth(given(text=f"remove {rule}."), "below(bohm, {z x}, {z y})") != "yes"


def test_a_redefined_preorder_is_not_taken_to_be_reflexive(given):
    kb = given(text="override worse_imp: worse(imp, K1, cost(K2), 1) :- K2 >= K1.")
    assert truth(kb, "improves({I}, {I})") == "no"


def test_the_laws_try_a_debt_of_two(given):
    assert law(given("debt-capped"), "slack_covers_debt", 2).status == "refuted"


PAIR = ".sort term = pair(term, term)\n"


def test_a_constructor_with_no_rules_is_a_gap(given):
    kb = given(text=PAIR + ".sort linear = top")
    (note,) = kb.notes
    assert "pair (reduction, typing); top (whitening)" in note
    for goal in (
        "hnf({I (pair(x, y))}, _, _)",
        "not step({pair(x, y)}, _, _)",
        "not typing({pair(x, y)}, [], {A}, _)",
        "not whiter(pos, _, top, _)",
        "below(bohm, {pair(x, y)}, {x})",
    ):
        assert truth(kb, goal) == "unknown", goal
    assert truth(kb, "hnf({K x (pair(x, y))}, {x}, 0)") == "yes"
    stuck = reduce("I (pair(x, y))", kb=kb).to_json()
    assert (stuck["status"], stuck["stuck"], stuck["flag"]) == ("unknown", "pair(x, y)", None)
    assert {law(kb, name, 2).status for name in ("hnf_shape", "completeness")} <= {
        "holds",
        "inconclusive",
    }


def test_a_missing_head_context_leaves_a_term_stuck(given):
    kb = given(text=".sort term = force(term)\nbeta_step(force(lam(C, T)), lam(C, T), 0).")
    assert truth(kb, "hnf({force(I)}, {I}, 0)") == "yes"
    assert truth(kb, "hnf({force(I I)}, _, _)") == "unknown"


def test_a_rigid_constructor_is_a_head_normal_form(given):
    kb = given(text=PAIR + "extend rigid(pair(_, _)).")
    assert "pair (typing, Böhm trees)" in kb.notes[0]
    assert reduce("I (pair(I x, y))", kb=kb).to_json()["result"] == r"pair((\x. x) x, y)"
    both = reduce("z (pair(I @ x, I y)) (I z)", "normal", kb=kb).to_json()
    assert (both["result"], both["interactions"], both["silent"]) == ("z pair(x, y) z", 1, 2)


def test_an_assumed_theorem_is_named_and_never_beats_evidence(run):
    def verdicts(line):
        status, out, err = run(f"compare {line} --rules naive --size 4 --json")
        assert status == 0, err
        return json.loads(out)["preorders"]

    plain, assumed = verdicts("One I"), verdicts("One I --assume main_theorem")
    assert (plain["imp"]["verdict"], plain["imp"]["flag"]) == ("unknown", None)
    assert (plain["imp"]["contexts_tried"], plain["imp"]["to_assume"]) == (13, "main_theorem")
    assert (assumed["imp"]["verdict"], assumed["imp"]["assuming"]) == ("holds", ["main_theorem"])
    assert "assuming" not in assumed["bohm-eta-red"]
    assert verdicts(r"'\y. x y' x --assume main_theorem")["pwc"]["verdict"] == "fails"


def test_only_a_shortcut_can_be_assumed():
    with pytest.raises(InputError, match="did you mean main_theorem"):
        compare("I", "I", kb=KnowledgeBase(assume="main_theorm"))


@pytest.mark.parametrize(
    ("sort", "known"), [("nat", "0"), ("int", "0"), ("string", '"a"'), ("symbol", "a")]
)
def test_two_numbers_or_names_are_not_all_there_are(given, sort, known):
    kb = given(
        text=f""".decl third(+{sort}, +{sort}, +{sort})
        third(A, B, C) :- C != A, C != B.
        law three: A != B, A = A, B = B, not third(A, B, A) => third(A, B, C)."""
    )
    assert law(kb, "three", 2).status == "inconclusive"
    found = query(f"third({known}, {known}, C)", enumerate=True, kb=kb).to_json()
    assert (len(found["answers"]), found["complete"], found["flag"]) == (1, False, None)


def test_a_step_of_a_variable_is_taken_in_function_position(given):
    kb = given(text='delta: beta_step(free("id"), {I}, 0).')
    result = reduce("id (id y) (z id)", "normal", kb=kb)
    assert (result.result, result.silent) == (kb.reader.term("y (z I)"), 5)


@pytest.mark.parametrize(("more", "warnings"), [("", 1), ("cost(red, white, 1).", 0)])
def test_a_colour_that_a_table_of_costs_leaves_out_is_a_gap(given, more, warnings):
    table = "override interaction: cost(black, white, 1). cost(white, black, 1)."
    kb = given(text=f".sort colour = red\n{table} {more}")
    assert sum("leave out red (costs)" in note for note in kb.notes) == warnings
    assert reduce(r"(\<red>x. x) y", kb=kb).status == "unknown"
    assert truth(kb, r"not head_step({(\<red>x. x) y}, _, _)") == "unknown"
    assert reduce(r"(\<red>x. x) <red> (I @ y)", kb=kb).interactions == 1


def test_a_clause_for_one_case_of_a_constructor_leaves_the_others_unknown(given):
    box = ".sort term = box(colour, term)\n"
    kb = given(text=box + "extend paint(C, box(white, T), box(white, U)) :- paint(C, T, U).")
    assert truth(kb, "wash({box(white, x @ y)}, {box(white, x y)})") == "yes"
    assert truth(kb, "not wash({box(black, x)}, _)") == "unknown"
    kb = given(text=box + "extend fill(app(C, box(D, hole([])), S), T, app(C, box(D, T), S)).")
    assert truth(kb, "fill({box(white, [])}, {x}, {box(white, x)})") == "yes"


def test_a_rule_that_leads_back_to_its_conclusion_still_gives_derivations(given):
    kb = given(
        text=""".decl sub(+linear, -linear)
        sub(L, L).
        sub(arrow(M, black, L), arrow(M, white, L)).
        subsume: linear_typing(T, G, L2, K) :- linear_typing(T, G, L1, K), sub(L1, L2).
        e(a, b). e(b, a).
        reach(X, Y) :- e(X, Y).
        reach(X, Z) :- reach(X, Y), e(Y, Z).""",
        timeout=60,
    )
    assert derive("x:[A] |- x : A", kb=kb).derivation.rule == "ax"
    found = derive("|- I : [A] ->@ A", kb=kb).derivation
    assert (found.rule, found.premises[0].rule) == ("subsume", "abs")
    assert len(kb.ask("D proves reach(a, a)")) == 1


def test_a_tree_says_that_other_runs_never_end(under):
    kb = under("choice")
    assert tree("y (Omega ⊕ x)", kb=kb).to_json()["other_runs"] == ["circles"]
    assert "other_runs" not in tree("y (z ⊕ x) Omega", kb=kb).to_json()

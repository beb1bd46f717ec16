"""What each shipped variant keeps, and what it breaks."""

import pytest

from checkers.kb.program.library import variants
from checkers.queries import laws
from checkers.queries.sweep import Sweep

# The variant, the size that it takes, a law that holds, and one that is refuted.
CASES = [
    ("black_eta", 3, "determinism", "confluence"),
    ("blackening", 2, "whitening_transitive", "eta_saving"),
    ("both_polarities", 2, "whitening_zero", "repainting"),
    ("call_by_need", 3, "completeness", "hnf_shape"),
    ("call_by_value", 3, "soundness", "hnf_shape"),
    ("choice", 2, "soundness", "confluence"),
    ("colourless", 2, "soundness", "shortcut_exact"),
    ("every_step", 2, "soundness", "correspondence_painting"),
    ("free_whitening", 2, "bohm_implies_pwc", "pwc_implies_imp"),
    ("idempotent", 4, "whitening_reflexive", "merging"),
    ("linear_overhead", 2, "bohm_implies_imp", "debt_is_collected"),
    ("naive", 2, "eta_saving", "bohm_implies_pwc"),
    ("second_colour", 2, "soundness", "eta_variable"),
    ("sharing", 2, "subject_reduction", "shortcut_machine"),
    ("three_colours", 3, "soundness", "repainting"),
    ("ticks", 2, "subject_reduction", "correspondence_painting"),
    ("weak_head", 3, "determinism", "hnf_shape"),
    ("weakening", 2, "soundness", "eta_variable"),
]


def test_every_variant_has_a_case_and_a_purpose(under):
    assert [case[0] for case in CASES] == variants()
    for name in variants():
        assert under(name).program.files[f"rules/variants/{name}.dl"]


@pytest.mark.parametrize(("variant", "size", "kept", "broken"), CASES)
def test_what_holds_and_what_breaks(under, reproduces, variant, size, kept, broken):
    result = laws([kept, broken], size=size, sweep=Sweep(1), kb=under(variant))
    assert (result[kept].status, result[broken].status) == ("holds", "refuted")
    assert reproduces(result[broken])


def test_the_naive_comparison_fails_on_the_papers_example(under):
    (law,) = laws("bohm_implies_pwc", kb=under("naive")).to_json()["laws"]
    assert law["counterexample"] == {
        "T": r"\y. x y",
        "U": "x",
        "G": "x:[[] ->@ A]",
        "L": "[] ->* A",
        "K": 1,
    }


@pytest.mark.parametrize(
    ("variant", "goal", "before", "after"),
    [
        ("colourless", "hnf({I @ x}, _, 0)", False, True),
        ("every_step", "hnf({I I x}, _, 2)", False, True),
        ("weak_head", r"head_step({\x. I x}, _, _)", True, False),
        ("weakening", "typing({K}, [], {[A, A] -> [A] -> A}, 0)", False, True),
        ("idempotent", "typing({f x x}, {f:[[A] -> [A] -> A], x:[A]}, {A}, 0)", False, True),
        (
            "second_colour",
            "typing({I}, [], arrow2([{A}], black, white, {A}), 0)",
            None,
            True,
        ),
    ],
)
def test_a_variant_does_what_it_says(paper, under, variant, goal, before, after):
    assert bool(under(variant).ask(goal)) == after
    assert before is None or bool(paper.ask(goal)) == before


def test_a_loop_by_need_is_found_in_the_quick_pass(under):
    (answers,) = under("call_by_need").solve("outcome(head, {Omega}, endless(_, _))", [{}])
    assert answers.rows and answers.bounds["fuel"] == 100


def test_variants_stack(under):
    kb = under("every-step", "weak-head")
    assert kb.ask(r"hnf({I (\x. I x)}, {\x. I x}, 1)")


def test_only_the_shortcuts_that_rest_on_a_change_go_off(under):
    assert under("black_eta").shortcuts_off() == {}
    off = under("naive").shortcuts_off()
    assert "main_theorem" in off
    assert not {"exact", "machine"} & off.keys()

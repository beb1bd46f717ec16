"""The variables of an environment have their names wherever a command shows them."""

import io
from pathlib import Path

import pytest

from checkers.kb import KnowledgeBase
from checkers.queries.cli.execution import execute

JUDGEMENT = "t<:top, n:t ⊢ λf:t → t. f n"


@pytest.fixture(scope="module")
def run():
    with KnowledgeBase(note=lambda _: None) as kb:
        kb.load_rules(Path(__file__).with_name("environments.dl"))

        def lines(*argv):
            execute(argv, kb, out := io.StringIO(), out)
            return [" ".join(line.lstrip("│├└─ ").split()) for line in out.getvalue().splitlines()]

        yield lines


@pytest.mark.parametrize("asked", [JUDGEMENT, f"{JUDGEMENT} : T"])
def test_a_derivation(run, asked):
    assert run("derive", asked)[1:4] == [
        f"t_fun {JUDGEMENT} : (t → t) → t",
        "t_app t<:top, n:t, f:t → t ⊢ f n : t",
        "t_var t<:top, n:t, f:t → t ⊢ f : t → t",
    ]


def test_an_answer_and_its_proof(run):
    assert run("query", f"{{{JUDGEMENT} : T}}")[0] == "T = {(t → t) → t}"
    assert run("query", "of({t<:top, n:t}, {n}, T)")[0] == "T = {t}"
    assert run("query", "{X:T ∈ t<:top, n:t, u<:t}")[0] == "X = {n}, T = {t}"
    answer, conclusion, *_ = run("why", f"{{{JUDGEMENT} : T}}")
    assert answer == "Yes, for T = {(t → t) → t}."
    assert conclusion.startswith(f"{JUDGEMENT} : (t → t) → t [t_fun")


def test_a_context_and_what_fills_it(run):
    answers = run("query", "{(λz:top. z) (λw:top. w w)} = {E⟨M⟩}, eval(E)")
    assert "E = {⟨·⟩ (λw:top. w w)}, M = {λz:top. z}" in answers


def test_a_counterexample(run):
    assert {"G = []", "M = y"} <= set(run("laws", "--law", "not_the_last"))


def test_a_primed_variable_of_a_rule_is_not_one_of_the_goal(run):
    """The goal's T is renamed apart from the rule's T and T'."""
    assert "there is: n:top ⊢ n : top" in run("why-not", "{n:top ⊢ n n : T}")

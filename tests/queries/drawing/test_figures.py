import re

import pytest

from checkers.queries import derive
from checkers.queries.drawing.figures.figure import levels


def test_a_derivation_in_text_has_bars(command):
    assert command("derive", "x:[[] ->@ A] |- x y : A", "--format", "figure").splitlines()[1:] == [
        "  ───────────────────────── ax    ───────── many",
        "  x:[0 →∘ A] ⊢^0 x : 0 →∘ A       ⊢^0 y : 0",
        "  ───────────────────────────────────────── app",
        "           x:[0 →∘ A] ⊢^1 x y : A",
    ]


@pytest.mark.parametrize("term", ["white(D) I I", "white(S) K I I"])
def test_names_of_types_expand_to_the_judgements_and_parts_fit(kb, term):
    result = derive(term, kb=kb)
    text = result.to_picture("figure", ascii=True)
    assert text.isascii()
    assert max(map(len, text.splitlines())) <= 104
    assert set(re.findall(r"pi\d+", text)) == set(re.findall(r"where (pi\d+) is", text)) != set()
    legend = re.findall(r"(L\d+) = (.*)", text)
    assert legend
    for name, meaning in reversed(legend):
        text = text.replace(name, meaning)
    drawn = {piece for line in text.splitlines() for piece in re.split(" {2,}", line)}
    outline = result.to_text(ascii=True).splitlines()[1:]
    assert len(outline) == len(levels(result.derivation, lambda node: node.premises, 1000))
    assert {re.sub(r"^\W*\w+ +", "", line) for line in outline} <= drawn


def test_a_name_for_a_type_is_no_atom_of_the_derivation(command):
    long = "[[L1] -> L1] -> [L1] -> L1"
    text = command("derive", f"f:[[{long}] -> A], y:[{long}] |- f y : A", "--format", "figure")
    assert "where N₁ = [[L1] →• L1] →• [L1] →• L1" in text


def test_a_trees_picture_shows_its_term(command):
    picture = command("tree", "K I", "--format", "svg").partition("</title>")[2]
    assert "K I = (λx y. x) (λx. x)" in re.sub("<[^>]*>", "", picture)
    assert "K I = (λx y. x) (λx. x)" in command("tree", "K I", "--format", "dot")

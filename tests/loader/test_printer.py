"""The names and the shapes that the printer chooses."""

import pickle

import pytest

from checkers.loader import Names, Printer, Reader
from checkers.loader.paper.classes import BLACK, App, Atom, Binding, Judgement, Lam
from checkers.loader.values import Bound, Free, Struct

read = Reader()
ascii = Printer(ascii=True)


def without_hints(text):
    return pickle.loads(pickle.dumps(read.term(text)))


def test_the_papers_notation():
    judgement = read.judgement(r"x:[[] ->@ A] |-^1 \@y. x @ (\z. z) : [] -> A")
    assert Printer().judgement(judgement) == "x:[0 →∘ A] ⊢^1 λ∘y. x ∘ (λz. z) : 0 →• A"
    assert Printer().term(read.context("[] x")) == "⟨·⟩ x"


@pytest.mark.parametrize(
    ("source", "result"),
    [
        (r"(\x y. x y) z", r"\y. z y"),
        (r"\f. I f", r"\f. f"),
        (r"(\a. a) (\b. b)", r"\b. b"),
        (r"(\a. a) (\b. b)", r"(\a. a) (\b. b)"),
        (r"(\a. a a) (\b. b)", r"(\b. b) (\b. b)"),
        (r"\s. (\a b. b a) (s s)", r"\s b. b (s s)"),
        ("Succ 2", r"\f x. f (f (f x))"),
        (r"(\x y. x) y", r"\y1. y"),
        ("k", r"\x y z. k"),
    ],
)
def test_names_are_recovered(source, result):
    assert Printer(True, Names([read.term(source)])).term(without_hints(result)) == result


def test_a_binder_shadows_only_what_its_body_does_not_use():
    assert ascii.term(read.term(r"\x. (\x. x) x")) == r"\x. (\x. x) x"
    assert ascii.term(Lam(BLACK, Lam(BLACK, Bound(1), "x"), "x")) == r"\x x1. x"


def test_output_is_safe_from_the_letter_reading_and_the_prelude():
    assert ascii.term(Lam(BLACK, Free("xy"), "x")) == r"\x1. xy"
    assert ascii.term(Free("I")) == 'free("I")'


def test_loose_indices():
    term = App(BLACK, Bound(0), Bound(2))
    assert ascii.term(term, ["a", "b"]) == "a _0"
    assert ascii.term(App(BLACK, Bound(0), Free("_0"))) == "_0' _0"
    env = (Binding(Bound(0), (Atom("A"),)),)
    assert ascii.judgement(Judgement(env, Bound(0), Atom("A"), 0), ["a"]) == "a:[A] |-^0 a : A"


def test_binder():
    lam = Lam(BLACK, App(BLACK, Bound(0), Bound(1)), "x")
    assert ascii.binder(lam, ["y"]) == "x"
    assert ascii.binder(lam, ["x"]) == "x1"
    assert ascii.binder(lam, ["y"], avoid={"x", "x1"}) == "x2"


def test_values():
    identity, env = read.term("I"), read.env("x:[A]")
    assert ascii.value(identity) == r"\x. x"
    assert ascii.value(env) == "x:[A]"
    assert [Printer().value((), sort) for sort in ("env", "multi", None)] == ["", "0", "[]"]
    nested = Struct("f", (identity, env, (1, 'a"'), BLACK))
    assert ascii.value(nested) == r'f({\x. x}, {x:[A]}, [1, "a\""], black)'

"""Terms, types and judgements as people write them."""

import pytest

from checkers.loader import Printer, Reader, Subject, prelude
from checkers.loader.datalog.syntax import Quote
from checkers.loader.paper.classes import BLACK, WHITE, App, Atom, Lam, Typing
from checkers.loader.values import Bound, Free, Hole

read = Reader()
ascii = Printer(ascii=True)


def with_notes(text, reading="auto"):
    notes = []
    return ascii.term(Reader(reading=reading, note=notes.append).term(text)), notes


def test_a_term_is_de_bruijn_with_colours():
    assert read.term(r"\@x y. x * z") == Lam(WHITE, Lam(WHITE, App(BLACK, Bound(1), Free("z"))))


@pytest.mark.parametrize(
    ("text", "clean"),
    [
        (r"\x -> x", r"\x. x"),
        ("^x . x", r"\x. x"),
        (r"\ x , y => x", r"\x y. x"),
        (r"\f\x.f x", r"\f x. f x"),
        (r"$\lambda x.\,x \bullet y \circ z$", r"\x. x y @ z"),
        (r"\lambda_{\circ} x.\ \left(\lambda_\bullet y.~y\right)\;x", r"\@x. (\y. y) x"),
        ("𝜆○𝑥.\u00a0𝑥 ● y ◦ z", r"\@x. x y @ z"),
        ("λ•x. λ∘y. x ∘ y • x", r"\x. \@y. x @ y x"),
        ("λx′ x₁ α. x' x₁ α", r"\x' x₁ α. x' x₁ α"),
        ("λe\u0301. é é", r"\é. é é"),
        (r"f @ \x. x y", r"f @ (\x. x y)"),
        ("let a = t; b = u in s", r"(\a. (\b. s) u) t"),
        ("let a := t\n    b = u; in s", r"(\a. (\b. s) u) t"),
        ("letter inner whiter", "letter inner whiter"),
        ("2", r"\f x. f (f x)"),
        (r"\2 K. 2 K", r"\2 K. 2 K"),
        ("white(I 1) x", r"(\@x. x) @ (\@f x. f @ x) x"),
        ("black(white(x y) @ z)", "x y z"),
        ("x -- a comment", "x"),
    ],
)
def test_spellings(text, clean):
    assert ascii.term(read.term(text)) == clean


@pytest.mark.parametrize(
    ("text", "clean", "note"),
    [
        ("λfx.f(fx)", r"\f x. f (f x)", "letter by letter"),
        ("λxy.x(yx)", r"\x y. x (y x)", "letter by letter"),
        ("λx.xy", r"\x. x y", "letter by letter"),
        ("λx1x2.x2x1'", r"\x1 x2. x2 x1'", "letter by letter"),
        ("(λxy.xI)Delta", r"(\x y. x (\x. x)) (\x. x x)", "letter by letter"),
        ("λxy.xy", r"\xy. xy", "by words"),
        ("λx. x xy", r"\x. x xy", None),
        ("λx.foo", r"\x. foo", None),
        ("(λx.xx)", r"\x. x x", "letter by letter"),
        ("(λx.x)(xy)", r"(\x. x) xy", None),
        (r"\x0.\x1.x0", r"\x0 x1. x0", None),
        ("omega", "omega", "did you mean Omega?"),
        ("Thtea", "Thtea", "did you mean Theta?"),
        ("SKK", "SKK", "did you mean S K K?"),
        ("let f = f in f", r"(\f. f) f", "not recursive"),
        ("x k y0 i T K'", "x k y0 i T K'", None),
    ],
)
def test_letters_words_and_notes(text, clean, note):
    shown, notes = with_notes(text)
    assert shown == clean
    assert [note in said for said in notes] == ([True] if note else [])


def test_a_forced_reading_needs_no_note():
    assert with_notes("λxy.xy", "letters") == (r"\x y. x y", [])
    assert with_notes("λx.xx", "words") == (r"\x1. xx", [])


@pytest.mark.parametrize("hole", ["[]", "[ ]", "⟨·⟩", "[·]", r"\langle\cdot\rangle"])
def test_a_hole_names_the_binders_above_it(hole):
    assert read.context(rf"\x y. {hole}") == Lam(BLACK, Lam(BLACK, Hole(("y", "x"))))


@pytest.mark.parametrize(
    "text",
    [
        "y:[B, [] -> A], x:[A], z:[] |-^1 x : [A] ->@ A",
        "x:[A], y:[0 →• A, B] ⊢¹ x : [A] →∘ A",
        r"x:[A], y:[B, 0 \to_\bullet A] \vdash^{1} x : [A] \xrightarrow{\circ} A",
    ],
)
def test_judgements(text):
    assert ascii.judgement(read.judgement(text)) == "x:[A], y:[B, [] ->* A] |-^1 x : [A] ->@ A"


def test_the_environment_shadows_definitions():
    assert read.judgement("K:[A], I:[] |- K I : A").term == App(BLACK, Free("K"), Free("I"))


def test_parts_of_a_judgement_may_be_left_out():
    assert read.subject("x") == Subject(None, Free("x"), None, None)
    assert read.subject("|-^2 x") == Subject((), Free("x"), None, 2)
    for text in "A", "|- A", r"|- \x. x : A":
        assert read.typing(text) == Typing((), Atom("A"))


@pytest.mark.parametrize(
    ("text", "sort"),
    [
        ("", "env"),
        ("x:[A]", "env"),
        ("A", "linear"),
        ("[A] -> A", "linear"),
        ("[]", "multi"),
        ("I", "term"),
        (r"\x -> x", "term"),
        ("[] x", "term"),
        ("let a := b in a", "term"),
    ],
)
def test_the_sort_of_a_quote_is_guessed(text, sort):
    assert read.quote(Quote(text), None) == read.quote(Quote(text), sort)


def test_the_prelude():
    terms = prelude()
    assert ascii.term(terms["D"]) == r"\y x. x (y x)"
    assert terms["J"] == read.term(r"Y (\z x y. x (z y))")
    assert all(name[0].isupper() for name in terms)
    assert not terms.keys() & set("ALMXZ")


def test_a_constructors_multi_types_read_as_they_do_elsewhere():
    read = Reader().linear
    assert read("arrow2(0, black, white, A)") == read("arrow2([], black, white, A)")
    assert read("arrow2([B, A], black, white, A)") == read("arrow2([A, B], black, white, A)")
    assert Printer().type(read("graded(00, A)")) == "graded(00, A)"


def test_a_white_application_is_bracketed_before_an_unmarked_one():
    assert Printer().term(Reader().term("x @ y z")) == "(x ∘ y) z"

"""Any rules in force are set as inference figures, in each format."""

import re
import shutil
import subprocess

import pytest

from checkers.loader import Bound, Printer, Struct
from checkers.queries import Sweep, derive, laws, reduce, reduction_graph, rules, tree, why
from checkers.queries.drawing.figures.legend import Legend
from checkers.queries.drawing.formulas import Token, text_of
from checkers.queries.drawing.latex.document import document
from checkers.queries.drawing.latex.formulas import Tex

TICKS = r"""
.sort term = tick(term) | choice(term, term) | share(term, binder(term))
.sort colour = red
.notation choice(T, U) = "T ⊕ U" left 6
tick_step: beta_step(tick(T), T, 1).
tick_type: linear_typing(tick(T), G, L, K + 1) :- linear_typing(T, G, L, K).
share_step: beta_step(share(T, U), V, 0) :- substitute(U, 0, T, V).
deep: beta_step(share(T, lam(_, U)), V, 9) :- substitute(U, 0, T, V), T = free("deep").
remove head_abs.
"""
SYSTEM_F = """
.sort ty = bound(nat) | all(binder(ty)) | fn(ty, ty)
.sort ex = bound(nat) | fun(ty, binder(ex)) | ap(ex, ex) | tfun(binder(ty, ex)) | tap(ex, ty)
.notation fn(S, T) = "S → T" right 2
.notation all(a. T) = "∀a. T"
.notation fun(S, x. M) = "λx:S. M"
.notation ap(M, N) = "M N"
.notation tfun(a. M) = "Λa. M"
.notation tap(M, T) = "M @ T" 10
.decl red(+ex, -ex)
red(ap(fun(_, M), N), R) :- substitute(M, 0, N, R).
red(tap(tfun(M), T), R) :- substitute(M, 0, T, R).
"""
OWN = r"""
.sort ty = int | fn(ty, ty)
.sort ex = bound(nat) | num(int) | fun(ty, binder(ex)) | ap(ex, ex)
.notation fn(S, T) = "S → T" right
.notation fun(S, x. M) = "λx:S. M"
.notation ap(M, N) = "M N"
.notation num(N) = "N"
.decl of(+list(ty), +ex, -ty)
.notation of(G, M, T) = "G ⊢ M : T"
t_num: of(_, num(_), int).
t_fun: of(Gamma, fun(Sigma, M1), fn(Sigma, Tau)) :- of([Sigma|Gamma], M1, Tau).
t_app: of(G, ap(M, N), T) :- of(G, M, fn(S, T)), of(G, N, S).
.decl sample(-ex)
sample(ap(num(1), num(2))).
law typable: sample(M) => of([], M, T).
.decl says(+string, -ex)
.notation says(S, M) = "S ⇝ M" latex "\underbrace{S} \to M"
says(S, num(1)) :- S != "$%{\\input x}".
n(1). n(2).
odd: total(N) :- n(K), N = sum { J * (K + 1) : n(J) }, not (n(I), I > K), N >= 2.
"""


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rules")
    (folder / "ticks.dl").write_text(TICKS, encoding="utf-8")
    (folder / "own.dl").write_text(OWN, encoding="utf-8")
    return folder


def loaded(kb, path):
    mine = kb.but()
    mine.load_rules(path)
    return mine


@pytest.fixture(scope="module")
def ticks(kb, files):
    return loaded(kb, files / "ticks.dl")


@pytest.fixture(scope="module")
def own(kb, files):
    return loaded(kb, files / "own.dl")


def pieces(result):
    """The formulas and the labels of a picture in text."""
    return set(re.split(r"\s{2,}|\n|─+ ?", result.to_picture("figure")))


def test_the_typing_rules_read_as_in_the_paper(command):
    assert command("rules", "app", "--format", "figure").splitlines()[1:] == [
        "  G₁ ⊢^K₁ T : M →<C> L    G₂ ⊢^K₂ U : M    cost(C, D) = K₃",
        "  ──────────────────────────────────────────────────────── app",
        "            G₁ + G₂ ⊢^(K₁ + K₂ + K₃) T <D> U : L",
    ]
    assert r"G_{1}+G_{2}\vdash^{K_{1}+K_{2}+K_{3}}" in command(
        "rules", "typing.dl", "--format", "latex"
    ).replace(" ", "")
    assert "→<sub><i>h</i></sub><sup><i>K</i></sup>" in command(
        "rules", "head_step", "--format", "html"
    )
    assert command("rules", "whitening.dl", "--format", "figure", "--ascii").isascii()


def test_a_file_or_a_variant_is_one_figure_whether_or_not_it_is_loaded(kb, ticks, files):
    shown = pieces(rules(str(files / "ticks.dl"), kb=kb))
    assert (
        shown
        == pieces(rules(str(files / "ticks.dl"), kb=ticks))
        == pieces(rules(kb=ticks)) | {"Without head_abs."}
    )
    assert shown >= {
        "T, U, V ::= … ∣ tick(T) ∣ T ⊕ U ∣ share(T, x. U)",
        "G ⊢^(K + 1) tick(T) : L",
        "tick_type",
        "share(T, x. U) ↦β^0 U[x := T]",
        "share(T, x. λ<C>y. U) ↦β^9 U[y := T]",  # not x, which is the outer one
    }
    assert "cost(C, C) = 1" in pieces(rules("every_step", kb=kb))
    assert "tick_step" in pieces(rules("beta_step", kb=ticks))


def test_a_users_judgements_are_in_their_notation_and_tests_stand_aside(own):
    assert pieces(rules("of", kb=own)) >= {"Γ, x:σ ⊢ M₁ : τ", "Γ ⊢ λx:σ. M₁ : σ → τ", "t_fun"}
    assert "odd (N = sum{J * (K + 1) ∣ n(J)}, N ≥ 2)" in pieces(rules("odd", kb=own))


def test_a_comparison_is_a_side_condition(kb):
    assert "interaction (C ≠ D)" in pieces(rules("cost", kb=kb))


def test_an_explanation_is_a_tree(kb, own):
    assert why("of([], {(λx:int. 1) 2}, T)", kb=own).to_picture("figure").splitlines()[1:] == [
        "       ─────────────── t_num",
        "       [int] ⊢ 1 : int",
        "  ────────────────────────── t_fun    ──────────── t_num",
        "  [] ⊢ λx:int. 1 : int → int          [] ⊢ 2 : int",
        "  ──────────────────────────────────────────────── t_app",
        "              [] ⊢ (λx:int. 1) 2 : int",
    ]
    assert "beta (y = x[x := y])" in pieces(why("head_step({I @ y}, U, K)", kb=kb))
    assert "not derived" in why("cost(black, black, 1)", kb=kb).to_picture("html")


def test_a_derivation_has_a_users_rule(ticks):
    shown = pieces(derive("x:[A] |-^1 tick(x) : A", kb=ticks))
    assert shown >= {"tick_type", "ax", "x:[A] ⊢^0 x : A", "x:[A] ⊢^1 tick(x) : A"}


def test_a_refuted_law_comes_with_its_counterexample(own):
    shown = pieces(laws("typable", sweep=Sweep(1), kb=own))
    assert shown >= {"∃T. [] ⊢ M : T", "sample(1 2)", "¬(∃T. [] ⊢ 1 2 : T)", "where M = 1 2"}


def test_what_has_no_figure_is_bad_input(command):
    assert "name the rules" in command("rules", "--format", "latex", status=2)
    assert "missing.dl" in command("rules", "missing.dl", "--format", "latex", status=2)
    assert "rules NAME" in command("laws", "--list", "--format", "html", status=2)


def test_drawings_have_a_users_constructors_and_colours(ticks):
    assert "tick(x) ⊕ y" in reduction_graph("tick(x) ⊕ y", kb=ticks).to_picture("dot")
    drawn = re.sub("<[^>]*>", "", tree(r"red(\f. f x)", kb=ticks).to_picture("svg"))
    assert "λ&lt;red&gt;f. f" in drawn
    assert "red" in drawn.splitlines()


def test_a_figure_names_the_variable_of_each_sort_that_is_replaced(kb):
    own = kb.but()
    own.add_rules(SYSTEM_F)
    drawn = rules("red", kb=own).to_picture("figure")
    assert "red((λx:T. M) N, M[x := N])" in drawn
    assert "red((Λa. M) @ T, M[a := T])" in drawn


def test_a_grammar_sets_a_collection_by_its_items(kb):
    own = kb.but()
    own.add_rules(".sort t = a | row(multiset(t))")
    assert r"\mathsf{row}([T_{1}, \ldots , T_{n}])" in rules("t", kb=own).to_picture("latex")


def test_a_wide_proof_names_only_the_closed_types_of_any_sort(kb):
    own = kb.but()
    own.add_rules(SYSTEM_F)
    closed = own.reader.value("∀a. (a → a) → (a → a) → a", "ty")
    loose = closed.fields[0]
    printer = Printer(names=own.names())
    legend = Legend([[closed, loose]] * 2, printer)
    assert legend.shortened(loose) == loose
    assert printer.value(Struct("fn", (legend.shortened(closed), Bound(0))), "ty") == "L₁ → _0"
    assert list(map(text_of, legend.definitions([[closed]]))) == ["L₁ = ∀a. (a → a) → (a → a) → a"]


def test_a_long_formula_is_cut_outside_a_templates_braces():
    words = [Token("name", "x"), Token("apply", " ")] * 3
    group = (Token("latex", r"\underbrace{"), *words, Token("latex", "}"), words[1])
    for line in Tex.suiting().lines(group * 400, 30):
        assert line.count("{") == line.count("}")


def test_figures_compile(kb, ticks, own, tmp_path):
    if not shutil.which("pdflatex") or not shutil.which("kpsewhich"):
        pytest.skip("no pdflatex")
    if subprocess.run(["kpsewhich", "bussproofs.sty"], capture_output=True).returncode:
        pytest.skip("no bussproofs")
    results = [rules(name, kb=kb) for name in ("typing.dl", "whitening.dl", "evaluation.dl")]
    results += [rules(kb=ticks), rules(kb=own), laws("typable", sweep=Sweep(1), kb=own)]
    results += [why('says("\ue000\\\\bad\ue001", M), total(N)', kb=own)]
    results += [reduce("tick(red(I)) <red> (x ⊕ y)", trace=True, kb=ticks)]
    source = document(results)
    assert source.isascii()
    assert r"\mathsf{tick}(" in source
    assert not re.search(r"\\input|\\bad", source)
    (tmp_path / "all.tex").write_text(source)
    options = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
    done = subprocess.run(["pdflatex", *options, "all.tex"], cwd=tmp_path, capture_output=True)
    log = (tmp_path / "all.log").read_text(errors="replace")
    assert done.returncode == 0, log[-2000:]
    assert not re.findall("Overfull.*|Missing character.*", log)

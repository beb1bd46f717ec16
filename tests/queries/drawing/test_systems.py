"""A user's system is set as a paper sets it: its grammar, its judgements and its theorems."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from checkers.loader import InputError
from checkers.queries import Sweep, derive, laws, reduction_graph, rules, why
from checkers.queries.drawing.graphs.layout import text_width
from checkers.queries.drawing.latex.document import document

TESTS = Path(__file__).parents[2]
STLC = TESTS / "released/7a1c882/rules/stlc.dl"
SCOPED = """.scoped
% Types.
.sort ty = int | fn(ty, ty) | shape(list(string), list(ty))
.sort ex = bound(nat) | num(int) | fun(ty, binder(ex)) | ap(ex, ex) | record(list(string), list(ex))
.notation fn(S, T) = "S → T" right 2
.notation shape(Ls, Ts) = "{Ls : Ts, ...}"
.notation record(Ls, Ms) = "{Ls = Ms, ...}"
.notation num(K) = "K"
.notation fun(S, x. M) = "λx:S. M"
.notation ap(M, N) = "M N"
.environment ctx = has(ex, ty)
.notation has(x, T) = "x:T"

% Typing. It is syntax-directed.
.decl of(+ctx, +ex, -ty)
.notation of(G, M, T) = "G ⊢ M : T"
t_var: {G ⊢ X : T} :- {X:T ∈ G}.
t_num: of(_G, num(_), int).
t_fun: {G ⊢ λx:S. M : S → T} :- {G, x:S ⊢ M : T}.
t_ap:  {G ⊢ M N : T} :- {G ⊢ M : S → T}, {G ⊢ N : S}.
t_rec: of(G, record(Ls, Ms), shape(Ls, Ts)) :- each { L in Ls, M in Ms, T in Ts : {G ⊢ M : T} }.

.decl value(+ex)
value(num(_)).
value({λx:_. _}).
.context eval of ex = hole | ap(eval, ex) | ap(value, eval)
.decl red(+ex, -ex)
.notation red(M, N) = "M ⟶ N"
beta: {E⟨(λx:_. M) V⟩ ⟶ E⟨M[x := V]⟩} :- eval(E), value(V).

.decl cost_of(+list(ex), +nat, -nat)
total: cost_of(Ms, K1, K1 + K2) :- each { M in Ms, K in Ks : cost_of([M], 0, K) }, sum_of(Ks, K2).

law progress: {[] ⊢ M : _}, not value(M) => {M ⟶ _}.
law substitution: {G, x:S ⊢ M : T}, {G ⊢ V : S} => {G ⊢ M[x := V] : T}.
"""
INTERNAL = r"bound\(|__|\|[A-Z]|#\w|Shortcuts|proved elsewhere|_entry"


def with_rules(kb, *texts):
    own = kb.but()
    for text in texts:
        own.add_rules(text)
    return own


@pytest.fixture(scope="module")
def scoped(kb):
    return with_rules(kb, SCOPED)


@pytest.fixture(scope="module")
def stlc(kb):
    own = kb.but()
    own.load_rules(STLC)
    return own


def pieces(result):
    """The formulas and the labels of a picture in text."""
    return {each.strip() for each in re.split(r"\s{2,}|\n|─+ ?|│", result.to_picture("figure"))}


def test_the_grammar_has_letters_values_contexts_and_environments(scoped):
    assert pieces(rules(kb=scoped)) >= {
        "S, T ::= int ∣ S → T ∣ {L₁ : T₁, …, Lₙ : Tₙ}",
        "Types",
        "M, N ::= x ∣ K ∣ λx:S. M ∣ M N ∣ {L₁ = M₁, …, Lₙ = Mₙ}",
        "V ::= K ∣ λx:S. M",
        "E ::= ⟨·⟩ ∣ E N ∣ V E",
        "G ::= [] ∣ G, x:T",
    }


def test_scoped_rules_are_set_as_they_were_written(scoped):
    shown = pieces(rules(kb=scoped))
    assert shown >= {"G ⊢ M : T", "Typing.", "X:T ∈ G", "G, x:S ⊢ M : T", "G ⊢ K : int", "t_fun"}
    assert "E⟨(λx:T. M) V⟩ ⟶ E⟨M[x := V]⟩" in shown
    assert not re.search(INTERNAL, "\n".join(shown))


def test_a_guard_goes_without_saying_only_beside_its_grammar(scoped):
    assert not {"value(V)", "eval(E)"} & pieces(rules(kb=scoped))
    assert {"value(V)", "eval(E)"} <= pieces(rules("beta", kb=scoped))
    assert "cost" not in rules("beta", kb=scoped).to_picture("figure")  # as the paper's beta has


def test_a_letter_of_values_stands_for_nothing_else(scoped):
    text = rules(kb=scoped).to_picture("figure")
    assert "(substitution). If G, x:S ⊢ M : T and G ⊢ N : S, then G ⊢ M[x := N] : T." in text
    assert "If [] ⊢ M : T and ¬value(M), then M ⟶ N for some N." in text


def test_each_is_indexed_and_its_letters_stay_apart_from_the_rules(scoped):
    assert pieces(rules("t_rec", "total", kb=scoped)) >= {
        "(G ⊢ Mᵢ : Tᵢ)_(i∈1..n)",
        "G ⊢ {L₁ = M₁, …, Lₙ = Mₙ} : {L₁ : T₁, …, Lₙ : Tₙ}",
        "cost_of([M₁, …, Mₙ], K₁, K₁ + Σᵢ Kᵢ')",
    }


def test_lists_in_one_row_get_their_dots_together(scoped):
    own = with_rules(scoped, ".scoped\nit: red({{_ = Vs}}, {{}}) :- each { V in Vs : value(V) }.")
    assert "{L₁ = V₁, …, Lₙ = Vₙ} ⟶ {}" in pieces(rules("it", kb=own))


def test_binders_of_many_variables_have_dots(kb):
    text = rules(str(TESTS / "kb/lowering/functions.dl"), kb=kb).to_picture("figure")
    assert "λ(x₁:T₁, …, xₙ:Tₙ). M" in text


def test_translated_rules_are_plain_clauses(scoped):
    assert "of([has(S)|G], M, T)" in rules("t_fun", translated=True, kb=scoped).to_text()
    assert "{G, x:S ⊢ M : T}" in rules("t_fun", kb=scoped).to_text()
    assert "eval__plug" in rules("beta", translated=True, kb=scoped).to_picture("figure")


def test_several_names_make_one_document(command, stlc):
    both = rules("red", "safety", "ty", kb=stlc)
    assert both == rules(["red", "safety", "ty"], kb=stlc)
    text = both.to_picture("figure")
    assert text.index("::=") < text.index("r_beta") < text.index("Theorem (safety)")
    assert "t_fun" not in text
    assert [topic.name for topic in both.topics] == ["red", "safety", "ty"]
    assert command("rules", "ax", "abs", "--format", "latex").count(r"\DisplayProof") == 2
    assert "is abz" in command("rules", "ax", "abz", status=2)


def test_rules_on_indices_are_read_with_names(stlc):
    shown = pieces(rules(kb=stlc))
    assert shown >= {"x:T ∈ G", "G ⊢ x : T", "G, x:S ⊢ M : T", "x:T ∈ (G, y:S)", "there (x ≠ y)"}
    assert shown >= {"(λx:T. M) V ⟶ M[x := V]", "plus I J ⟶ I + J", "G ::= [] ∣ G, x:T"}
    assert not re.search(INTERNAL, "\n".join(shown))


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("law it: of(G, M, T) => of([int|G], M, T).", "G, x:int ⊢ unshifted(M) : T"),
        ("it: red(fun(_, ap(M, bound(0))), to(M)).", "⟶ unshifted(M)"),
        ("it: of(G, ap(M, M), T) :- of([int|G], M, T).", "G, x:int ⊢ unshifted(M) : T"),
        ("law it: of(G, M, T), shift(M, 0, 1, N) => of([int|G], N, T).", "G, x:int ⊢ N : T"),
        ("it: red(bound(I), to(bound(I + 1))).", "x_I ⟶ x_(I + 1)"),
        (
            "override there: lookup([_|G], I, T) :- lookup(G, I, T).\n"
            "it: of(G, bound(I), T) :- lookup(G, I, T).",
            "lookup(G, x, T)",
        ),
    ],
)
def test_names_hide_no_fault_of_indices(stlc, text, shown):
    assert shown in rules("it", kb=with_rules(stlc, text)).to_picture("figure")


def test_metavariables_rename_the_rules(stlc):
    said = ".metavariables σ, τ : ty\n.metavariables e : ex\n.metavariables v : value"
    shown = pieces(rules(kb=with_rules(stlc, said, ".metavariables Gamma : list(ty)")))
    assert shown >= {"σ, τ ::= int ∣ ints ∣ σ → τ", "Γ ⊢ λx:σ. e : σ → τ", "e₁ e₂ ⟶ e₁' e₂"}
    assert "hd (cons v₁ v₂) ⟶ v₁" in shown
    assert "v_fun" not in shown


def test_what_is_hidden_is_drawn_only_on_request(stlc):
    own = with_rules(stlc, ".hide lookup, safe, r_hd, safety, result")
    hidden = ("there", "safe(", "r_hd\n", "Theorem", "result")
    assert not any(each in "\n".join(pieces(rules(kb=own))) + "\n" for each in hidden)
    assert "there" in rules("lookup", kb=own).to_picture("figure")
    assert rules(everything=True, kb=own).to_picture("figure").count("Theorem") == 1
    goal = "of([], {λx:int. λy:int. x}, T)"
    assert "there" not in why(goal, kb=own).to_text()
    assert "there" in why(goal, full=True, kb=own).to_text()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (".hide lookupp", "is lookupp; did you mean `?lookup"),
        (".metavariables S : typ", "unknown sort typ"),
        (".metavariables S : of", "unknown sort of"),
        (".metavariables S : ty\n.metavariables S : ex", "S stands for ty already"),
    ],
)
def test_what_names_nothing_is_refused(stlc, text, message):
    with pytest.raises(InputError, match=message):
        with_rules(stlc, text)


def test_explanations_have_the_names_that_a_user_writes(stlc, scoped):
    goal = "red({(λx:int. x) 0}, R), runs_to({hd nil}, _, _, _), multi_sum([1], [2], S)"
    found = why(f"{goal}, not substitute({{nil}}, 0, {{nil}}, {{hd}})", kb=stlc)
    assert "substitute__ex({x}, 0, {0}, {0})" in found.to_text()  # as scripts have recorded it
    assert "runs_to({hd nil}" in found.to_text()
    assert "r_beta (0 = x[x := 0])" in pieces(found)
    twice = why("of([], {λx:int. plus x x}, T)", kb=stlc).to_picture("figure")
    assert twice.count("t_var") == 2
    typed = why("of([], {λx:int. x}, T)", kb=scoped).to_picture("figure")
    assert "x:int ∈ x:int" in typed
    named = why("substitute({λx:int. x}, 0, {0}, _)", kb=scoped)
    shown = [named.to_text(), str(named.to_json()), found.to_picture("latex"), twice, typed]
    assert not re.search(r"__|\\_\\_|proved elsewhere", "".join(shown))


def test_a_shift_names_its_sort_only_where_it_has_to(kb):
    sorts = ".scoped\n.sort ty = bound(nat) | all(binder(ty))\n"
    sorts += ".sort ex = bound(nat) | fun(ty, binder(ex))"
    found = why("shift(ty, fun(bound(0), bound(0)), 0, 1, M)", kb=with_rules(kb, sorts)).to_text()
    assert "shift(ty, fun(bound(0), bound(0)), 0, 1, fun(bound(1), bound(0)))" in found
    assert "─ shift(bound(0), 0, 1, bound(1))" in found


def test_no_picture_speaks_of_shortcuts(kb):
    changed = kb.but()
    changed.load_rules("every_step")
    found = derive("I I", kb=changed)
    assert "Shortcuts off" in found.to_text()
    assert not any("Shortcuts" in found.to_picture(each) for each in ("latex", "html"))
    assert "Shortcuts" not in rules("silent", kb=changed).to_picture("figure")


def test_a_scoped_counterexample_has_its_names(scoped):
    own = with_rules(scoped, ".scoped\nlaw it: {[], x:int ⊢ M : T} => {[] ⊢ λx:int. M M : T}.")
    assert "x:int ⊢ x : int" in pieces(laws("it", sweep=Sweep(1), kb=own))


def test_a_long_grammar_breaks_between_its_cases(kb):
    cases = [f"case{n}(big, big)" for n in range(12)]
    text = rules("big", kb=with_rules(kb, f".sort big = {' | '.join(cases)}")).to_picture("figure")
    assert len(text.splitlines()) > 3
    assert all(f"case{n}(B, B)" in text for n in range(12))


def test_a_box_has_room_for_a_font_that_is_wider_than_times(stlc):
    term = "hd (cons 0 (cons 1 nil))"
    svg = reduction_graph(term, kb=stlc).to_picture("svg")
    widths = re.findall(r'class="ck-node">.*?<rect [^>]*? width="([\d.]+)"', svg)
    assert max(map(float, widths)) > 1.25 * text_width(term)


def test_html_has_the_same_parts(scoped):
    page = rules(kb=scoped).to_picture("html")
    assert (page.count("::="), page.count('"ck-judgement"'), page.count("<b>Theorem")) == (5, 3, 2)


def test_the_document_compiles_and_fits_a_narrow_page(scoped, stlc, tmp_path):
    if not shutil.which("pdflatex") or not shutil.which("kpsewhich"):
        pytest.skip("no pdflatex")
    if subprocess.run(["kpsewhich", "bussproofs.sty"], capture_output=True).returncode:
        pytest.skip("no bussproofs")
    source = document([rules(kb=scoped), rules(kb=stlc), rules(translated=True, kb=scoped)])
    assert source.isascii()
    assert r"\fbox{$G" in source
    (tmp_path / "all.tex").write_text(source.replace("margin=2cm", "textwidth=395pt"))
    options = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
    done = subprocess.run(["pdflatex", *options, "all.tex"], cwd=tmp_path, capture_output=True)
    log = (tmp_path / "all.log").read_text(errors="replace")
    assert done.returncode == 0, log[-2000:]
    assert not re.findall("Overfull.*|Missing character.*", log)

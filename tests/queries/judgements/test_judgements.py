"""`derive` and `typings` on a user's own judgements."""

import io
import json
import random
import shutil
import subprocess
from functools import cache
from pathlib import Path

import pytest

from checkers.kb import KnowledgeBase
from checkers.loader import InputError, Struct
from checkers.queries import Derived, derive, typings, why
from checkers.queries.cli.execution import execute

HERE = Path(__file__).parent
STLCS = {
    "stlc": HERE.parents[2] / "examples/stlc/stlc.dl",
    "on_indices": HERE.parents[1] / "released/7a1c882/rules/stlc.dl",
}


@pytest.fixture(scope="module")
def system():
    with KnowledgeBase(note=lambda _: None) as paper:

        @cache
        def loaded(name):
            kb = paper.but()
            kb.load_rules(STLCS.get(name, HERE / f"{name}.dl"))
            if name == "on_indices":
                kb.add_rules(".judgement of")
            return kb

        yield loaded


def run(kb, *argv):
    out, err = io.StringIO(), io.StringIO()
    return execute(argv, kb, out, err), out.getvalue(), err.getvalue()


def lines(result):
    """Each line of the tree, without its branches."""
    return [" ".join(line.lstrip("│├└─ ").split()) for line in result.to_text().splitlines()[1:]]


@pytest.mark.parametrize("engine", ["clingo", "pydatalog"])
def test_a_loaded_system_is_what_derive_answers_about(system, engine):
    status, out, _ = run(system("stlc"), "derive", "|- hd nil : int", "--json", "--engine", engine)
    answer = json.loads(out)
    root = answer["derivation"]
    assert (status, answer["verdict"], root["rule"]) == (0, "holds", "t_ap")
    assert root["conclusion"] == "|- hd nil : int"
    assert root["columns"] == {"G": "", "M": "hd nil", "T": "int"}
    above = [(each["rule"], each["type"], each["premises"]) for each in root["premises"]]
    assert above == [("t_hd", "ints -> int", []), ("t_nil", "ints", [])]


@pytest.mark.parametrize(
    "text",
    [
        "hd nil",
        "⊢ hd nil",
        "hd nil : int",
        "∅ ⊢ hd nil : _",
        "[] |- hd nil : T",
        "G ⊢ hd nil : T",
        "Γ ⊢ hd nil",
    ],
)
def test_any_part_but_the_subject_may_be_left_out(system, text):
    assert lines(derive(text, kb=system("stlc")))[0] == "t_ap ⊢ hd nil : int"


def test_premises_keep_the_names_that_were_written(system):
    assert lines(
        derive("(λf:int → int. f) (λn:int. (λm:int. m) ((λk:int. k) n))", kb=system("stlc"))
    )[1:] == [
        "t_fun ⊢ λf:int → int. f : (int → int) → int → int",
        "t_var f:int → int ⊢ f : int → int",
        "t_fun ⊢ λn:int. (λm:int. m) ((λk:int. k) n) : int → int",
        "t_ap n:int ⊢ (λm:int. m) ((λk:int. k) n) : int",
        "t_fun n:int ⊢ λm:int. m : int → int",
        "t_var n:int, m:int ⊢ m : int",
        "t_ap n:int ⊢ (λk:int. k) n : int",
        "t_fun n:int ⊢ λk:int. k : int → int",
        "t_var n:int, k:int ⊢ k : int",
        "t_var n:int ⊢ n : int",
    ]


def test_two_sorts_of_variables_and_a_rule_that_drops_one(system):
    assert lines(derive("Λa. λx:a. Λb. λy:b. x", kb=system("system-f"))) == [
        "t_tfun ⊢ Λa. λx:a. Λb. λy:b. x : ∀a. a → (∀b. b → a)",
        "t_fun a ⊢ λx:a. Λb. λy:b. x : a → (∀b. b → a)",
        "t_tfun a, x:a ⊢ Λb. λy:b. x : ∀b. b → a",
        "t_fun a, x:a, b ⊢ λy:b. x : b → a",
        "t_weak a, x:a, b, y:b ⊢ x : a",
        "t_var a, x:a, b ⊢ x : a",
    ]


def test_a_side_condition_is_apart_from_the_premises(system):
    root = derive("(Λa. λx:a. x) [unit]", kb=system("system-f")).to_json()["derivation"]
    assert [each["rule"] for each in root["premises"]] == ["t_tfun"]
    assert root["conditions"] == ["unit -> unit = (a -> a)[a := unit]"]


def test_a_context_that_is_never_shifted_names_its_variables_rightly(system):
    result = derive("a<:top, x:a, b<:a, c<:b ⊢ c ≤ a", kb=system("bounded"))
    assert lines(result) == [
        f"{rule} a<:top, x:a, b<:a, c<:b ⊢ {left} ≤ a"
        for rule, left in [("s_var", "c"), ("s_var", "b"), ("s_refl", "a")]
    ]
    assert derive("a<:top, x:a, b<:a, c<:b ⊢ a ≤ c", kb=system("bounded")).verdict == "fails"


def test_binders_on_both_sides_are_one_variable(system):
    result = derive("⊢ ∀a<:top. top → a ≤ ∀b<:top. b → top", kb=system("bounded"))
    assert lines(result)[1:] == [
        "s_fn a<:top ⊢ top → a ≤ a → top",
        "s_top a<:top ⊢ a ≤ top",
        "s_top a<:top ⊢ a ≤ top",
    ]


def typed_term(rng, sort, variables, depth):
    """A closed term of System F that has a type, whose binders often hide one another."""
    types = [name for name, kind in variables.items() if kind == "ty"]
    terms = [name for name, kind in variables.items() if kind == "ex"]
    if not depth:
        return rng.choice(terms or ["tt"])
    if rng.random() < 0.4:
        name = rng.choice("ab")
        return f"Λ{name}{sort}. {typed_term(rng, sort, variables | {name: 'ty'}, depth - 1)}"
    name, type = rng.choice("xy"), rng.choice(types or ["top" if sort else "unit"])
    return f"λ{name}:{type} → {type}. {typed_term(rng, sort, variables | {name: 'ex'}, depth - 1)}"


@pytest.mark.parametrize(("name", "bound"), [("system-f", ""), ("bounded", "<:top")])
def test_every_line_of_a_derivation_reads_back_as_itself(system, name, bound):
    rng, kb = random.Random(16), system(name)
    for _ in range(2):
        term = f"λx:{'top' if bound else 'unit'}. {typed_term(rng, bound, {'x': 'ex'}, 4)}"
        result = derive(term, kb=kb)
        for line, node in list(zip(lines(result), result.derivation.nodes(), strict=True))[::2]:
            again = typings(line.split(" ", 1)[1], kb=kb).typings
            assert [each.columns for each in again] == [node.claim.columns], line


def test_a_context_of_names_is_written_as_in_a_paper(system):
    kb = system("named")
    assert lines(derive("f:o → i ⊢ λx:o. f x", kb=kb)) == [
        "t_lam f:o → i ⊢ λx:o. f x : o → i",
        "line 17 f:o → i, x:o ⊢ f x : i",
        "t_var f:o → i, x:o ⊢ f : o → i",
        "t_var f:o → i, x:o ⊢ x : o",
    ]
    assert (
        derive("x:o, y:i ⊢ y", kb=kb).asked.columns == derive("[y:i, x:o] ⊢ y", kb=kb).asked.columns
    )


def test_two_contexts_are_named_each_by_its_own_sort(system):
    kb = system("system-f").but()
    kb.add_rules("""
        .sort kind = star
        .decl has(+list(kind), +list(ty), +ex, -ty)
        .notation has(D, G, M, T) = "D; G ⊢ M :: T"
        var:  has(_, [T|_], bound(0), T).
        fun:  has(D, G, fun(S, M), fn(S, T)) :- has(D, [S|G], M, T).
        tfun: has(D, G, tfun(M), all(T)) :- raised(G, H), has([star|D], H, M, T).
    """)
    for text in ("⊢ Λa. λx:a. Λb. x :: T", "Λa. λx:a. Λb. x :: T"):
        assert lines(derive(text, by="has", kb=kb))[-1] == "var a:star, b:star; x:a ⊢ x :: a"


def test_a_derived_environment_and_five_columns(system):
    result = derive("⊢(B, R) (λx. x) (λy. y) : abs", by="of", kb=system("tight"))
    assert result.derivation.claim.columns["B"] == 2
    assert "ax x:[abs] ⊢(0, 0) x : abs" in lines(result)
    assert not [line for line in lines(result) if "pop" in line or "⊎" in line]
    unknown = derive(
        "⊢(B, R) λx. x : [neutral] → abs",
        by="of",
        kb=system("tight").but(size=1),
    )
    assert (unknown.verdict, unknown.to_json()["flag"]) == ("unknown", "--size")


def test_a_judgement_with_no_context_and_several_answers(system):
    kb = system("big-step")
    result = derive("(λx. x ⊕ 2) 1", by="eval", kb=kb)
    assert "first of 2 answers" in result.to_text()
    assert [each.rule for each in result.derivation.premises] == ["e_la", "e_num", "e_left"]
    listed = typings("(λx. x ⊕ 2) 1", by="eval", kb=kb).to_json()
    assert ([each["columns"]["V"] for each in listed["typings"]], listed["complete"]) == (
        ["1", "2"],
        True,
    )


def test_a_bound_gives_unknown_and_never_fails(system):
    kb = system("big-step")
    assert derive("spin 1 ⇓ 1", by="eval", kb=kb).to_json()["bound"] == "fuel"
    assert derive("spin 1 ⇓ 1", by="eval", kb=kb).verdict == "unknown"
    assert derive("1 1 ⇓ 1", by="eval", kb=kb).verdict == "fails"
    assert derive("spin ⊕ 1 ⇓ 1", by="eval", kb=kb).verdict == "holds"
    assert not typings("spin ⊕ 1", by="eval", kb=kb).complete


def test_a_part_that_must_be_given_is_guessed_within_the_size(system):
    kb = system("bounded").but(size=2)
    above = typings("top → top", by="sub", kb=kb)
    assert not above.complete
    assert {each["columns"]["T"] for each in above.to_json()["typings"]} >= {"top", "top -> top"}
    assert derive("⊢ top ≤ S → T", kb=kb).verdict == "unknown"


def test_a_failure_is_followed_to_the_variable_at_fault(system):
    binders = "".join(f"λv{number}:int. " for number in range(8))
    result = derive(f"{binders}hd v7", kb=system("stlc"))
    assert (result.verdict, result.derivation) == ("fails", None)
    assert [line for line in lines(result) if line.endswith("v7:int ⊢ v7 : ints")]
    assert result.to_json()["failed"]["rules"][0]["rule"] == "t_fun"


def test_typings_of_a_closed_and_of_an_open_term(system):
    kb = system("stlc")
    for text, env, type in [("λx:int. x", "", "int -> int"), ("l:ints ⊢ hd l", "l:ints", "int")]:
        listed = typings(text, kb=kb).to_json()
        assert [(each["env"], each["type"]) for each in listed["typings"]] == [(env, type)]
        assert listed["complete"]
    assert typings("hd 0", kb=kb).to_json() == {"typings": [], "complete": True}


def test_values_from_python(system):
    kb = system("stlc")
    result = derive(kb.reader.value("tl nil", "ex"), kb=kb)
    assert result.derivation.claim.columns["T"] == Struct("ints")
    with pytest.raises(InputError, match="wrong sort"):
        typings(Struct("int"), kb=kb)


def test_derive_and_why_give_the_same_proof(system):
    kb = system("stlc")
    (explained,) = why("{[] ⊢ tl (tl nil) : T}", kb=kb).proofs
    derived = derive("tl (tl nil)", kb=kb).derivation
    assert type(explained) is type(derived)
    assert [each.rule for each in explained.nodes()][:3] == [each.rule for each in derived.nodes()][
        :3
    ]
    assert derived.premises[1].premises[0].rule == "t_tl"  # in full, where `why` could point above


def test_why_counts_each_sort_s_binders_apart(system):
    text = why("{[] ⊢ Λa. λx:a. Λb. λy:a. x : T}", kb=system("system-f")).to_text()
    assert "⊢ λy:a. x : a → a" in text


def test_full_shows_what_a_side_condition_rests_on(system):
    result = derive("λx:int. λy:int. x", full=True, kb=system("on_indices"))
    rules = [each.rule for each in result.derivation.nodes() if each.rule]
    assert rules == ["t_fun", "t_fun", "t_var", "there", "here"]


def test_another_notation_needs_no_flag(system):
    assert derive("hd (cons 0 nil) ⟶ R", kb=system("stlc")).derivation.rule == "r_hd"


def test_the_papers_judgements_are_still_there(system):
    kb = system("stlc")
    assert isinstance(derive("x:[A] |- x : A", by="typing", kb=kb), Derived)
    assert derive("I @ x", by="head_step", kb=kb).derivation.claim.columns["K"] == 1


@pytest.mark.parametrize(
    ("name", "argv", "message"),
    [
        ("stlc", ["⊢ hd y : int"], "<judgement>:1:6: y is not bound"),
        ("stlc", ["hd y"], "<judgement>:1:4: y is not bound"),
        ("stlc", ["hd nil : intt"], "<judgement>:1:10: expected"),
        ("stlc", ["x:int, y:foo ⊢ x : int"], "<judgement>:1:10: expected"),
        ("on_indices", ["x:int, x:int ⊢ x : int"], "1:8: x has a meaning already"),
        ("on_indices", ["x:int, y ⊢ x : int"], "expected an entry for y"),
        ("stlc", [r"\x. x x"], "for the paper's calculus, add --by typing"),
        ("stlc", ["hd nil ⟶ R", "--by", "of"], "in the notation of red"),
        ("stlc", ["nil", "--by", "value"], "stlc.dl:"),
        ("stlc", ["nil", "--by", "off"], "did you mean of?"),
        ("stlc", ["nil", "--trace"], "--trace"),
        ("big-step", ["1 ⊕ 2 ⇓ 2"], "add --by eval, or declare `.judgement eval`"),
        ("bounded", ["a<:b, b<:top ⊢ a ≤ top"], "<judgement>:1:4: b is not bound"),
    ],
)
def test_bad_input_is_refused_with_its_place(system, name, argv, message):
    status, out, err = run(system(name), "derive", *argv)
    assert (status, out) == (2, "") and message in err


def test_a_constructor_may_have_the_name_of_a_predicate_of_the_library(system):
    kb = system("stlc").but()
    kb.add_rules('.sort entry = uses(ex, ty)\n.notation uses(M, T) = "M uses T"')
    status, _, err = run(kb, "derive", "hd nil : intt")
    assert status == 2 and "<judgement>:1:10: expected" in err


def test_an_unfit_judgement_is_refused_where_it_is_declared(system):
    kb = system("big-step").but()
    kb.add_rules("\n.judgement value")
    for question in (derive, typings):
        with pytest.raises(InputError, match="<rules>:2:1: value is no judgement"):
            question("1", kb=kb)
    assert run(system("stlc"), "typings", "nil", "--principal", "--by", "of")[0] == 2


def test_every_format_shows_the_named_context(system, tmp_path):
    kb = system("system-f")
    result = derive("(Λa. λx:a. x) [unit]", kb=kb)
    assert "a, x:a ⊢ x : a" in result.to_picture("figure")
    assert "a, x:a |- x : a" in result.to_text(ascii=True)
    assert (
        "t_tfun" in result.to_picture("html") and "t_var" in result._repr_mimebundle_()["text/html"]
    )
    listed = typings("Λa. λx:a. x", kb=kb)
    assert "text/html" in listed._repr_mimebundle_() and "∀a. a → a" in listed.to_picture("figure")
    assert "fails" in derive("tt tt", kb=kb).to_picture("html")
    latex = result.to_picture("latex")
    assert r"a, x{:}a" in latex
    if shutil.which("pdflatex"):
        (tmp_path / "proof.tex").write_text(latex)
        command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "proof.tex"]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)

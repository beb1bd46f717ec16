"""compare on a user's system: the contexts, what is observed, and that the evidence replays."""

import json

import pytest

from checkers import queries
from checkers.kb import KnowledgeBase
from checkers.loader import InputError
from checkers.queries.paper.compare import climbing
from checkers.queries.questions.compare.own import search

CHOICE = """
.sort e = a | b | loop | grow | wrap(e) | tick(e) | or(e, e)
.decl red(+e, -e, -nat)
.reduction red
red(tick(M), M, 1).
red(or(M, _), M, 0).
red(or(_, M), M, 0).
red(loop, loop, 0).
red(grow, wrap(grow), 0).
red(wrap(M), wrap(N), K) :- red(M, N, K).
"""
CHECKING = """
.sort kind = plain | timed
.decl has(+e, +kind)
.notation has(M, K) = "M : K"
.judgement has
has(a, plain). has(b, plain).
has(tick(M), timed) :- has(M, plain).
"""
BARE = """
.sort e = bound(nat) | unit | tick(e) | let(e, binder(e))
.decl red(+e, -e, -nat)
.reduction red
red(tick(M), M, 1).
red(let(V, M), R, 0) :- substitute(M, 0, V, R).
"""
MACHINE = """
.sort e = zero | tick(e)
.sort state = run(e, nat)
.decl red(+state, -state, -nat)
.reduction red
red(run(tick(M), N), run(M, N), N).
"""
ETA = (r"\*f:nat -> nat. f", r"\*f:nat -> nat. \*x:nat. f .* x")


@pytest.fixture(autouse=True)
def little_work(monkeypatch):
    monkeypatch.setattr(search, "WORK", 150_000)
    monkeypatch.setattr(search, "_RETRIES", 5_000)


@pytest.fixture(scope="module")
def pcf(given):
    return given("tests/queries/runs/pcf.dl")


@pytest.fixture(scope="module")
def choice(given):
    return given(CHOICE)


def verdicts(result):
    return {name: each.verdict for name, each in result.preorders.items()}


def replayed(kb, result, measure="cost"):
    """The preorders that fail, once each printed context has been filled as text and reduced."""
    data = result.to_json()
    failing = {name: it for name, it in data["preorders"].items() if it["verdict"] == "fails"}
    for each in failing.values():
        for side in ("left", "right"):
            text = each["context"].replace("[]", f"({data[side]})")
            run = queries.reduce(text, by=data["by"], kb=kb)
            assert getattr(run, measure) == each[f"{side}_cost"]
            assert (run.status == "diverges") == (each[f"{side}_cost"] is None)
            assert each[f"{side}_run"]["status"] == run.status
            if data["judgement"]:
                typed = f"|- {text} : {data['at'] or 'T'}"
                assert queries.derive(typed, kb=kb).verdict == "holds"
    return set(failing)


def test_eta_expansion_is_refuted_in_typed_contexts_and_eta_reduction_is_not(pcf):
    kb = pcf.but(size=4)
    assert replayed(pcf, queries.compare(*ETA, at="nat", kb=kb)) == {"imp", "int"}
    assert replayed(pcf, queries.compare(*ETA[::-1], at="nat", kb=kb)) == {"int"}


def test_terms_that_improve_each_other_are_not_separated(pcf):
    long, short = r"\*x:nat. succ^* (pred^* (succ^* x))", r"\*x:nat. succ^* x"
    found = queries.compare(long, short, at="nat", kb=pcf.but(size=3)).to_json()["preorders"]
    assert {(it["verdict"], it["contexts_tried"], it["size"]) for it in found.values()} == {
        ("unknown", 172, 3)
    }


def test_the_generated_contexts_are_those_that_filtering_finds(given):
    """A `settled` clause changes no answer here, and keeps the rules from generating."""
    tried = [
        queries.compare("f", r"\x:int. f x", kb=given("examples/stlc/stlc.dl", *more, size=3)).tried
        for more in ((), ("settled of(_, nil, _).",))
    ]
    assert tried[0] == tried[1] == 18


def test_different_numbers_are_separated_by_divergence(pcf):
    result = queries.compare("0^*", "1^*", at="nat", kb=pcf.but(size=3))
    assert replayed(pcf, result) == {"imp", "int", "ctx"} and result["ctx"].right_cost is None


def test_binders_capture_and_steps_can_be_the_cost(stlc):
    result = queries.compare("f", r"\x:int. f x", at="int", steps=True, kb=stlc.but(size=5))
    assert replayed(stlc, result, "steps") == {"imp", "int"}
    assert "  (λf:int → int. ⟨·⟩ 0) (plus 0)" in str(result).splitlines()


def test_results_errors_and_free_steps_refute_nothing(stlc):
    result = queries.compare("plus 0 1", "hd nil", kb=stlc.but(size=1))
    assert set(verdicts(result).values()) == {"unknown"}
    assert result.to_json()["results_differ"] == {"context": "[]", "left": "1", "right": "error"}


def test_equal_terms_hold(stlc):
    result = queries.compare(r"\x:int. x", r"\y:int. y", kb=stlc)
    assert set(verdicts(result).values()) == {"holds"}


@pytest.mark.parametrize(
    ("left", "right", "failing"),
    [
        ("a", "or(a, tick(a))", set()),
        ("or(a, tick(a))", "a", {"int"}),
        ("or(a, tick(a))", "tick(a)", {"int", "imp"}),
        ("a", "or(loop, a)", set()),
        ("a", "or(loop, loop)", {"int", "imp", "ctx"}),
        ("or(grow, a)", "tick(a)", {"int", "imp"}),
        ("loop", "a", set()),
        ("a", "grow", set()),  # it is cut, and so not known to diverge
        ("a", "or(grow, tick(a))", set()),
    ],
)
def test_each_run_on_the_left_needs_some_run_on_the_right(choice, left, right, failing):
    found = verdicts(queries.compare(left, right, context="[]", kb=choice.but(fuel=18)))
    assert found == {name: "fails" if name in failing else "unknown" for name in found}


def test_steps_that_the_rules_leave_unknown_refute_nothing(given):
    kb = given(CHOICE, "unknown red(tick(b), _, _) by gap.", size=0)
    result = queries.compare("a", "tick(b)", kb=kb)
    assert set(verdicts(result).values()) == {"unknown"} and result.cut == 1


def test_a_long_run_gets_more_fuel(choice):
    result = queries.compare("a", "tick(" * 40 + "a" + ")" * 40, context="[]", kb=choice)
    assert (result["imp"].left_cost, result["imp"].right_cost) == (0, 40)


def test_the_hole_may_be_inside_a_configuration(given):
    result = queries.compare("zero", "tick(zero)", kb=given(MACHINE, size=1))
    assert result.to_json()["preorders"]["imp"]["context"] == "run([], 1)"


def test_scoped_rules_capture_variables_of_both_sorts(given):
    kb = given("tests/kb/scoping/f_sub.dl", size=2)
    left, right = r"\y:a. x", r"(\z:top. \y:a. x) x"
    assert queries.compare(left, right, kb=kb).tried > 0
    context = r"(/\a<:top. \x:top. []) @ top (\w:top. w)"
    result = queries.compare(left, right, context=context, steps=True, kb=kb)
    assert replayed(kb, result, "steps") == {"imp", "int"}


def test_a_name_is_captured_under_binders_of_many_variables(given):
    kb = given("tests/kb/lowering/functions.dl")
    context = r"(\(f:(int, int) -> int, z:int). [](z, zero))(\(a:int, b:int). a, zero)"
    result = queries.compare("f", r"\(x:int, y:int). f(y, x)", context=context, steps=True, kb=kb)
    assert replayed(kb, result, "steps") == {"imp", "int"}


def test_a_judgement_that_checks_is_given_small_types(given):
    result = queries.compare("a", "b", kb=given(CHOICE, CHECKING, size=1))
    assert result.tried == 2  # ⟨·⟩ and tick(⟨·⟩)


def test_a_sort_with_no_notation_has_names_and_a_hole(given):
    kb = given(BARE, size=2)
    result = queries.compare("x", "tick(x)", kb=kb)
    assert replayed(kb, result) == {"imp", "int"} and "x. []" in str(result.to_json())


def test_any_relation_on_the_papers_terms(kb):
    result = queries.compare("x", r"\y. x y", by="head_step", kb=kb.but(size=3))
    assert replayed(kb, result) == {"imp", "int"}


def test_both_engines_agree():
    found = []
    for engine in ("clingo", "pydatalog"):
        with KnowledgeBase(engine=engine, size=1) as kb:
            kb.add_rules(CHOICE)
            found.append(queries.compare("a", "tick(a)", kb=kb.but(fuel=6)).to_json())
    assert found[0] == found[1]


def test_the_default_bound_is_on_work_and_repeats(stlc):
    first, second = (queries.compare("0", "1", kb=stlc) for _ in range(2))
    assert first.tried == second.tried > 20


def test_a_refutation_is_printed_before_the_search_ends(choice, run, monkeypatch):
    whole = run(choice, "compare", "tick(a)", "a", "--size", 1)[1]
    assert whole == f"{queries.compare('tick(a)', 'a', kb=choice.but(size=1))}\n"
    level = search._Search.level

    def interrupted(self, *args):
        if self.result.trials:
            raise KeyboardInterrupt
        return level(self, *args)

    monkeypatch.setattr(search._Search, "level", interrupted)
    status, out, _ = run(choice, "compare", "tick(a)", "a")
    assert status == 130 and out.startswith(whole[: whole.index("imp and ctx")])


def test_formats(choice, run):
    asked = ("compare", "a", "tick(a)", "--in", "wrap(⟨·⟩)")
    data = json.loads(run(choice, *asked, "--json")[1])
    assert [step["term"] for step in data["in_context"]["right_run"]["trace"]] == ["wrap(a)"]
    assert r"\langle" in run(choice, *asked, "--format", "latex")[1]
    assert "The right run" in run(choice, *asked, "--format", "html")[1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"context": "hd nil"}, "needs a hole"),
        ({"context": "[] []"}, "this is a second"),
        ({"context": "hd []"}, "has to bind x"),
        ({"context": r"\x:int. hd []"}, "does not derive a type for the left term"),
        ({"context": r"\x:int. []", "at": "int"}, "does not derive that type"),
        ({"context": r"\x:int. y []"}, "y is not bound"),
        ({"by": "value"}, "a reduction is declared as"),
    ],
)
def test_bad_input(stlc, options, message):
    with pytest.raises(InputError, match=message):
        queries.compare("x", "0", kb=stlc, **options)


def test_a_free_name_that_looks_like_a_slip(given):
    kb = given("examples/stlc/stlc.dl", size=0)
    with pytest.raises(InputError, match="One is not bound"):
        queries.compare("One", "0", kb=kb)
    queries.compare("nill", "nil", kb=kb)
    assert "nill is read as a free variable" in kb.notes[0]


def test_a_type_needs_a_judgement(kb, choice):
    with pytest.raises(InputError, match="--at needs a judgement"):
        queries.compare("a", "b", at="a", kb=choice)
    with pytest.raises(InputError, match=r"--at needs a \.reduction"):
        queries.compare("x", "y", at="A", kb=kb)


def test_a_variants_bounds_stay_low_where_they_would_cost_too_much(given, monkeypatch):
    asked, sizes = climbing.Climb._asked, []

    def recorded(self, goal, names, bounds):
        sizes.append(bounds["size"])
        return asked(self, goal, names, bounds)

    monkeypatch.setattr(climbing.Climb, "_asked", recorded)
    monkeypatch.setattr(climbing, "_WORK", 500_000)
    kb = given()
    kb.load_rules("call_by_value")
    result = queries.compare("I", "I @ I", kb=kb)
    assert result["imp"].verdict == "fails" and "size" in result["rel"].cut_by
    assert sizes == [3, 4]

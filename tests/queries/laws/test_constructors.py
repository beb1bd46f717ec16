"""What follows from a `.sort` line alone."""

from random import Random

import pytest

from checkers.kb.generation.values import Values
from checkers.kb.program.derived.grammar import Grammar, Range
from checkers.loader import InputError, Printer
from checkers.loader.datalog.syntax import Shape
from checkers.queries import laws, reduce, rules, tree
from checkers.queries.paper import changes
from checkers.queries.runs.changes import Observer
from checkers.queries.sweep import Sweep

WIDE = """
.sort ty = int | fn(ty, ty)
.sort branch = alt(string, binder(term))
.sort term = k | not(term) | share(term, binder(term)) | case(term, list(branch)) | ann(term, ty)
           | mark(colour, binder(binder(term)))
.sort colour = red
"""


@pytest.fixture(scope="module")
def wide(paper):
    kb = paper.but()
    kb.note = lambda _: None
    kb.add_rules(WIDE)
    return kb


@pytest.mark.parametrize(
    ("body", "result"),
    [
        ("share(bound(0), bound(1))", "share(bound(5), bound(6))"),
        ("share(bound(1), bound(0))", "share(bound(0), bound(0))"),
        ("mark(red, app(red, bound(2), bound(3)))", "mark(red, app(red, bound(7), bound(2)))"),
        (
            'case(k, [alt("a", bound(1)), alt("b", bound(0))])',
            'case(k, [alt("a", bound(6)), alt("b", bound(0))])',
        ),
        ("ann(not(bound(0)), fn(int, int))", "ann(not(bound(5)), fn(int, int))"),
    ],
)
def test_substitution_goes_under_binders_lists_and_other_sorts(wide, body, result):
    answers = wide.ask(f"substitute({body}, 0, bound(5), V), W = {result}")
    assert [found == wanted for found, wanted in answers.rows] == [True]


def test_painting_filling_and_stepping(wide):
    assert wide.ask("paint(red, mark(white, not({I})), mark(red, not({red(I)})))")
    assert wide.ask('fill(share(k, hole(["x"])), {x y}, share(k, app(black, bound(0), {y})))')
    assert len(wide.ask('step(case({I x}, [alt("a", {I @ y})]), _U, K)')) == 2


def test_the_enumerator_the_sizes_and_the_sampler_agree(wide):
    listed = {term for (term,) in wide.ask("checkers_term(2, T), term_size(T, 2)").rows}
    assert len(listed) == len(wide.ask("checkers_term(2, T)")) > 500
    terms, random = Values(Grammar(wide.program), Range(Shape("term"))), Random(0)
    assert set(map(terms.size, listed)) == {2}
    drawn = {terms.draw(2, random) for _ in range(300)} - {None}
    assert len(drawn) > 50
    assert drawn <= listed


def test_random_terms_print_and_parse_back_and_shrink(wide):
    terms = Values(Grammar(wide.program), Range(Shape("term"))).like([wide.reader.term("x")])
    random = Random(1)
    for term in filter(None, (terms.draw(7, random) for _ in range(12))):
        assert terms.smaller(term)
        for each in (term, *terms.smaller(term)[::4]):
            assert wide.reader.term(Printer(names=wide.names()).term(each)) == each
            assert each is term or terms.size(each) < 7


def test_derived_clauses_are_shown_overridden_and_written_out(under):
    kb = under("ticks")
    assert "subst_tick: substitute(tick(T), N, U, tick(V))" in rules("substitute", kb=kb).to_text()
    assert kb.ask("step({tick(I x)}, {tick(x)}, 0)")
    kb.add_rules("remove step_tick.\nextend term_size(tick(T), N) :- term_size(T, N).")
    kb.note = lambda _: None
    kb.add_rules(".sort term = k")  # everything is derived again
    assert not kb.ask("step({tick(I x)}, {tick(x)}, _)")
    assert kb.ask("term_size({tick(I)}, N)").rows == ((1,),)


def test_extend_says_what_it_cannot_do(under):
    with pytest.raises(InputError, match="no term_sise to extend; did you mean term_size"):
        under(text="extend term_sise({x}, 1).")
    with pytest.raises(InputError, match="write `extend` before the clause"):
        under(text="rigid(lam(_, _)).")


def test_a_free_tick_is_refuted_by_enumeration_and_at_random(under):
    kb = under(
        "ticks",
        text="override tick_type: linear_typing(tick(T), G, L, K) :- linear_typing(T, G, L, K).",
    )
    for options in ({"size": 2}, {"size": 1, "random": 40}):
        (law,) = laws("soundness", sweep=Sweep(1), kb=kb, **options).to_json()["laws"]
        assert law["counterexample"]["T"] == "tick(x)"


def test_diff_meets_a_new_constructor(paper, under):
    observer, tick = Observer(paper, kb := under("ticks"), 1), kb.reader.term("tick(x)")
    *_, hnf = changes.reductions(observer)
    (gained,) = (change for change in changes.typings(observer) if change.gained)
    assert hnf.relation == "hnf" and hnf.term == gained.term == tick


def test_several_results(under):
    kb = under("choice")
    endless = reduce("x ⊕ Omega", kb=kb).to_json()
    assert ([r["result"] for r in endless["results"]], endless["other_runs"]) == (
        ["x"],
        ["circles"],
    )
    assert kb.ask("hnf({x ⊕ Omega}, H, K)").complete
    assert "results" not in reduce("x ⊕ I x", kb=kb).to_json()
    trees = tree("z (x ⊕ y) ⊕ z y", kb=kb).to_json()["results"]
    assert [each["arguments"][0]["head"] for each in trees] == ["y", "x"]

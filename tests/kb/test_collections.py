"""A multiset or a set has one form, however it was made. So has a value that holds one."""

from itertools import permutations

import pytest

from checkers.loader import BLACK, Arrow, Atom, InputError, Struct
from checkers.queries import why, why_not

BAGS = """
.sort item = a | b | c | box(multiset(item)) | keys(set(item))
.decl same(+multiset(item), -multiset(item))
same(M, M).
.decl once(+set(item), -set(item))
once(S, S).
.decl two(+multiset(item), -item, -item)
two([A, B], A, B).
.decl least(+multiset(item), -item, -multiset(item))
least([A|M], A, M).
.decl more(+item, +multiset(item), -multiset(item))
more(A, M, [A|M]).
.decl is_more(+multiset(item), +item, +multiset(item))
is_more([A|M], A, M).
.decl wrapped(+list(item), -item)
wrapped(Xs, box(Xs)).
.decl nested(+item, -item, -item)
nested(box([box([X, a]), Y]), X, Y).
loose([c, a, b]).
"""
A, B, C = map(Struct, "abc")


@pytest.fixture
def bags(given):
    return given(BAGS)


def test_a_multi_type_or_an_environment_that_a_rule_builds(given, truth):
    kb = given(
        """.decl both(+multi, +multi, -env)
        both(M, N, [binding({y}, M), binding({x}, N), binding({y}, N)]).
        loose(arrow([L, M], black, L)) :- linear_type(3, L), linear_type(2, M).""",
        file="built-multi",
    )
    assert kb.ask("fn({B}, {A}, L), typing({x}, {x:[[A, B] -> B]}, L, 0)")
    assert kb.ask("both({[B]}, {[A]}, {x:[A], y:[A, B]})")
    assert kb.ask("both({[B]}, [], G), typing({y}, G, {B}, 0)")
    assert kb.ask("loose({[[] -> A, [A] -> A] -> [A] -> A})")
    unsorted = "[binding({y}, [{A}]), binding({x}, [{[A] -> A}])]"
    assert truth(kb, f"G = {unsorted}, typing({{x y}}, G, {{A}}, 0)") == "yes"
    assert (
        truth(kb, 'L = atom("B"), append([L], [atom("A")], M), multi_sum(M, [], {[A, B]})') == "yes"
    )


def test_matching_and_building(bags):
    for goal, rows in {
        "two([b, a], X, Y)": [(A, B), (B, A)],
        "two([a, a], X, Y)": [(A, A)],
        "two([a, b, c], X, Y)": [],
        "least([c, b, a], X, M)": [(A, (B, C))],
        "more(b, [c, a, b], M)": [((A, B, B, C),)],
        "is_more([a, b], b, [a])": [()],
        "more(b, [a], [X, a])": [(B,)],
        "X = c, once([X, a, X], S)": [(C, (A, C))],
        "nested(box([c, box([a, b])]), X, Y)": [(B, C)],
        "X = b, not same([a, b], [X, a])": [],
        "N = count { box([X, Y]) : two([a, b], X, Y) }": [(1,)],
        "X = b, keys([X, a]) = keys([a, X, a])": [(B,)],
    }.items():
        answers = bags.ask(goal)
        assert (list(answers.rows), answers.complete) == (rows, True), goal


def test_a_list_becomes_a_multiset_where_it_is_used_as_one(bags):
    for goal in (
        "wrapped([b, a], box([a, b]))",
        "loose(_L), same(_L, [a, b, c])",
        "same([a, b, c], M), loose(M)",
        "loose(_L), same([a, b, c], _L)",
        "append([c], [b, a], _L), least(_L, a, _)",
        "same([a, b], M), append([b], [a], L), L = M",
    ):
        assert bags.ask(goal), goal
    assert bags.ask("loose(L), same(L, _)").rows == (((A, B, C),),)
    assert bags.ask("append([b], [a], L), same(L, M)").rows == (((B, A), (A, B)),)
    bags.add_rules("loose([b, a, c]). both(M) :- loose(M), same(M, _).")
    assert bags.ask("both([a, b, c]), 1 = count { M : loose(M), same(M, _) }")


def test_kinds_of_collection_do_not_mix(bags):
    for goal in ("typing({x}, G, {A}, 0), multi_sum(G, G, _)", "once([a], S), multi_sum(S, S, _)"):
        with pytest.raises(InputError, match="wrong sort"):
            bags.ask(goal)


def test_plain_datalog_may_have_an_arrow_of_its_own(given):
    kb = given("sig(arrow([int, bool], pure, int)).")
    assert kb.ask("sig(arrow([A, B], _, _))").rows == ((Struct("int"), Struct("bool")),)


def test_from_python_and_from_a_file(bags, tmp_path):
    for order in permutations((A, B, C)):
        assert bags.ask("least(M, a, _)", M=order)
        assert not bags.ask("not least(M, a, _)", M=order)
    unsorted = Struct("box", ((B, A),))
    assert not bags.ask("X != box([a, b])", X=unsorted)
    assert why("same([X], [box([a, b])])", X=unsorted, kb=bags).verdict == "holds"
    assert bags.ask("multi_sum(M, N, [0, 1, 2])", M=(2, 1), N=(0,))
    arrow = Arrow((Atom("B"), Atom("A")), BLACK, Atom("B"))
    assert bags.ask("typing({x}, {x:[[A, B] -> B]}, L, 0)", L=arrow)
    bags.add_rules(".decl kept(multiset(item))\n.decl read(set(item))")
    bags.add_facts("kept", [((B, A),), ((A, B),)])
    (tmp_path / "read.tsv").write_text("[c, a, c]\n")
    bags.load_facts(tmp_path / "read.tsv")
    assert bags.ask("kept(M), read(S)").rows == (((A, B), (A, C)),)


def test_sums_and_unions_in_three_modes(bags):
    assert bags.ask("same([b, a], M), multi_sum(M, M, S)").rows[0][1] == (A, A, B, B)
    assert len(bags.ask("same([a, a, b], S), multi_sum(M, N, S)")) == 6
    assert bags.ask("multi_sum([2, 1], [1], [1, 2, 1])")
    assert bags.ask("set_union([b, a], [c, a], S)").rows == (((A, B, C),),)
    assert len(bags.ask("once([a, b], S), set_union(X, Y, S)")) == 9
    assert not bags.ask("set_union([a], [b], [a])")
    bags.load_rules("idempotent")  # it changes the paper's multi types, and no other multiset
    assert bags.ask("same([a], M), multi_sum(M, M, [a, a])")


def test_a_derivation_that_inserts_is_checked_as_it_was_built(bags):
    bags.add_rules(""".decl bag(+list(item), -multiset(item))
        bag([], []).
        bag([X|Xs], [X|M]) :- bag(Xs, M).""")
    assert len(bags.ask("D proves bag([c, a, b], M), D proves bag(_, M)")) == 1


def test_explanations_show_the_rules_as_written(paper):
    kb = paper.but()
    kb.add_rules(BAGS)
    assert "form" not in why("two([b, a], b, Y), more(Y, [b], _)", kb=kb).to_text()
    assert "more(b, [a], [a, b])" in why_not("more(b, [a], [a, a])", kb=kb).to_text()


def test_a_constructor_named_set_stays_one(given):
    kb = given(".sort cmd = set(nat)\n.decl arg(+cmd, -nat)\narg(set(N), N).")
    assert kb.ask("arg(set(3), 3)")
    with pytest.raises(InputError, match="wrong sort"):
        kb.ask("arg([3], _)")
    assert given(".sort ns = set(nat)\n.decl p(ns)\np([2, 1, 2]).").ask("p([1, 2])")


def test_a_file_may_repeat_the_papers_multi_as_a_list(given):
    kb = given(".sort multi = list(linear)\n.decl p(+multi, -nat)\np(M, N) :- multi_size(M, N).")
    assert kb.ask("p({[A, B]}, 2), multi_sum({[B]}, {[A]}, {[A, B]})")

"""Constants with δ-rules, labelled nodes, numbered colours, and rules with a case taken out."""

import pytest

from checkers.loader import InputError
from checkers.queries import tree
from checkers.queries.paper.given import as_term

CONSTANTS = """
.sort term = num(nat) | succ | konst | tuple(list(term)) | leak(binder(term))
beta_step(app(_, succ, num(N)), num(N + 1), 0).
beta_step(app(_, app(_, konst, T), _), T, 0).
beta_step(leak(T), T, 0).
extend rigid(num(_)). extend rigid(succ). extend rigid(konst). extend rigid(tuple(_)).
extend tree_label(tuple(Ts), "t", Ts).
"""
BY_VALUE = """
override beta: beta_step(app(D, lam(C, T), U), V, K) :-
    not U = app(_, _, _), cost(C, D, K), substitute(T, 0, U, V).
"""


def under(paper, rules):
    kb = paper.but()
    kb.note = lambda _: None
    kb.add_rules(rules)
    return kb


@pytest.fixture(scope="module")
def constants(paper):
    return under(paper, CONSTANTS)


def truth(kb, goal):
    answers = kb.ask(goal)
    return "yes" if answers else "no" if answers.complete else "unknown"


def leftmost_steps(kb, term):
    answers = kb.ask(f"leftmost_step({{{term}}}, U, _)")
    assert answers.complete
    return [step for (step,) in answers.rows]


@pytest.mark.parametrize(
    ("term", "result"),
    [
        ("konst x (I @ y)", "x"),
        ("succ (I num(0))", "succ num(0)"),
        ("x (succ num(0)) (I y)", "x num(1) (I y)"),
        ("x num(1) (I y)", "x num(1) y"),
        ("tuple([succ num(0), I y])", "tuple([num(1), I y])"),
    ],
)
def test_a_users_redex_takes_its_turn(constants, term, result):
    assert leftmost_steps(constants, term) == [as_term(constants, result)]


def test_leftmost_reduction_looks_inside_a_redex_that_is_refused(paper):
    kb = under(paper, BY_VALUE)
    assert leftmost_steps(kb, "I (I y)") == [as_term(kb, "I y")]
    assert leftmost_steps(kb, r"(\x. I x) (y (I y))") == [as_term(kb, r"(\x. x) (y (I y))")]


def test_a_root_step_may_call_leftmost_step(paper):
    rule = "beta_step(app(C, {f}, T), app(C, {g}, U), K) :- leftmost_step(T, U, K)."
    kb = under(paper, rule)
    assert kb.ask("beta_step({f (I x)}, {g x}, 0)")


@pytest.mark.parametrize(
    ("right", "expected"), [("t x y", "no"), ("tuple([x]) y", "no"), ("tuple([I x, y])", "yes")]
)
def test_a_labelled_node_is_only_like_its_own_kind(constants, right, expected):
    assert truth(constants, f"below(bohm, {{tuple([x, y])}}, {{{right}}})") == expected


def test_the_part_of_a_node_keeps_its_binder(paper):
    with pytest.raises(InputError, match=r"written lam\(black, T\)"):
        under(paper, '.sort term = nu(binder(term))\nextend tree_label(nu(T), "nu", [T]).')


def test_a_variable_that_a_rule_lets_loose_is_shown(constants):
    assert tree("leak(x. x)", kb=constants).root.head == "_0"


def test_a_constant_has_no_subterms_and_that_is_no_gap(constants):
    assert truth(constants, "free_in({succ num(0)}, _)") == "no"


def test_two_samples_are_not_all_numbers(paper, constants):
    assert truth(constants, "not checkers_term(0, {num(7)})") == "unknown"
    kb = under(paper, ".sort colour = level(nat)")
    assert truth(kb, "not colour(level(7))") == "unknown"
    assert truth(kb, "colour(level(1))") == "yes"


@pytest.mark.parametrize("rule", ["subst_abs", "shift_free"])
def test_a_redex_is_no_result_for_want_of_a_substitution(paper, rule):
    assert truth(under(paper, f"remove {rule}."), "hnf({K x}, _, _)") == "unknown"


def test_omega_is_the_least_inhabitant_of_a_type_that_it_has(paper):
    kb = under(paper.but(size=2), ".sort linear = top\nlinear_typing(_, [], top, 0).")
    assert kb.ask("inhabitants([], top, T, 0)").rows == kb.ask("T = {Omega}").rows


def test_a_mode_error_blames_the_call_that_the_others_wait_for(paper):
    rule = """linear_typing(app(_, T, U), G, arrow(M, black, {A}), K1 + K2) :-
        union(G1, G2, G), multi_typing(T, G1, M, K1), multi_typing(U, G2, M, K2)."""
    with pytest.raises(InputError, match="multi_typing fits no mode: nothing binds M"):
        under(paper, rule)

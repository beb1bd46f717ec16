"""What no clause covers, and what is not of its sort, is unknown and never false."""

import pytest

from checkers.kb.program.library import library
from checkers.kb.program.patterns import calls
from checkers.kb.program.program import DERIVED, derives
from checkers.kb.program.unification import opened
from checkers.loader import InputError, Struct
from checkers.queries import laws
from checkers.queries.sweep import Sweep

TREES = """
.sort tree = leaf | num(int) | fork(tree, tree) | rose(list(tree))
.decl depth(+tree, -nat)
.cases depth on tree
depth(leaf, 0).
depth(num(N), 0) :- N >= 0.
depth(fork(T, leaf), N + 1) :- depth(T, N).
"""


def test_to_mention_a_constructor_is_no_case_for_it(given, truth):
    kb = given(file="mention")
    for term in ("pair(x, y)", "fst(x)", "\\z. fst(pair(pair(x, y), z))"):
        assert truth(kb, f"not typing({{{term}}}, [], {{[] -> A}}, _)") == "unknown", term
    assert truth(kb, "not typing({fst(pair(x, y))}, [], {A}, _)") == "yes"
    kb = given("beta_step(fst(pair(T, _)), T, 0).", file="mention")
    assert truth(kb, "not step({pair(x, y)}, _, _)") == "unknown"
    assert truth(kb, "not step({fst(x)}, _, _)") == "yes"


def test_a_case_may_be_handed_to_a_predicate_of_ones_own(given, truth):
    kb = given(
        """.sort term = unit | void
        .decl constant(+term, -linear)
        constant(unit, {A}).
        linear_typing(T, [], L, 0) :- constant(T, L)."""
    )
    assert truth(kb, "not typing({unit}, [], {B}, _)") == "yes"
    assert truth(kb, "not typing({void}, [], {B}, _)") == "unknown"


def test_a_new_polarity_is_a_gap_until_it_has_its_cases(given, truth):
    kb = given(file="polarity")
    for goal in ("whiter(zero, _, {[A] -> A}, _)", "whiter_pair(zero, _, _, [], {A}, _)"):
        assert truth(kb, f"not {goal}") == "unknown", goal
    assert truth(kb, "not whiter(neg, {[] ->@ A}, {[] -> A}, _)") == "yes"
    kb = given("extend opposite(zero, zero).", file="polarity")
    assert truth(kb, "whiter(zero, _, {[A] -> A}, 0)") == "yes"


def test_a_users_function_may_say_that_it_covers_its_sort(given, truth):
    kb = given(TREES)
    for tree in ("rose([])", "num(-1)", "fork(leaf, num(0))", "fork(rose([]), leaf)"):
        assert truth(kb, f"not depth({tree}, _)") == "unknown", tree
    assert truth(kb, "not depth(fork(num(1), leaf), 0)") == "yes"
    assert truth(given(TREES.replace(".cases", "%")), "not depth(rose([]), _)") == "yes"


def test_a_forgotten_case_makes_a_law_inconclusive(paper):
    def status(rules):
        kb = paper.but()
        kb.add_rules(rules + "law small: depth(T, N) => N < 9.")
        return laws("small", size=1, sweep=Sweep(1), kb=kb)["small"].status

    assert status(TREES) == "inconclusive"
    assert status(TREES + "depth(fork(_, _), 1). depth(rose(_), 1).") == "holds"


def test_a_user_may_declare_a_walk(given):
    kb = given(
        """.sort tree = leaf | num(int) | fork(tree, tree) | rose(multiset(tree))
        .decl negated(+tree, -tree)
        .walk negate: negated(every, rebuilt).
        negated(num(N), num(0 - N)).
        .decl holds_number(+tree, -int)
        .walk holds_number(some, N).
        holds_number(num(N), N)."""
    )
    tree = "fork(leaf, rose([num(1), num(2)]))"
    assert kb.ask(f"negated({tree}, T), T = fork(leaf, rose([num(-2), num(-1)]))")
    assert len(kb.ask(f"negated({tree}, T)")) == 1
    assert kb.ask(f"holds_number({tree}, N)").rows == ((1,), (2,))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (".cases dept", "did you mean depth"),
        (".cases depth on term", "no column of the sort or name term"),
        ("p(1).\n.cases p", "declare one with"),
        (".walk depth(rebuilt, N).", "every, some or itself"),
        (".walk depth(every, rebuilt).", "what is rebuilt is of sort tree"),
        (".walk depth(each, N).", "a column of a walk is a variable"),
        (".walk other(every).", "needs a .decl"),
    ],
)
def test_what_is_refused(paper, line, message):
    with pytest.raises(InputError, match=message) as error:
        paper.but().add_rules(TREES + line)
    assert error.value.place


def test_a_value_of_no_sort_proves_nothing(given, truth):
    kb = given(
        """t({x}). u(lam(black, bound("0"))). u(bound(-1)). pass(X) :- t(X).
        .decl sure(-term)
        sure(T) :- t(T).""",
        file="ill-sorted",
    )
    for source in ("t(T)", "u(T)", "pass(T)", "sure(T)", "T = foo(1)", "member(T, [foo(1)])"):
        assert truth(kb, f"{source}, not hnf(T, _, _)") == "unknown", source
    assert kb.ask("t(T), not hnf(app(black, T, {y}), _, _)").cut_by == {"sort"}
    assert truth(kb, "t(T), T != foo(1), not hnf(T, _, _)") == "no"
    with pytest.raises(InputError, match="T must be of sort term"):
        kb.ask("not hnf(T, _, _)", T=Struct("foo", (1,)))


def test_a_context_from_python_is_as_one_in_the_goal(kb, truth):
    context = kb.reader.context("I []")
    assert truth(kb, "not hnf({I []}, _, _)") == "unknown"
    for goal in ("not hnf(C, _, _)", "not improves(C, C)", "member(T, [C]), not hnf(T, _, _)"):
        assert truth(kb, goal, C=context) == "unknown", goal
    assert truth(kb, "fill(C, {x}, T), hnf(T, {x}, 0)", C=context) == "yes"


def test_the_library_declares_each_predicate_that_goes_by_cases():
    """Else a new constructor would make it fail, and `not` over it succeed."""
    program = library()

    def by_cases(pattern, sort):
        top = opened(pattern)
        if not (shape := top and program.sorts.constructor(sort, top.functor, len(top.args))):
            return False
        inside = zip(top.args, shape.args, strict=True) if program.sorts.collection(sort) else ()
        return sort.name in program.open_sorts or any(by_cases(*each) for each in inside)

    declared = {name for cases in program.cases for name in cases.predicates} | {*program.walks}
    for clause in program.clauses:  # these have said what becomes of any new constructor
        if any(call.predicate == "new_former" for call, _ in calls(clause.body)) or (
            clause.settled and not clause.body
        ):
            declared.add(clause.head.predicate)
    undeclared = {
        about.name
        for clause in filter(derives, program.clauses)
        for about in [program.predicates[clause.head.predicate]]
        for i, (arg, sort) in enumerate(zip(clause.head.args, about.sorts, strict=True))
        if sort and any(mode[i] for mode in about.modes) and by_cases(arg, sort)
        if clause.origin.place.file != DERIVED
    }
    assert len(undeclared) > 60
    assert undeclared - declared == set()

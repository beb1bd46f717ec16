"""The shipped scoped systems, against the same systems with their indices written out."""

from functools import cache
from itertools import product
from pathlib import Path

import pytest

from checkers.loader import Bound, Struct
from checkers.loader.values import build

ROOT = Path(__file__).parents[3]
EXAMPLES, BY_HAND = ROOT / "examples", ROOT / "tests/released/7a1c882/rules"
BLACK, WHITE = Struct("black"), Struct("white")


@cache
def terms(size, binders, constructors):
    """`constructors` has a name, its leading fields, and how many binders each part is under."""
    found = [Bound(index) for index in range(binders if size == 0 else 0)]
    for name, before, under in constructors:
        shares = product(range(size), repeat=len(under))
        for share in (each for each in shares if sum(each) + bool(under) == size):
            parts = (
                terms(n, binders + more, constructors) for n, more in zip(share, under, strict=True)
            )
            found += [build(name, (*before, *fields)) for fields in product(*parts)]
    return found


def answers(kb, goal, values):
    return [set(each.rows) for each in kb.solve(goal, [{"T": v} for v in values], own=True)]


@pytest.fixture
def twins(paper):
    """A shipped system, and the same by hand."""

    def load(shipped, name):
        pair = paper.but(), paper.but()
        for kb, rules in zip(pair, (shipped, BY_HAND / f"{name}-by-hand.dl"), strict=True):
            kb.note = lambda _: None
            kb.load_rules(rules)
        return pair

    return load


def agreed(pair, goal, values, **bounds):
    """On how many values the goal has answers, which have to be the same on both sides."""
    ours, theirs = (answers(kb.but(**bounds), goal, values) for kb in pair)
    assert ours == theirs
    return sum(map(bool, ours))


def coloured(*constructors):
    return tuple(
        (name, (colour, *before), under)
        for name, before, under in constructors
        for colour in (BLACK, WHITE)
    )


def test_call_by_need(twins):
    pair = twins("call_by_need", "need")
    grammar = (*coloured(("lam", (), (1,)), ("app", (), (0, 0))), ("es", (), (1, 0)))
    every = [term for size in range(4) for term in terms(size, 1, grammar)]
    assert agreed(pair, "head_step(T, U, K)", every + terms(4, 1, grammar)[::97]) > 300
    closed = terms(2, 0, grammar) + terms(3, 0, grammar)
    assert agreed(pair, "hnf(T, H, K)", closed) == len(closed)
    assert agreed(pair, "multi_typing(T, [], [normal], K)", closed, size=2) > 100


def test_tight_types(twins):
    pair = twins(EXAMPLES / "tight/tight.dl", "tight")
    grammar = (("la", (), (1,)), ("ap", (), (0, 0)))
    every = [term for size in range(1, 5) for term in terms(size, 0, grammar)]
    for goal in ("of([], T, A, B, R), tight(A)", "hd(T, U)", "hsize(T, R)"):
        assert agreed(pair, goal, every, size=1) > 20


def test_pcf(twins):
    pair, nat = twins(EXAMPLES / "pcf/pcf.dl", "pcf"), Struct("nat")
    grammar = (
        *coloured(("num", (0,), ()), ("num", (1,), ()), ("succ", (), (0,)), ("pred", (), (0,))),
        *coloured(("la", (nat,), (1,)), ("ap", (), (0, 0)), ("ifz", (), (0, 0, 0))),
        *(("fix", (sort,), (1,)) for sort in (nat, Struct("fn", (nat, nat)))),
    )
    every = terms(0, 0, grammar) + terms(1, 0, grammar) + terms(2, 0, grammar)[::7]
    for goal in ("red(T, U, K)", "of([], T, A)"):
        assert agreed(pair, goal, every) > 1000


def test_a_production_is_overridden_added_and_removed(f_sub, truth):
    inside, argument = "{λx:top. λy:top. x x (λz:top. x z) ⟶ _}", "{x (λz:top. y z) ⟶ _}"
    assert truth(f_sub(), inside) == truth(f_sub(), argument) == "no"
    kb = f_sub("override eval_ap2: eval({_ E}) :- eval(E).\neval(fun(_, E)) :- eval(E).")
    assert truth(kb, "{λx:top. λy:top. x x (λz:top. x z) ⟶ λx:top. λy:top. x x x}") == "yes"
    assert truth(f_sub("remove eval_ap1."), "{(λz:top. y z) y ⟶ _}") == "no"


def test_a_context_may_be_part_of_another_and_a_later_constructor_has_frames(f_sub, truth):
    kb = f_sub("""
        .sort ex = box(ex)
        .context deep of ex = eval | box(deep) | tfun(ty, deep)
        .decl escape(+ex, -ex)
        escape({E⟨M @ _⟩}, M) :- deep(E).
    """)
    assert truth(kb, "escape({box(Λa<:top. (λx:top. x) @ a)}, {λx:top. x})") == "yes"
    assert truth(kb, "escape({box(Λa<:top. (λx:a. x) @ a)}, _)") == "no"

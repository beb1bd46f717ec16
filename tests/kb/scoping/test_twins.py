"""Contexts and additive environments, against the same systems with their indices written out."""

from functools import cache
from itertools import product

from checkers.loader import Bound, Struct
from checkers.loader.values import build

BLACK = Struct("black")


@cache
def terms(size, binders, constructors):
    """`constructors` has a name, its leading fields, and how many binders each part is under."""
    if size == 0:
        return [Bound(index) for index in range(binders)]
    found = []
    for name, before, under in constructors:
        shares = [(size - 1,)] if len(under) == 1 else [(n, size - 1 - n) for n in range(size)]
        for share in shares:
            parts = (
                terms(n, binders + more, constructors) for n, more in zip(share, under, strict=True)
            )
            found += [build(name, (*before, *fields)) for fields in product(*parts)]
    return found


def answers(kb, goal, values):
    return [
        (each.rows, each.cut_by) for each in kb.solve(goal, [{"T": v} for v in values], own=True)
    ]


NEED = (("lam", (BLACK,), (1,)), ("app", (BLACK,), (0, 0)), ("es", (), (1, 0)))
PURE = (("la", (), (1,)), ("ap", (), (0, 0)))


def test_call_by_need_steps(system):
    every = [term for size in range(4) for term in terms(size, 1, NEED)] + terms(5, 1, NEED)[::97]
    ours = answers(system("need"), "by_need(T, U, K)", every)
    assert ours == answers(system("need-by-hand"), "weak_head_step(T, U, K)", every)
    assert sum(bool(rows) for rows, _ in ours) > 300


def test_call_by_need_typings(system):
    every, goal = terms(2, 0, NEED) + terms(3, 0, NEED)[::3], "multi_typing(T, [], [normal], K)"
    ours = answers(system("need").but(size=2), goal, every)
    assert ours == answers(system("need-by-hand").but(size=2), goal, every)
    assert sum(bool(rows) for rows, _ in ours) > 10


def test_tight_types(system):
    every = [term for size in range(1, 5) for term in terms(size, 0, PURE)]
    for goal in ("of([], T, A, B, R), tight(A)", "hd(T, U)"):
        ours = answers(system("tight").but(size=1), goal, every)
        theirs = answers(system("tight-by-hand").but(size=1), goal, every)
        assert [rows for rows, _ in ours] == [rows for rows, _ in theirs]
        assert sum(bool(rows) for rows, _ in ours) > 20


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

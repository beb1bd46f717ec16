"""A system of one's own: substitution, variables that range, and names that the library has too."""

import json
from pathlib import Path

import pytest

from checkers.kb.program.library import library
from checkers.loader import InputError, Printer
from checkers.queries import laws, query

ROOT = Path(__file__).parents[3]
STLC = ROOT / "examples" / "stlc" / "stlc.dl"
NAMESAKES = """
.sort type = unit | arrow(type, type)
.sort env = list(type)
.sort expr = bound(nat) | tt | lam(type, binder(expr)) | app(expr, expr)
.sort block = done(expr) | let(expr, binder(block))
.decl member(+env, +nat, -type)
member([T|_], 0, T).
member([_|G], N, T) :- member(G, N - 1, T), N > 0.
.decl typing(+env, +expr, -type)
typing(_, tt, unit).
ax:  typing(G, bound(I), T) :- member(G, I, T).
abs: typing(G, lam(S, E), arrow(S, T)) :- typing([S|G], E, T).
app: typing(G, app(F, A), T) :- typing(G, A, S), typing(G, F, arrow(S, T)).
.decl step(+expr, -expr)
beta: step(app(lam(_, B), V), R) :- substitute(B, 0, V, R).
step(lam(S, A), lam(S, B)) :- step(A, B).
law soundness: step(E, F), typing([], E, T) => typing([], F, T).
"""


@pytest.fixture(scope="module")
def namesakes(paper):
    kb = paper.but()
    kb.note = pytest.fail
    kb.add_rules(NAMESAKES)
    return kb


def extended(kb, text):
    kb = kb.but()
    kb.note = (notes := []).append
    kb.add_rules(text)
    return kb, notes


def shown(kb, goal):
    return [Printer(names=kb.names()).pattern(row[-1]) for row in kb.ask(goal).rows]


@pytest.mark.parametrize(
    ("goal", "result"),
    [
        (
            "substitute(lam(unit, app(bound(1), bound(2))), 0, bound(0), R)",
            "lam(unit, app(bound(1), bound(1)))",
        ),
        (
            "shift(lam(unit, app(bound(0), bound(1))), 0, 2, R)",
            "lam(unit, app(bound(0), bound(3)))",
        ),
        ("substitute(let(bound(0), done(bound(1))), 0, tt, R)", "let(tt, done(tt))"),
        ("shift(bound(0), 0, 1, _M), substitute(_M, 1, tt, R)", "tt"),
        ("substitute(bound(0), 0, {I}, R)", "{λx. x}"),
    ],
)
def test_substitution_follows_the_sorts(namesakes, goal, result):
    assert shown(namesakes, goal) == [result]


def test_the_library_is_untouched_by_names_that_it_has_too(namesakes):
    kb, _ = extended(namesakes, "override app: typing(G, app(F, _), T) :- typing(G, F, T).")
    assert not kb.program.touched & library().predicates.keys()
    assert kb.shortcuts_off() == {}
    assert laws(["soundness"], kb=kb)["soundness"].status == "refuted"


def test_a_users_own_shift_is_not_the_derived_one(namesakes):
    kb, _ = extended(namesakes, "shift(day, 1, 2, night).")
    assert shown(kb, "shift(day, _, _, X)") == ["night"]
    assert laws("soundness", size=3, kb=kb)["soundness"].status == "holds"


def test_a_derived_clause_can_be_overridden(namesakes):
    fault = (
        "override subst_expr_lam: substitute(lam(S, M), N, U, lam(S, V)) :- substitute(M, N, U, V)."
    )
    (law,) = laws("soundness", kb=extended(namesakes, fault)[0]).laws
    assert (law.status, law.counterexample.size) == ("refuted", 4)


def test_the_papers_laws_wait_for_a_flag(run):
    status, out, _ = run(f"laws --rules {STLC} --size 2 --json")
    report = json.loads(out)
    assert (status, [law["name"] for law in report["laws"]]) == (0, ["safety"])
    assert report["skipped"] == list(library().laws)
    assert "r_hd" in report["unused_rules"]
    assert "--all" in run(f"laws --rules {STLC} --size 2")[1]


def test_a_users_laws_come_first(under):
    kb = under(text="law mine: normal(T) => not normal(T).")
    result = laws(fail_fast=True, kb=kb)
    assert [law.name for law in result.laws if law.tried] == ["mine"] == [result.laws[0].name]
    assert not result.skipped


def test_the_default_size_goes_by_the_work(under):
    kb = under(
        text=""".sort n = z | s(n) .sort tree = a | b | c | d | e | f | g | node(tree, tree, tree)
        .decl number(+n) number(_). .decl tree(+tree) tree(node(a, a, a)). tree(a).
        .decl other(+tree) other(T) :- not tree(T).
        law narrow: number(N) => number(s(N)).
        law wide: not other(T) => tree(T)."""
    )
    assert [law.size for law in laws(kb=kb).laws] == [6, 2]


def test_a_variable_of_the_conclusion_is_never_refuted_by_a_bound(namesakes):
    kb, notes = extended(namesakes, "law inhabited: T = T => typing([], E, T), typing([], E, T).")
    assert "occurs only after =>" in notes[0]
    assert laws("inhabited", size=1, kb=kb)["inhabited"].status == "holds"
    kb, _ = extended(namesakes, "law none: => typing([], app(E, E), _).")
    assert laws("none", size=2, kb=kb)["none"].status == "inconclusive"


def test_the_librarys_sorts_range_too(under):
    kb = under(
        text="""law l: linear_size(L, _) => whiter(pos, L, L, 0).
        law c: cost(C, D, K) => cost(D, C, K).
        law closed: hnf(T, H, _) => hnf(H, H, 0)."""
    )
    found = laws(["l", "c", "closed"], size=2, kb=kb).laws
    assert [(law.status, law.instances) for law in found] == [("holds", n) for n in (3, 4, 14)]


def test_random_values_are_typed_and_shrunk(under, reproduces):
    kb = under(STLC, STLC.parent / "faults" / "7.dl")
    law = laws(size=1, random=20, kb=kb)["safety"]
    assert law.shrunk and law.random == 20 and law.counterexample.size <= 3
    assert reproduces(law)


def test_random_says_when_it_had_nothing_to_draw(under):
    kb = under(text="law fixed: closed_term(1, T) => normal(T).")
    kb.note = (notes := []).append
    laws("fixed", random=5, kb=kb)
    assert "nothing to draw for fixed" in notes[0]


def test_enumerate_gives_every_context(paper):
    result = query("fill(C, {x}, _)", enumerate=True, kb=paper.but(size=2))
    # The hole; under a λ; under two; beside I or under λx beside x, each in every way.
    assert len(result.answers) == 1 + 2 + 4 + 8 + 8
    assert "within --size 2" in str(result)
    assert result.to_json()["complete"] is False


def test_enumerate_is_complete_on_a_finite_sort(paper):
    assert query("cost(C, D, 1)", enumerate=True, kb=paper).answers.complete
    with pytest.raises(InputError, match="fits no mode"):
        query("N = count { T : normal(T) }", enumerate=True, kb=paper)


def test_the_manual_has_the_whole_model():
    page = (ROOT / "docs" / "own-system.md").read_text(encoding="utf-8")
    assert all(line in page for line in STLC.read_text(encoding="utf-8").splitlines()[2:])

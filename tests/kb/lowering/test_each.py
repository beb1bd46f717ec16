"""`each` walks collections in step, in whichever mode its body can run."""

from itertools import combinations_with_replacement, permutations
from pathlib import Path

import pytest

from checkers.loader import InputError, Struct
from checkers.queries import derive, laws, rules, why, why_not

HERE = Path(__file__).parent
NEAR = "near(0, 0). near(0, 1). near(1, 2). near(2, 0). near(2, 2)."
PAIRS = {(0, 0), (0, 1), (1, 2), (2, 0), (2, 2)}
ENVIRONMENTS = """
.sort use = uses(symbol, multiset(int))
.sort res = additive(use)
.decl needs(+int, -res)
needs(N, [uses(x, [N])]) :- N > 0.
needs(0, []).
.decl pays(+int, +res)
pays(N, G) :- needs(N, G).
.decl all_need(+multiset(int), -res, -int)
all_need(M, G, K) :- each { N in M, H in Hs, N in Ks : needs(N, H) }, sum_of(Hs, G), sum_of(Ks, K).
.decl all_pay(+multiset(int), +res)
all_pay(M, G) :- each { N in M, H in Hs : pays(N, H) }, sum_of(Hs, G).
.decl shares(+res, -res, -res)
shares(G, G1, G2) :- each { H in Hs, H in [G1, G2], _ in [1, 2] }, sum_of(Hs, G).
"""


@pytest.fixture
def records(kb):
    kb.load_rules(HERE / "records.dl")
    return kb


def rows(kb, goal, **given):
    answers = kb.ask(goal, **given)
    assert answers.complete
    return set(answers.rows)


@pytest.mark.parametrize(
    "kinds", [("list", "list"), ("list", "multiset"), ("multiset",) * 2, ("set",) * 2]
)
def test_every_mode_is_the_same_relation(given, kinds):
    left, right = (f"{kind}(int)" for kind in kinds)
    kb = given(
        f"""{NEAR}
        .decl to(+{left}, -{right})
        .decl fro(-{left}, +{right})
        .decl both(+{left}, +{right})
        """
        + "".join(
            f"{name}(Xs, Ys) :- each {{ X in Xs, Y in Ys : near(X, Y) }}.\n"
            for name in ("to", "fro", "both")
        )
    )

    def values(kind):
        bags = [bag for n in range(4) for bag in combinations_with_replacement(range(3), n)]
        if kind == "list":
            return {order for bag in bags for order in permutations(bag)}
        return {bag for bag in bags if kind == "multiset" or len({*bag}) == len(bag)}

    def related(xs, ys):
        orders = [ys] if kinds[1] == "list" else permutations(ys)
        return len(xs) == len(ys) and any({*zip(xs, each, strict=True)} <= PAIRS for each in orders)

    every = {"Ls": tuple(values(kinds[0])), "Rs": tuple(values(kinds[1]))}
    expected = {(xs, ys) for xs in every["Ls"] for ys in every["Rs"] if related(xs, ys)}
    assert len(expected) > 8
    for call in ("to(Xs, Zs), Ys = Zs", "fro(Zs, Ys), Xs = Zs", "both(Xs, Ys)"):
        goal = f"member(Xs, Ls), member(Ys, Rs), {call.replace('Zs', '_Zs')}"
        assert rows(kb, goal, **every) == expected


def test_it_takes_patterns_recurses_and_nests(records):
    ((found,),) = rows(
        records, "of(get(record([field(a, inc), field(b, call(inc, [zero]))]), b), T)"
    )
    assert found == Struct("int")
    doubled = "each { Xs ∈ [[1], [], [2, 3]], Ys ∈ Yss : each { X in Xs, X * 2 in Ys } }"
    assert rows(records, doubled) == {(((2,), (), (4, 6)),)}
    unzipped = "each { p(A, B) in [p(1, 2), p(3, 4)], A in As, B in Bs }"
    assert rows(records, unzipped) == {((1, 3), (2, 4))}


def test_under_not_and_past_a_bound(kb, truth):
    assert truth(kb, "not each { X in [1, 2] : X > 1 }") == "yes"
    assert truth(kb, "not each { X in [] : X > 1 }") == "no"
    assert truth(kb, "each { X in [1], X in [1, 1] }") == "no"
    assert truth(kb.but(fuel=1), "not each { T in [{x}, {I I I x}] : hnf(T, _, _) }") == "unknown"


def test_a_shared_variable_is_derived_only_if_nothing_else_binds_it(given, truth):
    kb = given(f"""{NEAR}
        .decl common(+list(int), -int)
        common(Xs, Y) :- each {{ X in Xs : near(X, Y) }}.
        .decl later(+list(int), -int)
        later(Xs, Y) :- each {{ X in Xs : near(X, Y) }}, near(1, Y).""")
    assert rows(kb, "common([0, 2], Y)") == {(0,)}
    assert truth(kb, "not common([], 7)") == "unknown"
    assert rows(kb, "later([], Y)") == {(2,)}


def test_sums_add_and_split(given, truth):
    kb = given(ENVIRONMENTS)
    assert rows(kb, "all_need([2, 0, 1, 2], [uses(x, M)], K)") == {((1, 2, 2), 5)}
    assert truth(kb, "all_pay([2, 0, 1], [uses(x, [1, 2])])") == "yes"
    assert truth(kb, "all_pay([2, 0, 1], [uses(x, [1, 2, 2])])") == "no"
    assert len(rows(kb, "shares([uses(x, [1, 1, 2]), uses(y, [3])], G1, G2)")) == 3 * 2 * 2
    assert rows(kb, "sum_of([], N), sum_of([1, 2, 2], M)") == {(0, 5)}
    assert truth(kb, "env_sum({x:[A]}, {y:[B]}, G), sum_of([G, G], H), env_sum(G, G, H)") == "yes"


def test_its_premises_are_the_rules_own(records, truth):
    term = "call(plus, [zero, call(inc, [zero])])"
    (proof,) = why(f"of({term}, T)", kb=records).proofs
    for tree in (proof, derive(term, kb=records).derivation):
        assert [each.rule for each in tree.premises] == ["t_plus", "t_zero", "t_call"]
    value = "by(t_call, of(call(inc, [zero]), int), [by(t_inc, _, []), by(t_zero, _, [])])"
    assert (
        truth(records, f"D proves of(call(inc, [zero]), _), D = {value}, D proves of(_, _)")
        == "yes"
    )
    short = "by(t_call, of(call(inc, [zero]), int), [by(t_inc, of(inc, fn([int], int)), [])])"
    assert truth(records, f"{short} proves of(_, _)") == "no"
    assert "fails: ⊢ inc : int" in why_not("of(call(plus, [zero, inc]), T)", kb=records).to_text()
    too_few = why_not("of(call(plus, [zero]), T)", kb=records).to_text()
    assert "fails: each { A in [zero], S in [int, int] : of(A, S) }" in too_few
    assert rules("t_call", kb=records).to_picture("figure").count("each") <= 1
    assert "each" not in {topic.name for topic in rules(everything=True, kb=records).topics}


def test_laws_generate_through_it(paper):
    kb = paper.but()
    kb.load_rules(HERE / "records.dl")
    kb.add_rules("""
        law picked: of(pick(Ms), T) => each { M in Ms : of(M, T) }.
        law uniform: each { M in Ms, T in Ts : of(M, T) } => each { T in Ts : T = int }.""")
    picked, uniform = laws(["picked", "uniform"], size=3, kb=kb).laws
    assert (picked.status, picked.instances) == ("holds", 8 + 3 + 3)  # of 1, 2 and 3 terms
    assert uniform.counterexample.values["Ms"] == (Struct("inc"),)
    assert "each { M in Ms, T in Ts : of(M, T) }, not each {" in uniform.command


def test_it_follows_an_override_and_a_new_mode(records):
    records.add_rules("override t_pick: of(pick([M|_]), T) :- of(M, T).")
    assert rows(records, "of(pick([zero, inc]), T)") == {(Struct("int"),)}
    records.add_rules("""
        .decl twice(+int, -int)
        twice(N, M) :- member(p(N, M), [p(1, 2), p(2, 4)]).
        .decl all(+list(int), -list(int))
        all(Ns, Ms) :- each { N in Ns, M in Ms : twice(N, M) }.""")
    records.add_rules(".decl twice(-int, +int)\n.decl all(-list(int), +list(int))")
    assert rows(records, "all(Ns, [4, 2])") == {((2, 1),)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p(Xs) :- each { X in Xs : X > 0 }.", "nothing binds Xs, and this each cannot derive it"),
        ("p(Xs) :- each { X in [1], Y in Xs : X > Y }.", "nothing binds Xs"),
        ("p :- each { X in [1] : X > Y }.", "unsafe variable Y"),
        (".decl p(+nat)\np(N) :- each { _ in N }.", "this is of sort nat"),
        (".decl p(+list(nat))\np(Ns) :- each { N in Ns : hnf(N, _, _) }.", "N is of sort nat"),
        (".decl p(+list(term), -term)\np(Ts, T) :- sum_of(Ts, T).", "sum_of adds numbers"),
        ("p :- each { X : q(X) }.", "`in`"),
        ("p :- each { _ in [1] : not p }.", "cycle through negation"),
    ],
)
def test_what_cannot_run_is_refused(paper, text, message):
    with pytest.raises(InputError, match=message) as refused:
        paper.but().add_rules(text)
    assert refused.value.place


def test_the_words_are_still_names(given):
    kb = given("each(in). any(X) :- each(X). in(a, b). sum_of(1, 2).")
    assert rows(kb, "any(X), each(X), in(a, b), sum_of(1, N)") == {(Struct("in"), 2)}

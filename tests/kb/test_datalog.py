"""Programs as users write them, with the standard answers, on both engines."""

import pytest

from checkers.loader import Printer, Struct

GRAPH = "edge(a, b). edge(b, c). edge(c, a). edge(c, d). node(a). node(b). node(c). node(d). "
PAY = "pay(ann, x, 10). pay(bob, x, 10). pay(cy, y, 7). team(x). team(y). team(z). "
PATH = GRAPH + "path(X, Y) :- edge(X, Y). "

CASES = {
    "left recursion": (PATH + "path(X, Z) :- path(X, Y), edge(Y, Z).", "path(X, a)", "a; b; c"),
    "right recursion": (PATH + "path(X, Z) :- edge(X, Y), path(Y, Z).", "path(d, X)", ""),
    "double recursion": (PATH + "path(X, Z) :- path(X, Y), path(Y, Z).", "path(X, X)", "a; b; c"),
    "a cycle of three predicates": (
        "p(2). p(0) :- q(1). q(3). q(X) :- r(X). r(1). r(2) :- r(1), p(2).",
        "q(X), p(0)",
        "1; 2; 3",
    ),
    "negation over recursion": (
        PATH + "path(X, Z) :- path(X, Y), edge(Y, Z). out(X) :- node(X), not path(X, X).",
        "out(X)",
        "d",
    ),
    "two negations within a recursion on demand": (
        ".decl a(+int) a(X) :- X > 5. .decl b(+int) b(X) :- X > 1. .decl r(+int, -int) r(X, X)."
        "r(X, Y + 1) :- r(X, Y), not a(Y), not b(Y).",
        "r(0, N)",
        "0; 1; 2",
    ),
    "a negation that ends its own recursion": (
        ".decl b(+int) b(X) :- X > 1. .decl r(+int, -int) r(X, X)."
        "r(X, Y + 1) :- r(X, Y), not b(Y).",
        "r(0, N)",
        "0; 1; 2",
    ),
    "negation written first": (GRAPH + "sink(X) :- not edge(X, _), node(X).", "sink(X)", "d"),
    "negated conjunction": (GRAPH, "node(X), not (edge(X, Y), edge(Y, d))", "a; c; d"),
    "double negation": (GRAPH, "node(X), not (edge(X, Y), not edge(Y, _))", "a; b; d"),
    "other spellings of not": (GRAPH, "?- node(X), \\+ edge(X, a), !edge(X, b).", "b; d"),
    "nullary": ("rain. wet :- rain. dry :- not wet. p(1) :- wet. p(2) :- dry.", "p(X)", "1"),
    "anonymous variables differ": ("e(1, 2). p(yes) :- e(_, _).", "p(X)", "yes"),
    "repeated in a constructor": ("p(f(1, 1)). p(f(1, 2)). q(X) :- p(f(X, X)).", "q(X)", "1"),
    "repeated in a head": ("n(1). n(2). same(X, X) :- n(X).", "same(2, X)", "2"),
    "equality binds": ("p(f(1, g(2))).", "p(T), f(X, g(Y)) = T, Z = Y", "f(1, g(2)), 1, 2, 2"),
    "lists": ("p([1, 2, 3]). p([]). q(X, R) :- p([X, _|R]).", "q(X, R)", "1, [3]"),
    "improper lists": ("p([1|x]). p([1, 2|x]).", "p([_|T])", "x; [2|x]"),
    "strings are not constants": ('p(a). p("a"). p("1"). p(1).', "p(X)", '1; a; "1"; "a"'),
    "order of kinds": (
        'p(2). p(-1). p(b). p("a"). p(f(0)). p([]). p([0]).',
        "p(X), N = count { Y : p(Y), Y < X }",
        '-1, 0; 2, 1; [], 2; b, 3; "a", 4; f(0), 5; [0], 6',
    ),
    "count with an empty group": (
        PAY,
        "team(T), N = count { P : pay(P, T, _) }",
        "x, 2; y, 1; z, 0",
    ),
    "count is of distinct values": (PAY, "N = count { S : pay(_, _, S) }", "2"),
    "count of solutions": (PAY, "N = count { pay(_, _, _) }", "3"),
    "count of tuples": (PAY, "N = count { T, S : pay(_, T, S) }", "2"),
    "sum keeps equal values": (PAY, "team(T), N = sum { S : pay(_, T, S) }", "x, 20; y, 7; z, 0"),
    "sum over distinct tuples": (PAY, "N = sum { S, T : pay(_, T, S) }", "17"),
    "sum of an expression": (PAY, "N = sum { 1 - 2 * S : pay(_, _, S) }", "-51"),
    "min and max skip empty groups": (
        PAY,
        "team(T), A = min { P : pay(P, T, _) }, B = max { P : pay(P, T, _) }",
        "x, ann, bob; y, cy, cy",
    ),
    "nested aggregates": (PAY, "M = max { N : team(T), N = sum { S : pay(_, T, S) } }", "20"),
    "an aggregate as a test": (PAY, "team(T), 1 = count { P : pay(P, T, _) }", "y"),
    "negation in an aggregate": (PAY, "N = count { T : team(T), not pay(_, T, _) }", "1"),
    "an aggregate in a negation": (PAY, "team(T), not 0 = count { pay(_, T, _) }", "x; y"),
    "Soufflé's aggregates": (PAY, "N = count : { team(_) }, M = max S : { pay(_, _, S) }", "3, 10"),
    "first": (PAY, "at(S, P) = first { at(S1, P1) : pay(P1, x, S1) }", "10, ann"),
    "arithmetic in heads and calls": (
        "n(0). n(N + 1) :- n(N), N < 3.",
        "n(X), not n(X + 2)",
        "2; 3",
    ),
    "joining": ("p(a, 1).", 'p(X, N), S = X ++ "-" ++ N', 'a, 1, "a-1"'),
    "the library's private names": (
        "member(ann, club). length(rope, 3). node(n). run(fast). limit(9). term(x). holds(y)."
        "all(A, B, C, D, E) :- member(A, _), length(_, B), node(C), run(D), limit(E).",
        "all(A, B, C, D, E), hnf({I @ x}, _, K), improves({One}, {I})",
        "ann, 3, n, fast, 9, 1",
    ),
    "a public name with another arity": (
        "on(a, b). on(b, c). below(X, Y) :- on(Y, X). below(X, Z) :- on(Z, Y), below(X, Y).",
        "below(c, X), improves({One}, {I})",
        "a; b",
    ),
    "the library's constructors, misused": (
        "p(app(1)). p(lam(red, 2)). p(bound(x)). p(atom(3)). p(arrow(a, b, c)). p(hole).",
        "p(X)",
        "hole; app(1); atom(3); bound(x); lam(red, 2); arrow(a, b, c)",
    ),
    "the engines' own names": (
        "answer(r(1)). never. fired(x). s0(v). row(1). p0(X) :- answer(X), never, fired(_).",
        "p0(X), s0(V0), row(Z)",
        "r(1), v, 1",
    ),
    "keywords as names": (
        "law(plain). remove(count). given(first). unknown(X) :- law(X). min(X) :- remove(X).",
        "unknown(X), min(Y), given(Z)",
        "plain, count, first",
    ),
    "negation inside a moded recursion": (
        GRAPH + ".decl shut(+any) shut(X) :- edge(X, d). .decl walk(+any, -any) walk(X, X)."
        "walk(X, Z) :- walk(X, Y), edge(Y, Z), not shut(Z).",
        "walk(a, X)",
        "a; b",
    ),
    "an aggregate inside a moded recursion": (
        ".decl divisor(+int, -int) divisor(N, D) :- between(1, N, D), between(1, N, E), N = D * E."
        ".decl chain(+int, -int) chain(N, N)."
        "chain(N, C) :- chain(N, M), C = count { D : divisor(M, D) }.",
        "chain(12, X)",
        "2; 3; 4; 6; 12",
    ),
    "one procedure above and below a negation": (
        ".decl even(+int) even(0). even(N) :- N > 1, even(N - 2)."
        ".decl odd(+int) odd(N) :- not even(N). .decl p(+int) p(N) :- odd(N), even(N + 1).",
        "between(0, 4, N), p(N), not p(N + 1)",
        "1; 3",
    ),
    "a relation that only demand makes finite": (
        ".decl fib(+nat, -nat) fib(0, 0). fib(1, 1)."
        "fib(N, A + B) :- N > 1, fib(N - 1, A), fib(N - 2, B).",
        "fib(30, X)",
        "832040",
    ),
    "given": (
        ".decl p(+int, -symbol) .decl p(-int, -symbol) p(X, in) :- given X. p(0, out) :- 0 = 0.",
        "p(5, A), p(N, B)",
        "in, 0, out",
    ),
    "proves": (
        "z: n(0). s: n(1) :- n(0).",
        "D proves n(1)",
        "by(s, n(1), [by(z, n(0), [])])",
    ),
}


@pytest.mark.parametrize(("program", "goal", "expected"), CASES.values(), ids=CASES)
def test_standard_answers(kb, notes, program, goal, expected):
    kb.add_rules(program)
    answers = kb.ask(goal)
    assert "; ".join(", ".join(map(Printer().pattern, row)) for row in answers.rows) == expected
    assert answers.complete


STRINGS = ["", '"', "\\", '\\"', "a\nb\tc", "λ😀", '"). p("x', "#script (python)", "@rows(x)", "%"]


def test_strings_stay_data(kb):
    written = [Printer().pattern(text) for text in STRINGS]
    kb.add_facts("data", [(text,) for text in STRINGS])
    kb.add_rules(" ".join(f"named: code({text})." for text in written))
    assert kb.ask("data(X), code(X)").rows == tuple((text,) for text in sorted(STRINGS))
    assert kb.ask(", ".join(f"data({text})" for text in written))


def test_values_from_python(kb):
    values = [-(2**31), Struct("f", ("s", (1, ()))), kb.reader.term("\\x. x @ y")]
    kb.add_facts("p", [(value,) for value in values])
    assert {answer["X"] for answer in kb.ask("p(X)")} == set(values)
    assert all(kb.ask("p(X)", X=value) for value in values)
    assert not kb.ask("p(X)", X=0)


def test_facts_and_rules_of_one_predicate_add_up(kb):
    kb.add_facts("n", [(1,)])
    kb.add_rules("n(2). n(10 * X) :- n(X), X < 10.")
    kb.add_facts("n", [(3,), (1,)])
    assert [n for (n,) in kb.ask("n(X)").rows] == [1, 2, 3, 10, 20, 30]


def test_many_facts_and_a_long_recursion(paper):
    kb = paper.but()
    kb.add_facts("next", [(n, n + 1) for n in range(5000)])
    kb.add_rules("reach(0). reach(Y) :- reach(X), next(X, Y).")
    assert kb.ask("N = count { X : reach(X) }").rows == ((5001,),)

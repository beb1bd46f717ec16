"""Datalog as people write it: other dialects' spellings, and slips that are legal."""

from pathlib import Path

import pytest

from checkers.kb.lint import in_load
from checkers.kb.program.library import FOLDER, library, variants
from checkers.kb.program.program import Program
from checkers.loader import InputError, Printer, parse_goal, show_body
from checkers.loader.datalog.parser import goal_notes

INPUTS = Path(__file__).with_name("inputs")


@pytest.fixture
def one(paper):
    """On the default engine alone, with its notes."""
    kb = paper.but()
    kb.notes = []
    kb.note = kb.notes.append
    return kb


def answers(kb, goal):
    return [" ".join(map(Printer().pattern, row)) for row in kb.ask(goal).rows]


@pytest.mark.parametrize(
    ("file", "goal", "expected", "note"),
    [
        ("lowercase-variables", "hop(X, Y)", [], "warning: u and v are constants"),
        ("predicate-as-function", "ok", [], "warning: twice is a predicate"),
        ("percent", "odd(X)", [], "warning: `%` starts a comment"),
        ("not-one-literal", "lacks(B)", ["k"], None),
        ("sum-constant", "total(N)", ["2"], None),
        ("goal-in-file", "likes(ann, X)", ["tea"], "query 'likes(ann, X)'"),
        ("souffle-decl", "road(X, Y)", ['"p" "q"'], None),
    ],
)
def test_the_inputs_that_went_wrong(kb, notes, file, goal, expected, note):
    kb.load_rules(INPUTS / f"{file}.dl")
    assert answers(kb, goal) == expected
    assert len(notes) == bool(note) and all(note in each for each in notes)


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("p(X) <- n(X), X<-1.", ["-7"]),
        ("p(X) ← n(X), f(X)<-1.", []),
        ("p(N) :- N = count : n(_).", ["3"]),
        ("p(N) :- N = sum X : n(X), N < 9.", ["0"]),
        ("p(N) :- N = sum (X * X) : { n(X) }.", ["78"]),
        ("p(N) :- N = max -X : n(X).", ["7"]),
        ("p(N) :- N = sum { 2 : n(_) }.", ["6"]),
        ("p(N) :- N = sum (a, b).", ["sum(a, b)"]),
        ("p(X) :- n(X), not (X = f(Y, Y)), X > 2.", ["5"]),
        ("p(X) :- n(X), 1 = X mod 2.", ["-7", "5"]),
        ("p([X / 2, X rem 2, X mod -2]) :- n(X), X < 0.", ["[-3, -1, -1]"]),
        ("p(10 / (X - 2)) :- n(X), X != 2.", ["-1", "3"]),
        ("p(1 + 7 mod 4 * 2).", ["7"]),
        ("p(-2147483648 mod -1).", ["0"]),
        ("mod(rem). p(X) :- mod(X).", ["rem"]),
        ("p(1). p(X)?", ["1"]),
        (".decl p(n: unsigned)\n.decl q(l: list(number))\np(1).", ["1"]),
        (".sort number = z\n.decl p(number)\np(z).", ["z"]),
        ('.decl p(symbol)\n.decl q(string)\nq("a"). p(b). p(X) :- q(X).', ["b", '"a"']),
    ],
)
def test_spellings(kb, notes, rules, expected):
    kb.add_rules(f"n(-7). n(2). n(5).\n{rules}")
    assert answers(kb, "p(X)") == expected


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("X = 1 / 0", "division by zero"),
        ("X = 1 mod (2 - 2)", "division by zero"),
        ("X = -2147483648 / -1", "integer overflow"),
        ("Y = a, X = Y rem 2", "non-number"),
    ],
)
def test_bad_divisions_are_errors(kb, goal, message):
    with pytest.raises(InputError, match=message):
        kb.ask(goal)


@pytest.mark.parametrize("goal", ["X = (A + B) / (C mod 2)", "not (p(N, N))", "not p(N)"])
def test_they_print_as_they_parse(goal):
    assert show_body(parse_goal(goal), str) == goal


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        (".decl r(a: symbol)\n.input r", ".input is a directive of Soufflé's.*--facts r.facts"),
        ("p(1).\n.output p(IO=stdout)", r"\.output .*query 'p\(\.\.\.\)' --format csv"),
        (".decl r(a: symbol)\n.printsize r\n", "N = count"),
        (".type Node <: symbol", r"\.type .*\.sort"),
        (".decl r(a: symbol)\n.symbol_type T", r"\.symbol_type .*\.sort"),
        (".comp Graph { }", r"\.comp .*--rules"),
        ("p(X) :- q(X).\n.plan 1:(1)", r"\.plan .*delete"),
        ('#include "a.dl"', "#include .*--rules"),
        ("#show p/1.", "clingo"),
        (".decl r(a: symbol, b: symbol) eqrel\nr(a, b).", "eqrel .*transitivity"),
        (".decl r(a: symbol) btree", "btree .*delete"),
        (".decl r(a: float)", "no float"),
        (".decl Edge(a: symbol)", "lower-case"),
        (".decl edge(a: Node)", "lower-case"),
        (".decl a, b(x: number)", "one for each"),
        ("a(X), b(X) :- c(X).", "one head"),
        ("p(1.5).", "integers"),
        ("p(X) :- q(Y), X is Y + 1.", "`is`"),
        (":- p(X), q(X).", "law"),
        ("p :- count { q(_) } > 2.", "aggregate stands alone"),
        ("odd(X) :- n(X), 1 = X % 2.", "`%` starts a comment"),
        ("half(X // 2) :- n(X).\nn(1).", "`//` starts a comment"),
        (".decl e(number)\np(x) :- e(x).", "variable starts with a capital"),
        ("p(X) :- q(X), not r(X, Y).", "unsafe variable Y"),
    ],
)
def test_what_is_refused_is_named(one, rules, message):
    with pytest.raises(InputError, match=message):
        one.add_rules(rules)


@pytest.mark.parametrize(
    ("rules", "warning"),
    [
        ("edge(a, b). path(x, y) :- edge(x, y).", "x and y are constants"),
        ("man(socrates). mortal(p) :- man(p).", "p is a constant"),
        ('link("p", "q"). source(node) :- link(node, _).', "node is a constant"),
        ('link("p", "q"). hop(X, y) :- link(X, y).', "y is a constant"),
        ("par(tom, bob). anc(old, young) :- par(old, young).", "old and young are"),
        ('link("p", "q"). from_p(Y) :- link(p, Y).', 'write "p"'),
        ('link(p, q). from_p(Y) :- link("p", Y).', "write p"),
        ('id("12"). known :- id(12).', 'write "12"'),
        ("double(1, 2). p(Y) :- Y = double(1).", "double is a predicate"),
        (".decl inc(+int, -int)\ninc(N, N + 1). n(1). p(inc(N)) :- n(N).", "inc is a predicate"),
        ("n(1). p(Z) :- n(X), Z = max(X, 2).", "max is no function"),
        ("n(-1). s(Y) :- n(X), Y = abs(X).", "abs is no function"),
        ("n(-1). s(X) :- n(X), abs(X - 1) > 1.", "abs is no function"),
        ('n("a"). s(strlen(X)) :- n(X).', "strlen is no function"),
        ('n("a"). s(Y) :- n(X), Y = substr(X, 0, 1).', "substr is no function"),
        ('n("a"). s(Y) :- n(X), Y = cat(X, X, X).', "A ++ B ++ C"),
        ("n(1). gap(abs(X - Y)) :- n(X), n(Y).", "abs is no function"),
        ("n(1). id(autoinc(), X) :- n(X).", "autoinc is no function"),
        ("s(X) :- X = range(1, 5).", "range is no function"),
        ("n(4). p(X) :- n(N), X = (N + 1) // N\n.", "`//` starts a comment"),
        ('t("I"). p(H) :- t(T), hnf(T, H, _).', "column 1 of t holds strings"),
        ('.sort n = z | s(n)\n.decl even(+n)\neven(z). t("z"). p(N) :- t(N), even(N).', "it as n,"),
    ],
)
def test_slips_are_warned_of(one, rules, warning):
    one.add_rules(rules)
    assert len(one.notes) == 1 and warning in one.notes[0]


@pytest.mark.parametrize(
    ("goal", "warning"),
    [
        ("reach(p, Y)", 'write "p"'),
        ("link(x, y)", "x is a constant"),
        ("X = 5 % 2", "`%` starts a comment"),
        ("X = hnf({I}, H), H = 1", "hnf is a predicate"),
    ],
)
def test_slips_in_goals(one, goal, warning):
    one.add_rules('link("p", "q"). reach(X, Y) :- link(X, Y).')
    one.ask(goal)
    assert warning in one.notes[0]


@pytest.mark.parametrize(
    "rules",
    [
        "light(green). stop(red) :- light(red).",
        "q(b). p(a) :- q(a).",
        "nat(z). even(z) :- nat(z).",
        "r. q(x) :- r. p(x) :- q(x).",
        "value(k, 1). missing(K, none) :- value(K, none).",
        ".sort axis = x | y\nmoved(1). still(x) :- moved(x).",
        "likes(ann, tea). likes(bob, tea) :- likes(ann, tea).",
        'name("p"). name(p). same :- name(p), name("p").',
        "add(1, 2, 3). expr(add(1, 2)). eval(add(A, B), V) :- add(A, B, V).",
        "add(1, 2, 3). expr(1). eval(E, V) :- expr(E), E = add(A, B), add(A, B, V).",
        "pair(1, 2, 3). n(1). both(pair(X, X)) :- n(X).",
        "on(a, b). true(on(a, b)). ok :- true(on(a, b)).",
        ".sort e = v | abs(e)\nn(v). s(Y) :- n(X), Y = abs(X).",
        "n(v). s(Y) :- n(X), Y = abs(X). body(B) :- s(abs(B)).",
        "n(v). s(Y) :- n(X), Y = abs(X). body(B) :- s(T), T = abs(B).",
        ".decl s(sketch)\ns(ax({A})). t(Y) :- s(X), Y = abs(X).",
        "n(v). wide :- n(range(_, _)).",
        "n(1). span(range(X, X)) :- n(X).",
        "size(v, 1). size(abs(B), N + 1) :- size(B, N), N < 3.",
        "e(max(1, 2)). left(A) :- e(max(A, _)).",
        "n(1). p(X) :- n(X), X > 0 % 0 is left out\n  , X < 9 % Small\n  , n(X) % 3\n  . % 4",
        'url("http://1 % 2"). p(1, % 1st\n 2). /* X % 2 */',
    ],
)
def test_ordinary_programs_get_no_warning(one, rules):
    one.add_rules(rules)
    assert one.notes == []


def test_one_use_as_a_function_does_not_excuse_another(one):
    one.add_rules("n(-1). s(Y) :- n(X), Y = abs(X). t(Y) :- n(X), Y = abs(X).")
    assert len(one.notes) == 2


def test_the_library_and_its_variants_get_no_warning(one):
    as_a_users = library().copy()
    as_a_users.library_files = frozenset()
    assert list(in_load(Program(), as_a_users)) == []
    for name in variants():
        one.but().load_rules(name)
    assert one.notes == []


def test_no_comment_of_the_library_looks_like_arithmetic():
    assert not [
        note for path in FOLDER.rglob("*.dl") for note in goal_notes(path.read_text("utf-8"))
    ]

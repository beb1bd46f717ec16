"""What loading refuses, what it warns of, and how files change one another."""

import pytest

from checkers.kb import KnowledgeBase
from checkers.loader import InputError, Source, Struct

# The error is at the `^`, which is taken out.
REFUSED = [
    ("q(1).\np(X, ^Y) :- q(X).", "unsafe variable Y"),
    ("p(^X).", "unsafe variable X"),
    ("p(^_) :- q(1).", "unsafe variable _"),
    ("p(X) :- q(X), not r(X, ^Y).", "unsafe variable Y"),
    ("p(X) :- q(X), X < ^Y.", "unsafe variable Y"),
    ("p(X) :- q(Y), Y = ^X + 1.", "unsafe variable X"),
    ("p(X) :- ^X = Y.", "unsafe variable X"),
    ("p(N) :- N = count { ^X : q(_) }.", "unsafe variable X"),
    ("p(X, N) :- N = count { Y : q(^X, Y) }.", "unsafe variable X"),
    (
        ".decl p(+int, -int)\np(_, ^Y).",
        "unsafe variable Y: no positive literal binds it in the mode",
    ),
    ("p :- not ^p.", "p depends on itself"),
    ("p(X) :- n(X), not ^q(X).\nq(X) :- r(X).\nr(X) :- p(X).", "q depends on p"),
    ("p(N) :- N = count { X : ^p(X) }.", "not stratified"),
    ("cost(C, C, 2) :- not ^hnf({I}, _, _).", "hnf depends on cost"),
    ("p(1).\n^p(1, 2).", "wrong arity: p takes 1 argument, not 2"),
    ("p(T) :- ^hnf(T, _).", "wrong arity: hnf takes 3 arguments, not 2"),
    ("^cost(a, 3).", "cost is a public predicate"),
    ("^.decl hnf(+term, -term, -term)", "hnf is already hnf(+term, -term, -nat)"),
    ("cost(^blak, white, 1).", "did you mean black?"),
    ("p(K) :- hnf(^3, _, K).", "argument 1 of hnf is of sort term"),
    ("p(K) :- hnf({I}, H, _), cost(^H, white, K).", "H is of sort term"),
    (".decl p(-nat)\np(^-1).", "-1 is not"),
    ("p(X) :- X = ^a + 1.", "arithmetic needs numbers"),
    (".decl p(+^trem)", "did you mean term?"),
    ("^.sort nat = zero", "built in"),
    ("p(H) :- hnf(^T, H, _).", "hnf fits no mode: nothing binds T"),
    ("^override silnet: cost(C, C, 1).", "unknown rule name silnet; did you mean silent?"),
    ("remove silent.\n^remove silent.", "unknown rule name silent"),
    ("^.public nothing", "undeclared predicate nothing"),
    ("p(1).\n^unknown p(_) by feul.", "unknown bound feul; did you mean fuel?"),
    ("p(X) :- q(X), 1 = count { q(_), ^given X }.", "`given` belongs"),
]


@pytest.mark.parametrize(("marked", "message"), REFUSED)
def test_refused_with_the_place(paper, marked, message):
    kb, before = paper.but(), marked[: marked.index("^")].split("\n")
    with pytest.raises(InputError) as raised:
        kb.load_rules(Source("my.dl", marked.replace("^", "")))
    assert message in raised.value.message
    assert str(raised.value.place) == f"my.dl:{len(before)}:{len(before[-1]) + 1}"
    assert kb.program is paper.program


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("hnff({I}, H, K)", "<goal>:1:1: unknown predicate hnff; did you mean hnf?"),
        ("not improvs({I}, {I})", "<goal>:1:5: unknown predicate improvs"),
        ("hnf(T, H, K)", "<goal>:1:5: this call of hnf fits no mode"),
        ("hnf({I}, H)", "<goal>:1:1: wrong arity"),
        ("X > 1", "<goal>:1:1: unsafe variable X"),
        ("hnf({(I}, H, K)", "<goal>:1:"),
    ],
)
def test_bad_goals(paper, goal, message):
    with pytest.raises(InputError) as raised:
        paper.ask(goal)
    assert str(raised.value).startswith(message)


@pytest.mark.parametrize(
    ("predicate", "fact", "message"),
    [
        ("P", (1,), "not the name of a predicate"),
        ("p", "ab", "a fact is a tuple"),
        ("p", (1.5,), "not a value"),
        ("p", (True,), "not a value"),
        ("p", (2**31,), "beyond the limit"),
        ("p", ("a\0b",), "not text"),
        ("p", (Struct("a). b(c"),), "not the name of a constructor"),
        ("cost", (1, 2, 3), "wrong sort"),
    ],
)
def test_bad_facts(paper, predicate, fact, message):
    with pytest.raises(InputError, match=message):
        paper.but().add_facts(predicate, [fact])


def test_a_given_value_is_checked(paper):
    with pytest.raises(InputError, match="T must be of sort term; read text with"):
        paper.ask("hnf(T, H, K)", T="I")


def test_warnings(kb, notes):
    kb.add_rules("edge(1, 2).\np(X) :- edge(X, Y), edge(_Z, _).\nq(X) :- p(X), not egde(X, X).")
    assert [note.splitlines()[0] for note in notes] == [
        "<rules>:2:17: warning: variable Y is used only once; write _ if that is meant",
        "<rules>:3:19: warning: nothing defines egde; did you mean edge?",
    ]
    assert kb.ask("q(X)").rows == ((1,),)


def test_taking_a_public_name_is_warned_of(kb, notes):
    kb.add_rules("below(a, b).")
    (note,) = notes
    assert "hides the library's below(+preorder, +term, +term)" in note


def test_a_name_that_was_used_before_it_was_defined(kb, notes):
    kb.add_rules("lone(X) :- node(X), not edge(X, _).")
    kb.add_facts("node", [(1,), (2,)])
    kb.add_facts("edge", [(1, 2)])
    assert kb.ask("lone(X)").rows == ((2,),)


def test_a_name_taken_too_late_is_warned_of(kb, notes):
    kb.add_rules("bright(X) :- colour(X).")
    kb.add_rules("colour(red).")
    assert "which the rule at <rules>:1:1 goes on using" in notes[0]


def test_a_variant_is_not_caught_by_a_users_names(kb):
    kb.load_rules(Source("mine.dl", "extend(a). between(b). limit(c). union(d)."), "colourless")
    assert values(kb, "typing({white(I)}, {}, {[A] -> A}, K)") == [0]


def values(kb, goal):
    return [row[-1] for row in kb.ask(goal).rows]


def test_override_reaches_reduction_and_typing(kb):
    kb.add_rules("override silent: cost(C, C, 1).")
    assert values(kb, "hnf({I I x}, _, K)") == [2]
    assert values(kb, "typing({I x}, {x:[A]}, {A}, K)") == [1]
    assert "main_theorem" in kb.shortcuts_off()
    assert "machine" not in kb.shortcuts_off()


def test_a_changed_rule_switches_the_machine_off(kb):
    kb.add_rules("remove head_abs.")
    assert values(kb, "hnf({\\x. I @ x}, _, K)") == [0]
    assert kb.shortcuts_off()["machine"] == "head_step"


def test_an_added_clause_counts_as_a_change(kb):
    kb.add_rules("cost(black, black, 5).")
    assert values(kb, "hnf({I x}, _, K)") == [0, 5]


def test_files_stack_in_order(kb):
    first = Source("1.dl", "r: p(1). r: p(2). s: p(3). p(4).")
    second = Source("2.dl", "override r: p(5). override r: p(6). remove s.")
    kb.load_rules(first, second)
    assert values(kb, "p(X)") == [4, 5, 6]
    kb.add_rules("override r: p(7). s: p(8).")
    assert values(kb, "p(X)") == [4, 7, 8]


def test_a_private_rule_can_be_overridden(kb):
    kb.add_rules("override wash: wash(T, U) :- paint(white, T, U).")
    assert values(kb, "wash({I}, U)") == [kb.reader.term("white(I)")]


def test_a_users_shortcut(kb):
    kb.add_rules(
        """.decl total(+nat, -nat) .public total
        base: total(0, 0).
        more: total(N, S + N) :- N > 0, total(N - 1, S).
        .shortcut wrong assumes total replaces total
        wrong: total(_, 7)."""
    )
    assert values(kb, "total(3, S)") == [7]
    assert values(kb, "plain total(3, S)") == values(kb.but(shortcuts=False), "total(3, S)") == [6]
    kb.add_rules("override base: total(0, 100).")
    assert values(kb, "total(3, S)") == [106]


def test_knowledge_bases_do_not_touch_each_other(kb):
    with KnowledgeBase(engine=kb.settings.engine) as other:
        before = kb.but()
        kb.add_rules("override interaction: cost(C, D, 3) :- C != D. p(1).")
        kb.load_definitions(Source("defs", "Mine = I"))
        other.add_rules("p(2).")
        for _ in range(2):
            assert [values(k, "hnf({I @ x}, _, K)") for k in (kb, other, before)] == [[3], [1], [1]]
            assert [values(k, "p(X)") for k in (kb, other)] == [[1], [2]]
        assert [len(k.ask('definition("Mine", _)')) for k in (kb, other, before)] == [1, 0, 0]

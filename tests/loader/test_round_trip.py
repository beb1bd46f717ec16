"""What is printed parses back to the same value, in both notations."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checkers.loader import Names, Printer, Reader, parse_goal, show_body
from checkers.loader import values as v
from checkers.loader.datalog import syntax as s
from checkers.loader.paper import classes as paper

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=80)
PRINTERS = [Printer(), Printer(ascii=True)]

# Names that collide with each other, with the prelude, with numerals and with the letter reading.
NAMES = ["x", "y", "xy", "x1", "x'", "f", "fx", "K", "Omega", "2", "α", "é", "x₁", "lambda", "_0"]
names = st.sampled_from(NAMES)
odd_names = st.sampled_from([*NAMES, "in", "white", "a b", 'q"{', "", "x′", "%"])
colours = st.sampled_from([paper.BLACK, paper.WHITE])


@st.composite
def terms(draw, depth=0, budget=6):
    kind = draw(st.integers(0, 5)) if budget else draw(st.integers(0, 1))
    if kind == 0 and depth:
        return v.Bound(draw(st.integers(0, depth - 1)))
    if kind < 2:
        return v.Free(draw(odd_names))
    if kind < 4:
        return paper.Lam(
            draw(colours), draw(terms(depth + 1, budget - 1)), draw(st.none() | odd_names)
        )
    return paper.App(
        draw(colours), draw(terms(depth, budget // 2)), draw(terms(depth, budget // 2))
    )


@st.composite
def contexts(draw):
    scope = draw(st.lists(names, max_size=3, unique=True))
    context = v.Hole(tuple(scope))
    for depth in range(len(scope), -1, -1):
        if draw(st.booleans()):
            sides = draw(st.permutations([context, draw(terms(depth, 2))]))
            context = paper.App(draw(colours), *sides)
        if depth:
            context = paper.Lam(draw(colours), context)
    return context


def multis_of(types, at_least=0):
    lists = st.lists(types, min_size=at_least, max_size=3)
    return lists.map(lambda items: tuple(sorted(items, key=v.by_order)))


def compound(types):
    both = v.Struct("both", (paper.BLACK, paper.WHITE))
    return st.builds(paper.Arrow, multis_of(types), colours, types) | st.builds(
        lambda source, target: v.Struct("arrow", (source, both, target)),
        multis_of(types),
        types,
    )


atoms = st.sampled_from(["A", "B", "a", "α", "0", "a b"]).map(paper.Atom)
linears = st.recursive(atoms, compound, max_leaves=5)
multis = multis_of(linears)
envs = st.dictionaries(odd_names, multis_of(linears, 1), max_size=3).map(
    lambda env: tuple(sorted((paper.Binding(v.Free(x), m) for x, m in env.items()), key=v.by_order))
)
indices = st.none() | st.integers(0, 20)


@settings(seeded, max_examples=400)
@given(terms())
def test_terms(term):
    for printer in PRINTERS:
        assert Reader().term(printer.term(term)) == term


@seeded
@given(terms(), terms())
def test_terms_with_recovered_names(term, source):
    bare = v.unflatten(v.flatten([term])[0])[-1]
    assert Reader().term(Printer(names=Names([source, term])).term(bare)) == term
    assert Reader().term(Printer(names=Names([source])).term(bare)) == term


@settings(seeded, max_examples=200)
@given(contexts())
def test_contexts(context):
    for printer in PRINTERS:
        assert Reader().context(printer.term(context)) == context


@seeded
@given(envs, terms(budget=3), linears, multis, indices)
def test_types_environments_and_judgements(env, term, linear, multi, index):
    reader = Reader()
    for printer in PRINTERS:
        assert reader.linear(printer.type(linear)) == linear
        assert reader.multi(printer.type(multi)) == multi
        assert reader.env(printer.env(env)) == env
        typing = paper.Typing(env, linear, index)
        assert reader.typing(printer.typing(typing)) == typing
        for judgement in (
            paper.Judgement(env, term, linear, index),
            paper.Judgement(env, term, multi),
        ):
            assert reader.judgement(printer.judgement(judgement)) == judgement


@pytest.mark.parametrize("text", ["top()", '[top()] ->* pair(top, A, -1, "s", [])'])
def test_constructors_in_types(text):
    assert Printer(ascii=True).type(Reader().linear(text)) == text


words = st.sampled_from(["p", "law", "count", "plain", "given", "by", "proves", "unknown", "sum"])
variables = st.sampled_from(["X", "Y", "_Z"]).map(s.Var)
strings = st.text(st.characters(exclude_characters="\0", exclude_categories=["Cs"]), max_size=4)
patterns = st.recursive(
    variables
    | st.builds(s.Const, st.integers(-(2**31), 2**31 - 1) | strings | st.just(()))
    | st.sampled_from(["", "\\x. x", "x:[A]"]).map(s.Quote),
    lambda inner: (
        st.builds(s.Apply, words, st.lists(inner, max_size=2).map(tuple))
        | st.builds(s.Apply, st.just(v.CONS), st.tuples(inner, inner))
        | st.builds(s.Operation, st.sampled_from(["+", "-", "*", "++"]), inner, inner)
    ),
    max_leaves=4,
)


def some(items, at_least=1):
    return st.lists(items, min_size=at_least, max_size=2).map(tuple)


literals = st.recursive(
    st.builds(s.Call, words, some(patterns, 0), st.none(), st.booleans(), st.none() | patterns)
    | st.builds(
        s.Comparison, st.sampled_from(["=", "!=", "<", "<=", ">", ">="]), patterns, patterns
    )
    | st.builds(s.Given, variables, st.none()),
    lambda inner: (
        st.builds(s.Not, some(inner), st.none())
        | st.builds(s.Aggregate, patterns, st.just("count"), some(patterns, 0), some(inner))
        | st.builds(s.Aggregate, patterns, st.just("min"), some(patterns), some(inner))
    ),
    max_leaves=3,
)


@settings(seeded, max_examples=150)
@given(some(literals))
def test_literals(body):
    assert parse_goal(show_body(body, Printer().pattern)) == body


def value_of(pattern):
    match pattern:
        case s.Const(value):
            return value
        case s.Quote():
            return Reader().quote(pattern, None)
    return v.build(pattern.functor, tuple(map(value_of, pattern.args)))


@seeded
@given(terms(budget=3), contexts(), linears, envs, strings)
def test_answers_parse_back_as_patterns(term, context, linear, env, text):
    odd = paper.Lam(paper.BLACK, v.Struct("pair", (v.Bound(0), term)))
    value = v.Struct(
        "f", (term, context, [linear, text][len(text) % 2], env, (1, odd), paper.BLACK)
    )
    for printer in PRINTERS:
        (call,) = parse_goal(printer.value(value))
        assert v.Struct("f", tuple(map(value_of, call.args))) == value


def test_a_crowded_scope_still_gets_distinct_names():
    depth, body = 300, v.Free("x40")
    for index in range(depth):
        body = paper.App(paper.BLACK, body, v.Bound(index))
    for level in range(depth):
        body = paper.Lam(paper.BLACK, body, ["x", None, f"x{level}"][level % 3])
    assert Reader().term(Printer().term(body)) == body

"""Each sort counts its own binders, and a collection is read in its one form."""

import pytest

from checkers.kb.program.library import library
from checkers.kb.program.notation import with_syntax
from checkers.loader import (
    Bound,
    InputError,
    Lam,
    Printer,
    Reader,
    Source,
    Struct,
    parse_goal,
    parse_rules,
    show_body,
)
from checkers.loader.datalog.syntax import Quote, Shape
from checkers.loader.notation.one_form import in_one_form
from checkers.loader.notation.reading.quotes import Quotes
from checkers.loader.values import build

SYSTEM_F = """
.sort ty = bound(nat) | free(string) | all(binder(ty)) | fn(ty, ty) | unit | el(ex)
.sort ex = bound(nat) | fun(ty, binder(ex)) | ap(ex, ex) | tfun(binder(ty, ex)) | tt | q(term)
         | open(ex, binder(ty, binder(ex)))
.sort term = code(ex)
.notation fn(S, T) = "S → T" right 2
.notation all(a. T) = "∀a. T"
.notation fun(S, x. M) = "λx:S. M"
.notation ap(M, N) = "M N"
.notation tfun(a. M) = "Λa. M"
.decl of(+list(ty), +ex, -ty)
.notation of(G, M, T) = "G ⊢ M : T"
.decl ok(+list(ty), +ty)
.notation ok(G, T) = "G |- T ok"
"""
COLLECTIONS = """
.sort t = a | b | arr(multiset(t), t) | any_of(set(t)) | row(list(t)) | mu(binder(t)) | bound(nat)
.sort use = uses(string, multiset(t))
.sort uses = additive(use)
"""


def reader_of(rules):
    return Reader(
        signature=with_syntax(library(), [parse_rules(Source("own.dl", rules))]).signature
    )


@pytest.fixture(scope="module")
def system_f():
    return reader_of(SYSTEM_F)


@pytest.fixture(scope="module")
def collections():
    return reader_of(COLLECTIONS)


def raw(text):
    """The value that a rule's pattern stands for, with no quote read and nothing sorted."""

    def value(pattern):
        if hasattr(pattern, "value"):
            return pattern.value
        return build(pattern.functor, tuple(map(value, pattern.args)))

    return value(parse_goal(f"p({text})")[0].args[0])


@pytest.mark.parametrize(
    ("sort", "text", "value"),
    [
        ("ex", "Λa. λx:a. λy:a. x", "tfun(fun(bound(0), fun(bound(0), bound(1))))"),
        ("ex", "tfun(a. fun(a, x. tfun(b. x)))", "tfun(fun(bound(0), tfun(bound(0))))"),
        ("ex", "Λa. λa:a. λb:a. a", "tfun(fun(bound(0), fun(bound(0), bound(1))))"),
        ("ex", "λunit:unit. λy:unit. unit", "fun(unit, fun(unit, bound(1)))"),
        ("ex", "open(tt, a. x. λy:a. x)", "open(tt, fun(bound(0), bound(1)))"),
        ("ex", "Λa. λx:_0. λy:b. _1", 'tfun(fun(bound(1), fun(free("b"), bound(3))))'),
        ("ty", "∀a. el(λx:a. x) → a", "all(fn(el(fun(bound(0), bound(0))), bound(0)))"),
        ("term", r"\x. code(λy:unit. q(x code(y)))",
         "lam(black, code(fun(unit, q(app(black, bound(0), code(bound(0)))))))"),
    ],
)  # fmt: skip
def test_each_sort_counts_its_own_binders(system_f, sort, text, value):
    assert system_f.value(text, sort) == raw(value)


def test_a_hole_captures_only_the_variables_of_terms(system_f):
    context = system_f.context(r"\x. code(λy:unit. q([]))")
    assert context.body.fields[0].fields[1].fields[0].scope == ("x",)


@pytest.mark.parametrize(
    ("rules", "marked", "message"),
    [
        (SYSTEM_F.replace("tfun(binder(ty, ex))", "tfun(binder(ex))"), "Λa. Λb. λy:‸b. y",
         "declare its field as binder(ty, ex) in place of binder(ex)"),
        (SYSTEM_F, "Λa. ‸a", "a is a variable of sort ty, but one of sort ex is wanted"),
        (SYSTEM_F, "λx:unit. q(‸x)", "x is a variable of sort ex, but one of sort term is wanted"),
        (SYSTEM_F, r"q(\x. code(‸x))", "x is a variable of sort term"),
    ],
    ids=["advice", "type as term", "into the paper's", "out of the paper's"],
)  # fmt: skip
def test_a_variable_of_the_wrong_sort_is_refused(rules, marked, message):
    with pytest.raises(InputError) as error:
        reader_of(rules).value(marked.replace("‸", ""), "ex")
    assert message in error.value.message
    assert error.value.place.column == marked.index("‸") + 1


@pytest.mark.parametrize(
    ("sort", "text", "value"),
    [
        ("t", "arr([b, a, b], row([b, a]))", "arr([a, b, b], row([b, a]))"),
        ("t", "any_of([arr([b, a], a), b, arr([a, b], a)])", "any_of([b, arr([a, b], a)])"),
        ("t", "row([any_of([b, b]), a])", "row([any_of([b]), a])"),
        ("uses", '[uses("y", [b]), uses("x", []), uses("y", [b, a]), uses("w", [b, a])]',
         '[uses("w", [a, b]), uses("y", [a, b, b])]'),
    ],
)  # fmt: skip
def test_a_collection_has_one_form_whether_read_or_built(collections, sort, text, value):
    assert collections.value(text, sort) == raw(value)
    assert in_one_form(collections.signature.sorts, raw(text), Shape(sort)) == raw(value)


def test_a_pattern_is_left_as_written_but_for_its_ground_parts(collections):
    pattern = Quotes(collections).pattern(Quote("any_of([X, any_of([b|[a, b]]), a])"), Shape("t"))
    items = pattern.args[0]
    assert items.args[0].name == "X"
    assert items.args[1].value == raw("[any_of([a, b]), a]")


def test_the_one_form_keeps_names_and_unchanged_parts_at_any_depth(collections):
    sorts, value = collections.signature.sorts, raw("any_of([b, a])")
    for _ in range(5000):
        value = Struct("mu", (value,), ("k",))
    settled = in_one_form(sorts, value, Shape("t"))
    assert settled != value and settled.hints == ("k",)
    assert in_one_form(sorts, settled, Shape("t")) is settled
    term = Lam(Struct("black"), Bound(0), "k")
    assert in_one_form(sorts, term, Shape("term")) is term


def test_the_papers_environments_have_one_form():
    read = Reader()
    built = raw('[binding(free("y"), [atom("B")]), binding(free("x"), []),'
                ' binding(free("y"), [atom("A")])]')  # fmt: skip
    assert in_one_form(read.signature.sorts, built, Shape("env")) == read.env("y:[A, B]")


@pytest.mark.parametrize(
    ("text", "predicate", "call"),
    [
        ("|- tt : T", "of", "of([], tt, T)"),
        ("[unit] ⊢ M : _", "of", "of([unit], M, _)"),
        ("⊢ unit ok", "ok", "ok([], unit)"),
    ],
)
def test_a_judgement_may_have_unknown_parts_and_no_environment(system_f, text, predicate, call):
    shown = show_body([Quotes(system_f).judgement(text, predicate)], Printer().pattern)
    assert shown == call


@pytest.mark.parametrize(
    ("text", "call"),
    [
        ("G ⊢ L", "has(G, L)"),
        ("⊢ L", "has([], L)"),
        ("x:M, y:[] ⊢ L", "has([binding({x}, M)], L)"),
        ("[x:[L]|G] ⊢ M →<C> L", "has([binding({x}, [L])|G], arrow(M, C, L))"),
    ],
)
def test_the_papers_templates_take_a_rules_variables(text, call):
    reader = reader_of('.decl has(+env, -linear)\n.notation has(G, L) = "G ⊢ L"')
    assert show_body([Quotes(reader).judgement(text, "has")], Printer().pattern) == call


def test_a_file_of_values_of_any_sort(system_f):
    text = "-- three\ntt\n\nλx:unit →\nunit. x\n(tt\ntt)\n  tt\n"
    entries = system_f.values_in(Source("f", text), "ex")
    assert [(each.place.line, each.text) for each in entries] == [
        (2, "tt"),
        (4, "λx:unit → unit. x"),
        (6, "(tt tt) tt"),
    ]
    with pytest.raises(InputError, match="f:2:4: y is not bound"):
        system_f.values_in(Source("f", "tt\ntt y"), "ex")

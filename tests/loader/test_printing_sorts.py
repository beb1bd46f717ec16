"""Each sort counts its own binders in print too, and no binder captures a variable of any sort."""

import random
import re

import pytest
from oracle import named_syntax

from checkers.kb.program.library import library
from checkers.kb.program.notation import with_syntax
from checkers.loader import Names, Node, Printer, Reader, Source, Struct, parse_goal, parse_rules
from checkers.loader.datalog.syntax import Call, Const, Shape
from checkers.loader.notation.printing.naming import Binder
from checkers.loader.paper.signature import NOTHING_ADDED
from checkers.loader.values import build

SYSTEM_F = """
.sort ty = bound(nat) | free(string) | all(binder(ty)) | fn(ty, ty) | unit | both(multiset(ty), ty)
.sort ex = bound(nat) | free(string) | fun(ty, binder(ex)) | ap(ex, ex) | tfun(binder(ty, ex))
         | open(ex, binder(ty, binder(ex))) | q(term) | where(binder(ex), ex) | any_of(set(ex))
.sort term = code(ex)
.notation fn(S, T) = "S → T" right 2
.notation both(M, T) = "M ⊸ T" right 2
.notation all(a. T) = "∀a. T"
.notation fun(S, x. M) = "λx:S. M"
.notation ap(M, N) = "M N"
.notation tfun(a. M) = "Λa. M"
.notation where(x. M, N) = "let x = N in M"
.decl of(+list(ty), +ex, -ty)
.notation of(G, M, T) = "G ⊢ M : T"
"""


def signature_from(rules):
    return with_syntax(library(), [parse_rules(Source("own.dl", rules))]).signature


@pytest.fixture(scope="module")
def system_f():
    return signature_from(SYSTEM_F)


def raw(text):
    def value(pattern):
        if isinstance(pattern, Const):
            return pattern.value
        return build(pattern.functor, tuple(map(value, pattern.args)))

    return value(parse_goal(f"p({text})")[0].args[0])


def built(nested, hints=lambda: ()):
    if not isinstance(nested, tuple):
        return nested
    value = build(nested[0], tuple(built(each, hints) for each in nested[1:]))
    return Struct(value.name, value.fields, hints()) if isinstance(value, Struct) else value


def without_hints(value):
    if not isinstance(value, Node):
        return value
    return build(value.functor, tuple(map(without_hints, value.args)))


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("tfun(fun(bound(0), fun(bound(0), bound(1))))", "Λa. λx:a. λy:a. x"),
        ("tfun(tfun(fun(bound(0), bound(0))))", "Λa. Λb. λx:b. x"),
        ("fun(all(bound(0)), tfun(bound(0)))", "λx:∀a. a. Λa. x"),
        ('open(free("z"), fun(bound(0), bound(1)))', "open(z, a. x. λy:a. x)"),
        ("tfun(fun(bound(1), bound(2)))", "Λa. λx:_0. _1"),
        ('tfun(fun(free("x"), ap(bound(0), free("a"))))', "Λb. λy:x. y a"),
        ('fun(free("T"), free("unit"))', 'λx:free("T"). free("unit")'),
        ("fun(unit, q(lam(black, code(ap(bound(0), q(bound(0)))))))",
         "λx:unit. q(λy. code(x q(y)))"),
        ("tfun(fun(both([unit, bound(0)], unit), any_of([bound(0)])))",
         "Λa. λx:[unit, a] ⊸ unit. any_of([x])"),
    ],
)  # fmt: skip
def test_a_value_with_no_names_gets_some(system_f, value, text):
    assert Printer(names=Names((), system_f)).value(raw(value), "ex") == text
    assert Reader(signature=system_f).value(text, "ex") == raw(value)


@pytest.mark.parametrize(
    ("source", "result"),
    [
        ("Λs. Λt. (λu:unit. λv:t. v) z", "Λs. Λt. λv:t. v"),
        ("(λu:unit. u) (λv:unit. v)", "λv:unit. v"),
        ("(Λs. λu:s. λv:∀t. s → t. u v) z", "λu:unit. λv:∀t. unit → t. u v"),
        ("let u = λv:unit. v v in λw:unit. u", "let u = λv:unit. v v in λw:unit. u"),
    ],
)
def test_the_users_names_come_back(system_f, source, result):
    source, bare = (Reader(signature=system_f).value(each, "ex") for each in (source, result))
    assert Printer(names=Names([source], system_f)).value(without_hints(bare), "ex") == result


def test_a_judgement_about_a_source_has_its_very_names(system_f):
    source = Reader(signature=system_f).value("(λu:unit. u) (λv:unit. v)", "ex")
    call = Call("of", (Const(()), Const(without_hints(source)), Const(raw("unit"))))
    printed = Printer(names=Names([source], system_f)).atom(call)
    assert printed == "[] ⊢ (λu:unit. u) (λv:unit. v) : unit"


def test_a_scope_has_binders_of_several_sorts(system_f):
    printer = Printer(names=Names((), system_f))
    scope = [Binder("v", "ex"), Binder("t", "ty"), Binder("u", "ex"), Binder("s", "ty")]
    assert printer.value(raw("fun(bound(1), bound(2))"), "ex", scope) == "λx:s. u"
    assert printer.value(raw("fun(bound(2), bound(3))"), "ex", scope) == "λx:_0. _0"
    (call,) = parse_goal("of([bound(0), bound(1)], bound(0), bound(0))")
    assert printer.atom(call, scope) == "[t, s] ⊢ v : t"
    types = Shape("list", (Shape("ty"),))
    assert printer.value(raw("[bound(1), unit]"), types, scope) == "[{s}, unit]"
    hidden = [Binder("a", "ex"), Binder("a", "ty")]
    assert printer.value(raw("fun(bound(0), bound(1))"), "ex", hidden) == "λx:a_1. a"


def test_a_deep_value_of_a_users_sort():
    system_f = signature_from(re.sub(r"\| q\(term\)|.sort term.*|.notation both.*", "", SYSTEM_F))
    value = raw("bound(0)")
    for _ in range(2000):
        value = Struct("tfun", (Struct("fun", (raw("bound(0)"), value), ("x",)),), ("a",))
    assert Printer(names=Names([value], system_f)).value(value, "ex") == "Λa. λx:a. " * 2000 + "x"


def with_names(language, text):
    """The tree of a printed text, read with nothing of the product's."""
    words = re.findall(r"\w+|\S", text)[::-1]

    def tree(sort):
        word = words.pop()
        found = [each for each in language.constructors if word in (each.name, each.symbol)]
        if not found:
            return ("var", sort, word)
        fields = []
        for binds, inside in found[0].fields:
            assert words.pop() in "([,;"
            names = [(words.pop(), words.pop())[0] for _ in binds]
            fields.append((names, tree(inside)))
        assert words.pop() in ")]"
        return ("node", found[0], fields)

    return tree("ex")


def values_of(language, chance, number):
    while number:
        try:
            yield language.indexed(language.tree(chance, "ex", 3))
            number -= 1
        except named_syntax.Refused:
            pass


@pytest.mark.parametrize("seed", range(10))
def test_random_grammars_are_printed_as_with_names(seed):
    chance = random.Random(seed)
    language = named_syntax.a_language(chance, 2 + seed % 2)
    signature = signature_from(language.rules())
    reader, names = Reader(signature=signature), Names((), signature)
    printer = Printer(names=names)

    def hints():
        return tuple(chance.choices([*named_syntax.NAMES, None], k=4))

    for nested in values_of(language, chance, 25):
        value = built(nested, hints)
        text = printer.formula(Const(value), "ex")
        assert language.indexed(with_names(language, text)) == nested, f"{language.rules()}\n{text}"
        assert reader.value(text, "ex") == value

        named = names.with_binders(value, sort=Shape("ex"))
        whole = printer.formula(Const(named), "ex")
        fields = next((c.fields for c in language.constructors if c.name == value.functor), ())
        for field, (_, sort), scope in zip(named.args, fields, names.fields(named), strict=False):
            assert printer.formula(Const(field), sort, scope) in whole


def test_the_papers_terms_are_printed_as_their_templates_say():
    """They have a fast path. A user's copy of their templates goes the general way."""
    lam, app = (NOTHING_ADDED.of(Shape("term"))[key].form for key in [("lam", 2), ("app", 3)])
    assert [[p for p in form.unicode if isinstance(p, str)] for form in (lam, app)] == [
        ["λ", " ", ".", " "],
        [" ", " "],
    ]
    signature = signature_from(f"""
        .sort e = bound(nat) | free(string) | l(binder(e)) | a(e, e)
        .notation l(x. T) = "λx. T" {lam.level}
        .notation a(T, U) = "T U" {app.side} {app.level}""")
    printer, chance, black = Printer(names=Names((), signature)), random.Random(0), Struct("black")

    def both(size, depth):
        if not size:
            leaf = build("bound", (chance.randrange(depth + 1),))
            return leaf, leaf
        if chance.random() < 0.4:
            term, own = both(size - 1, depth + 1)
            return build("lam", (black, term)), Struct("l", (own,))
        left = chance.randrange(size)
        terms, owns = zip(both(left, depth), both(size - 1 - left, depth), strict=True)
        return build("app", (black, *terms)), Struct("a", owns)

    for _ in range(200):
        term, own = both(8, 0)
        assert printer.term(term) == printer.value(own, "e").replace(". λ", " ")


@pytest.mark.parametrize(
    ("context", "unicode", "ascii"),
    [
        ("hole([])", "⟨·⟩", "[]"),
        ("ap(hole([]), fun(unit, bound(0)))", "⟨·⟩ (λx:unit. x)", "[] (\\x:unit. x)"),
        ('fun(unit, ap(bound(0), hole(["f"])))', "λf:unit. f ⟨·⟩", "\\f:unit. f []"),
        ('tfun(fun(bound(0), hole(["f", "t"])))', "Λt. λf:t. ⟨·⟩", "/\\t. \\f:t. []"),
    ],
)
def test_a_hole_is_printed_as_a_hole_at_any_sort(system_f, context, unicode, ascii):
    for printed in (unicode, ascii):
        printer = Printer(printed == ascii, Names((), system_f))
        assert printer.value(raw(context), "ex") == printed

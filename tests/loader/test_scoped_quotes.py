"""Scoped quotes are read into named patterns, and printed as they were written."""

import random
import re
from functools import cache
from itertools import count

import pytest

from checkers.kb.program.library import library
from checkers.kb.program.notation import unquoted, unquoted_file, with_syntax
from checkers.kb.program.scoping.declarations import with_contexts, with_environments
from checkers.loader import InputError, Names, Printer, Reader, Source, parse_goal, parse_rules
from checkers.loader.datalog.syntax import BINDER, NAME, Apply, Call, Const, Operation, Shape, Var
from checkers.loader.notation.printing.naming import Binder
from checkers.loader.notation.reading.quotes import Quotes
from checkers.loader.values import Bound, Struct

F_SUB = """.scoped
.sort ty = bound(nat) | top | int | fn(ty, ty) | all(ty, binder(ty))
.sort ex = bound(nat) | fun(ty, binder(ex)) | ap(ex, ex) | tfun(ty, binder(ty, ex)) | tap(ex, ty)
         | num(nat) | plus(ex, ex) | let(ex, binder(ex))
.notation fn(S, T) = "S → T" right 2
.notation all(S, a. T) = "∀a<:S. T"
.notation fun(S, x. M) = "λx:S. M"
.notation tfun(S, a. M) = "Λa<:S. M"
.notation ap(M, N) = "M N"
.notation tap(M, A) = "M @ A" left 10
.notation num(N) = "N"
.notation plus(M, N) = "M + N" left 6
.notation let(M, x. N) = "let x = M in N"
.environment ctx = has(ex, ty) | under(ty, ty)
.notation has(x, T) = "x:T"
.notation under(a, T) = "a<:T"
.decl of(+ctx, +ex, -ty)
.notation of(G, M, T) = "G ⊢ M : T"
.decl sub(+ctx, +ty, +ty)
.notation sub(G, S, T) = "G ⊢ S <: T"
.decl root(+ex, -ex)
.notation root(M, N) = "M ↦ N"
.decl red(+ex, -ex)
.notation red(M, N) = "M ⟶ N"
.decl value(+ex)
.context eval of ex = hole | ap(eval, ex) | ap(value, eval) | tap(eval, ty)
"""
BRACKETS = F_SUB.replace('"M @ A" left 10', '"M [A]" 10')
ONE_SORT = """.scoped
.sort ex = bound(nat) | fn(ex, ex)
.sort kind = star
.notation fn(A, B) = "A → B" right
.decl red(+ex, -ex)
.notation red(M, N) = "M ⟶ N"
.decl kind(+kind)
.decl kinded(+list(ex), +ex, -kind)
.notation kinded(G, A, K) = "G ⊢ A : K"
.decl typed(+list(ex), +ex, -ex)
.notation typed(G, M, A) = "G ⊢ M : A"
.decl fine(+list(ex), +ex)
.notation fine(G, A) = "G |- A ok"
"""
TIGHT = """.scoped
.sort tm = bound(nat) | la(binder(tm)) | ap(tm, tm)
.sort ty = neutral | abs | arr(multiset(ty), ty)
.notation la(x. T) = "λx. T"
.notation ap(T, U) = "T U"
.notation arr(M, A) = "M → A" right 2
.environment res = uses(tm, multiset(ty))
.notation uses(x, M) = "x:M"
.decl of(-res, +tm, -ty, -nat, -nat)
.notation of(G, T, A, B, R) = "G ⊢(B, R) T : A"
"""
NEED = """.scoped
.sort term = es(binder(term), term)
.notation es(x. T, U) = "T[x ← U]"
.context substs of term = hole | es(substs, term)
.decl root(+term, -term, -nat)
.notation root(T, U, K) = "T ⟼^K U" ascii "T |-->^K U"
"""


@cache
def reader_of(rules):
    files = with_environments(library(), [parse_rules(Source("own.dl", rules))])
    return Reader(signature=with_syntax(library(), with_contexts(library(), files)).signature)


def read(rules, clause):
    file = parse_rules(Source("rule.dl", f".scoped\n{clause}"))
    clause = unquoted_file(file, reader_of(rules)).statements[-1]
    return [clause.head, *clause.body]


def tree(node):
    """In prefix form, with `'x` for a name and `'x. M` for a binder."""
    match node:
        case list() | tuple():
            return ", ".join(map(tree, node))
        case Var(name):
            return name.partition("#")[0]
        case Const(value):
            return re.sub("[{}]", "", Printer(ascii=True).pattern(value))
        case Apply(name, (Const(word),)) if name == NAME:
            return f"'{word}"
        case Apply(name, (bound, body)) if name == BINDER:
            return f"{tree(bound)}. {tree(body)}"
        case Apply(name, args) | Call(name, args):
            return f"{name.strip('#')}({tree(args)})"
        case Operation(sign, left, right):
            return f"({tree(left)} {sign} {tree(right)})"
    return f"{tree(node.left)} {node.operator} {tree(node.right)}"


READINGS = [
    (F_SUB, "{G ⊢ X : T} :- {X:T ∈ G}.", "of(G, X, T), entry(has(X, T), G)"),
    (
        F_SUB,
        "{Γ |- \\x:S. M' : S -> T1} :- {Γ, x:S |- M' : T1}, value(M').",
        "of(Γ, fun(S, 'x. M'), fn(S, T1)), of(extended(Γ, has('x, S)), M', T1), value(M')",
    ),
    (
        F_SUB,
        "{G ⊢ ΛX<:S. M : ∀X<:S. X} :- {G, X<:S ⊢ M : X}.",
        "of(G, tfun(S, 'X. M), all(S, 'X. 'X)), of(extended(G, under('X, S)), M, 'X)",
    ),
    (
        F_SUB,
        "{G ⊢ M @ A : T[a := A]} :- {G ⊢ M : ∀a<:S. T}, {G ⊢ A <: S}.",
        "of(G, tap(M, A), substituted(T, 'a, A)), of(G, M, all(S, 'a. T)), sub(G, A, S)",
    ),
    (
        BRACKETS,
        "{(Λa<:_. M) [A] ↦ M[a := A → top]}.",
        "root(tap(tfun(_, 'a. M), A), substituted(M, 'a, fn(A, top)))",
    ),
    (
        F_SUB,
        "{(Λa<:_. M) @ int ↦ M{a := int}}.",
        "root(tap(tfun(_, 'a. M), int), substituted(M, 'a, int))",
    ),
    (F_SUB, "{λx:_. M x ↦ M}.", "root(fun(_, 'x. ap(M, 'x)), M)"),
    (
        F_SUB,
        "{let _ = V in M ↦ M N[x := V]}.",
        "root(let(V, '_. M), ap(M, substituted(N, 'x, V)))",
    ),
    (F_SUB, "{E⟨M⟩ ⟶ E<N>} :- {M ↦ N}.", "red(plugged(E, M), plugged(E, N)), root(M, N)"),
    (F_SUB, "{E[M] --> N} :- {a<:U in []}.", "red(plugged(E, M), N), entry(under('a, U), [])"),
    (ONE_SORT, "{A → B ⟶ A' → B}.", "red(fn(A, B), fn(A', B))"),
    (
        ONE_SORT,
        "{G ⊢ A : K} :- {G ⊢ A → B : B}, kind(K).",
        "kinded(G, A, K), typed(G, fn(A, B), B), kind(K)",
    ),
    (ONE_SORT, "{G ⊢ A ok} :- {G |- A : A}.", "fine(G, A), typed(G, A, A)"),
    (F_SUB, "{⊢ 1 : int}.", "of([], num(1), int)"),
    (
        F_SUB,
        "{A + B ↦ C} :- C = A + B.",
        "root(plus(num(A), num(B)), num(C)), C = (A + B)",
    ),
    (F_SUB, "eval({M + E}) :- eval(E).", "eval(plus__1(M, E)), eval(E)"),
    (F_SUB, "eval({λx:T. ⟨·⟩}).", "eval(fun__1(T, 'x. hole))"),
    (F_SUB, "value(V) :- V = {λx:int. x}.", "value(V), V = fun(int, 'x. 'x)"),
    (TIGHT, "{X:[A] ⊢(0, 0) X : A}.", "of(extended([], uses(X, [|](A, []))), X, A, 0, 0)"),
    (
        TIGHT,
        "{G + H ⊢(B1 + B2 + 1, 2 * R) T U : A} :- {G, x:M ⊢(B1, R) T : M → A}.",
        "of(summed(G, H), ap(T, U), A, ((B1 + B2) + 1), (2 * R)), "
        "of(extended(G, uses('x, M)), T, arr(M, A), B1, R)",
    ),
    (
        NEED,
        "{S⟨λC x. T⟩ D U ⟼^K S⟨T[x ← U]⟩} :- cost(C, D, K).",
        "root(app(D, plugged(S, lam(C, 'x. T)), U), plugged(S, es('x. T, U)), K), cost(C, D, K)",
    ),
    (
        NEED,
        "{T U V ⟼^0 T[x ← U][y := V][z <- {I}]}.",
        "root(app(black, app(black, T, U), V), "
        "es('z. substituted(es('x. T, U), 'y, V), \\x. x), 0)",
    ),
    (
        NEED,
        "{G ⊢^K λC x. T : M →C L} :- {G, x:M ⊢^K T : L}.",
        "linear_typing(lam(C, 'x. T), G, arrow(M, C, L), K), "
        "linear_typing(T, extended(G, binding('x, M)), L, K)",
    ),
    (
        NEED,
        "{G + H ⊢^{K + 1} T : [L|M]} :- {H ⊢^K T : M}, {T →h^0 λx y. x}.",
        "multi_typing(T, summed(G, H), [|](L, M), (K + 1)), multi_typing(T, H, M, K), "
        "head_step(T, lam(black, 'x. lam(black, 'y. 'x)), 0)",
    ),
    (
        NEED,
        "{G ⊢^K T : M} :- {G ⊢^K T : L}, {G ⊢^K T : M1}.",
        "multi_typing(T, G, M, K), linear_typing(T, G, L, K), multi_typing(T, G, M1, K)",
    ),
]


@pytest.mark.parametrize(("rules", "clause", "expected"), READINGS, ids=count())
def test_a_scoped_rule_is_read_into_named_patterns(rules, clause, expected):
    assert tree(read(rules, clause)) == expected


@pytest.mark.parametrize(
    ("clause", "message", "column"),
    [
        ("{G, H ⊢ M : T}.", "after a comma stands one entry", 5),
        ("{G ⊢ M[x := ] : T}.", "expected", 13),
        ("{G ⊢ M[V/x] : T}.", r"is written M\[x := V\]", 9),
        ("{G ⊢ E⟨M : T}.", "expected", 10),
        ("eval({M N}).", "a context has one hole", 7),
    ],
)
def test_an_error_has_its_place(clause, message, column):
    with pytest.raises(InputError, match=message) as caught:
        read(F_SUB, clause)
    assert (caught.value.place.line, caught.value.place.column) == (2, column)


def test_which_of_the_librarys_judgements_is_meant_is_never_guessed():
    with pytest.raises(InputError, match="nothing says whether N is of sort linear or multi"):
        read(NEED, "{G ⊢^K T[x ← _] : N} :- {G, x:[] ⊢^K T : N}.")


def test_a_goal_is_named_only_if_it_has_a_scoped_form():
    def goal(text):
        return tree(unquoted(parse_goal(text), reader_of(F_SUB), goal=True))

    assert goal("{x:int, a<:top ⊢ x @ a + 1 : T}") == (
        "of([under(top), has(int)], plus(tap(_0, _0), num(1)), T)"
    )
    assert goal("{λx:int. x M ↦ M}, N = {M[x := 1]}") == (
        "root(fun(int, 'x. ap('x, M)), M), N = substituted(M, 'x, num(1))"
    )


def printer_of(rules, *sources, **how):
    return Printer(names=Names(sources, reader_of(rules).signature), **how)


AS_WRITTEN = [
    (F_SUB, "X:T ∈ G", "X:T in G"),
    (F_SUB, "G, a<:S, x:a → a ⊢ M x : T[a := S → S]", None),
    (F_SUB, "[] ⊢ Λb<:_. M : (∀a<:S. T)[b := top]", None),
    (F_SUB, "(λy:_. M) V ↦ M[y := V] E⟨λ_:T. N⟩", "(\\y:_. M) V |-> M[y := V] E<\\_:T. N>"),
    (TIGHT, "G + X:[A] + (H, y:M) ⊢(B + 1, 0) λf. T : M → A", None),
    (NEED, "S⟨λy z. T⟩ ∘ U ⟼^K S⟨T[z ← U][y := V]⟩", None),
]


@pytest.mark.parametrize(("rules", "text", "ascii"), AS_WRITTEN, ids=count())
def test_a_named_pattern_is_printed_as_it_was_written(rules, text, ascii):
    (call,) = read(rules, f"{{{text}}}.")
    assert printer_of(rules).atom(call).replace("(B + 1)", "B + 1") == text
    plain = printer_of(rules, ascii=True).atom(call)
    assert plain.isascii() and plain == (ascii or plain)
    assert tree(read(rules, f"{{{plain}}}.")) == tree([call])


def a_value(chance, signature, sort, size, scope):
    """`scope` has the sorts of the binders above, and no index is loose."""
    sorts = signature.sorts
    if sort.name == "nat":
        return chance.randrange(3)
    if sorts.is_telescope(sort):
        entries = ()
        for _ in range(chance.randrange(4)):
            entries = (a_value(chance, signature, signature.items(sort), size, scope), *entries)
            scope.append(sorts.constructor(signature.items(sort), entries[0].name, 1).variable)
        return entries
    shapes = [each for each in sorts.constructors(sort) if each.name != "bound" or sort in scope]
    small = [each for each in shapes if not {*each.args} - {Shape("nat")}]
    shape = chance.choice(shapes if size > 0 else small or shapes)
    if shape.name == "bound":
        return Bound(chance.randrange(scope.count(sort)))
    fields = [
        a_value(chance, signature, field.bare, size - 1, [*scope, *sorts.binds(field)])
        for field in shape.args
    ]
    hints = sum(field.binders for field in shape.args) + bool(shape.variable)
    return Struct(shape.name, tuple(fields), tuple(chance.choices(["x", "a", None], k=hints)))


@pytest.mark.parametrize("seed", range(25))
def test_judgements_environments_and_contexts_read_back(seed):
    chance, reader, printer = (
        random.Random(seed),
        reader_of(F_SUB),
        printer_of(F_SUB, ascii=seed % 2),
    )
    scope = []
    row = [a_value(chance, reader.signature, Shape(s), 2, scope) for s in ("ctx", "ex", "ty")]
    call = Call("of", tuple(map(Const, row)))
    assert Quotes(reader).judgement(printer.atom(call), "of") == call
    assert reader.value(printer.value(row[0], "ctx"), "ctx") == row[0]
    context = a_value(chance, reader.signature, Shape("ex__context"), 3, [])
    assert reader.value(printer.value(context), "ex__context") == context


def test_a_long_environment_keeps_its_notation():
    text = ", ".join(f"x{number}:int" for number in range(30))
    assert printer_of(F_SUB).value(reader_of(F_SUB).value(text, "ctx")) == text


def test_readings_are_not_tried_one_by_one():
    """Any of these variables could be a colour, which gives millions of readings."""
    variables = [f"T{number}" for number in range(36)]
    (call,) = read(NEED, f"{{{' '.join(variables)} ⟼^0 T0}}.")
    assert tree(call).count("app(black") == 35


def test_entries_have_the_names_of_the_scope_or_else_the_users():
    source = reader_of(F_SUB).value("t<:top, n:t", "ctx")
    entries = (Struct("has", (Bound(0),)), *(Struct(each.name, each.args) for each in source))
    call = Call("of", (Const(entries), Const(Struct("ap", (Bound(0), Bound(1)))), Var("T")))
    assert printer_of(F_SUB).atom(call) == "a<:top, x:a, y:a ⊢ y x : T"
    assert printer_of(F_SUB, source).atom(call, [Binder("f", "ex")]) == "t<:top, n:t, f:t ⊢ f n : T"


@pytest.mark.parametrize(
    "text", ["f:[[abs] → abs], y:[abs] ⊢(1, 0) f y : abs", "_1:[abs] ⊢(0, 0) _1 _0 : neutral"]
)
def test_an_additive_environment_binds_names_that_cannot_be_free(text):
    call = Quotes(reader_of(TIGHT)).judgement(text, "of")
    assert call.args[1] == Const(Struct("ap", (Bound(1), Bound(0))))
    assert printer_of(TIGHT).atom(call) == text


RECORDS = r""".scoped
.sort ty = int | fn(list(ty), ty) | shape(list(field))
.sort field = field(symbol, ty)
.sort ex = bound(nat) | unit | call(ex, list(ex)) | record(list(string), list(ex)) | get(ex, string)
         | tuple(list(ex)) | fun(ty, binder(ex)) | funs(list(ty), binders(ex))
         | rec(binders(list(ex)), binders(ex))
.notation funs(Ss, xs. M) = "λ(xs:Ss, ...). M"
.notation rec(xs. Ms, xs. N) = "letrec xs = Ms and ... in N"
.notation fn(Ss, T) = "(Ss, ...) → T"
.notation shape(Fs) = "{Fs; ...}" latex "\{Fs; \ldots\}"
.notation field(L, T) = "L: T"
.notation call(F, As) = "F(As, ...)"
.notation record(Ls, Ms) = "{Ls = Ms, ...}"
.notation get(M, L) = "M.L"
.notation tuple(Ms) = "(Ms, …)"
.notation fun(S, x. M) = "λx:S. M"
.decl red(+ex, -ex)
.notation red(M, N) = "M ⟶ N"
"""


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("unit(unit, unit())", "call(unit, [unit, call(unit, [])])"),
        (
            "{l = {}, m = {n = unit}.n}",
            'record(["l", "m"], [record([], []), get(record(["n"], [unit]), "n")])',
        ),
        ("λ(x:int, y:int). λ(). y(x)", "funs([int, int], [a, b]. funs([], []. call(b, [a])))"),
        ("letrec f = g(f) and g = f in g", "rec([a, b]. [call(b, [a]), a], [c, d]. d)"),
        ("(unit, ())", "tuple([unit, tuple([])])"),
        ("tuple([unit])", "tuple([unit])"),
        ("record([l], [])", 'record(["l"], [])'),
        ("λf:(int, {a: int; b: {}}) → int. f(f)", None),
    ],
)
def test_a_row_is_read_and_printed(text, value):
    reader = reader_of(RECORDS)
    assert reader.value(text, "ex") == reader.value(value or text, "ex")
    assert printer_of(RECORDS).value(reader.value(text, "ex"), "ex") == text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("F(As) ⟶ F(A)", "red(call(F, As), call(F, [|](A, [])))"),
        (
            "(λ(xs:Ss). M)(Vs) ⟶ M[xs := Vs]",
            "red(call(funs(Ss, 'xs. M), Vs), substituted(M, 'xs, Vs))",
        ),
        ("λ(y:S, z:T). y ⟶ λ(). M", "red(funs([|](S, [|](T, [])), 'y. 'z. 'y), funs([], M))"),
        ("F(A, Bs, ...) ⟶ (L, ...)", "red(call(F, [|](A, Bs)), tuple(L))"),
        ("{Ls = Vs}.L ⟶ {l = M}", 'red(get(record(Ls, Vs), L), record(["l"], [|](M, [])))'),
    ],
)
def test_in_a_rule_a_plural_or_dots_stand_for_a_list(text, expected):
    (call,) = read(RECORDS, f"{{{text}}}.")
    assert tree(call) == expected
    assert printer_of(RECORDS).atom(call) == text


@pytest.mark.parametrize(
    ("text", "message"),
    [("funs([int], [x, y]. x)", "one variable for each item"), ("λ(x:int). y", "y is not bound")],
)
def test_many_binders_are_counted(text, message):
    with pytest.raises(InputError, match=message):
        reader_of(RECORDS).value(text, "ex")


def test_a_row_in_latex():
    value = reader_of(RECORDS).value("λx:{a: int; b: int}. {l = x, m = x}", "ex")
    latex = "".join(printer_of(RECORDS, latex=True).formula(Const(value), "ex").split())
    assert r"\{l=x,m=x\}" in latex and r"\mathsf{int};\mathsf{b}" in latex


def test_quotes_nest_braces_up_to_a_limit():
    assert parse_goal("p({" + "{l = " * 12 + "unit" + "}" * 13 + ")")
    with pytest.raises(InputError, match="nest too deeply"):
        parse_goal("p({" + "{l = " * 13 + "unit" + "}" * 14 + ")")


@pytest.mark.parametrize(
    ("template", "message"),
    [('"{Ms, ..."', "braces"), ('"⟨Ms, ...⟩" ascii "<Ms>"', "must repeat the same fields")],
)
def test_a_template_is_checked(template, message):
    with pytest.raises(InputError, match=message):
        reader_of(f".sort ex = t(list(ex))\n.notation t(Ms) = {template}")


def a_row_value(chance, sorts, sort, size, depth):
    if sort.name in ("string", "symbol"):
        label = chance.choice(["l", "m", "unit", "A b"])
        return Struct(label) if sort.name == "symbol" and label.islower() else label
    if sort.name == "list":
        length = chance.choice([0, 1, 2, 2]) * (size > 0)
        return tuple(a_row_value(chance, sorts, sort.args[0], size, depth) for _ in range(length))
    shapes = [each for each in sorts.constructors(sort) if depth or each.name != "bound"]
    small = [each for each in shapes if each.name == "bound" or not each.args]
    shape = chance.choice(shapes if size > 0 else small or shapes)
    if shape.name == "bound":
        return Bound(chance.randrange(depth))
    if sorts.counter(shape) is not None:
        count, (first, body) = chance.randrange(3), shape.args
        item = first.bare.args[0]
        items = [
            a_row_value(chance, sorts, item, 0, depth + count * first.binders) for _ in range(count)
        ]
        inside = a_row_value(chance, sorts, body.bare, size - 1, depth + count)
        return Struct(shape.name, (tuple(items), inside))
    parts = (a_row_value(chance, sorts, f.bare, size - 1, depth + f.binders) for f in shape.args)
    return Struct(shape.name, tuple(parts))


@pytest.mark.parametrize("ascii", [False, True])
def test_rows_read_back(ascii):
    chance, reader = random.Random(ascii), reader_of(RECORDS)
    for _ in range(25):
        value = a_row_value(chance, reader.signature.sorts, Shape("ex"), 3, 0)
        text = printer_of(RECORDS, ascii=ascii).formula(Const(value), "ex")
        assert reader.value(text, "ex") == value, text

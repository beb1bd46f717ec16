"""Constructors, colours and notation that rule files declare are read and printed everywhere."""

import pickle

import pytest

from checkers.kb import KnowledgeBase
from checkers.loader import InputError, Lam, Printer, Reader, Source, Struct, parse_rules
from checkers.queries import derive, query, reduce, tree, why

TERMS = r"""
.sort term = tick(term) | share(term, binder(term)) | choice(term, term) | stop
.sort colour = red
.sort linear = top | varrow(multi, colour, multi)
.notation choice(T, U) = "T ⊕ U" left 6
.notation varrow(M, C, N) = "M →C N"

tick_step: beta_step(tick(T), T, 1).
share_step: beta_step(share(T, U), V, 0) :- substitute(U, 0, T, V).
share_type: linear_typing(share(_, U), G, L, K) :- extend(G, [], H), linear_typing(U, H, L, K).
chosen({T ⊕ _}, T).
example({tick(Twice)}).
.decl chosen(+term, -term)
"""
STLC = r"""
.sort ty = int | fn(ty, ty)
.sort ex = bound(nat) | num(int) | fun(ty, binder(ex)) | ap(ex, ex)
         | plus(ex, ex) | bind(ex, binder(ex))
.notation fn(S, T) = "S → T" right
.notation fun(S, x. M) = "λx:S. M"
.notation ap(M, N) = "M N"
.notation plus(M, N) = "M + N" left 6 latex "\frac{M}{N}"
.notation num(N) = "N"
.notation bind(M, x. N) = "N where x = M" 1

.decl of(+list(ty), +ex, -ty)
.notation of(G, M, T) = "G ⊢ M : T"
t_num:   {_ ⊢ num(_) : int}.
t_here:  {[T|_] ⊢ bound(0) : T}.
t_there: {[_|G] ⊢ bound(N) : T} :- N > 0, {G ⊢ bound(N - 1) : T}.
t_fun:   {G ⊢ λx:S. M : S → T} :- {[S|G] ⊢ M : T}.
t_ap:    {G ⊢ M N : T} :- {G ⊢ M : S → T}, {G ⊢ N : S}.
t_plus:  of(G, {M + N}, int) :- {G ⊢ M : int}, {G ⊢ N : int}.

.sort ctx = empty | ext(ctx, string, ty)
.notation ext(G, X, T) = "G, X : T" left
.sort bare = bound(nat) | abs(binder(bare))
.sort peano = o | s(peano)
"""
SKIPS_ARGUMENTS = "override paint_app: paint(C, app(_, T, S), app(C, U, S)) :- paint(C, T, U)."


@pytest.fixture(scope="module")
def kb():
    rules = [Source("terms.dl", TERMS), Source("stlc.dl", STLC)]
    with KnowledgeBase(rules, Source("d.lam", r"Twice = \f. f ⊕ tick(f)"), note=len) as kb:
        yield kb


@pytest.mark.parametrize(
    ("sort", "text", "unicode", "ascii"),
    [
        ("term", "I (tick(y))", "(λx. x) tick(y)", r"(\x. x) tick(y)"),
        ("term", "share(a, b. b stop)", "share(a, b. b stop)", None),
        ("term", r"\stop. stop", "λs1. s1", r"\s1. s1"),
        ("term", 'free("stop") tick', 'free("stop") free("tick")', None),
        ("term", r"a (+) (b ⊕ c d) ⊕ \e. e", "a ⊕ (b ⊕ c d) ⊕ (λe. e)",
         r"a (+) (b (+) c d) (+) (\e. e)"),
        ("term", r"red(\a. a tick(a a))", "λ<red>a. a <red> tick(a <red> a)",
         r"\<red>a. a <red> tick(a <red> a)"),
        ("term", "λab.a⊕b", "λa b. a ⊕ b", r"\a b. a (+) b"),
        ("linear", "[top()] -><red> top", "[top] →<red> top", "[top] -><red> top"),
        ("linear", "[] -> [varrow([], white, [A])]", "0 →• [0 →∘ [A]]", "[] ->* [[] ->@ [A]]"),
        ("ex", r"\f:(int->int). f (1 + 2) + 3", "λf:int → int. f (1 + 2) + 3",
         r"\f:int -> int. f (1 + 2) + 3"),
        ("ctx", '(empty, f : int), "F" : int', 'empty, f : int, "F" : int', None),
        ("ex", "bind(num(-1), a. a)", "a where a = num(-1)", None),
    ],
)  # fmt: skip
def test_declared_syntax_is_read_and_printed(kb, sort, text, unicode, ascii):
    value = kb.reader.value(text, sort)
    for plain, printed in (False, unicode), (True, ascii or unicode):
        assert Printer(plain, kb.names()).value(value, sort) == printed
        assert kb.reader.value(printed, sort) == value


def test_with_no_declaration_a_constructor_is_an_application():
    assert Reader().term("tick(y)") == Reader().term("tick y")


def test_a_binder_keeps_its_name_and_does_not_capture(kb):
    result = reduce(r"(\a. share(a, y. share(y, b. b y a))) y", trace=True, kb=kb)
    assert "share(y, y1. share(y1, b. b y1 y))" in str(result)


def test_a_line_that_ends_with_a_declared_symbol_goes_on(kb):
    entries = kb.reader.terms_in(Source("f", "a ⊕\n b\nstop"))
    assert [entry.text for entry in entries] == ["a ⊕ b", "stop"]


def test_answers_in_a_new_colour_are_abstractions_and_survive_a_pickle(kb):
    result = reduce(r"I (\<red>a. share(a, b. b))", kb=kb).result
    assert isinstance(result, Lam)
    assert pickle.loads(pickle.dumps(result)).colour == Struct("red")
    assert str(tree(r"\<red>a. a <red> a", kb=kb)).startswith("λ<red>a. a\n└─ <red> a")


@pytest.mark.parametrize(
    ("goal", "answer"),
    [
        ("example(T)", "T = {tick(λx. x ⊕ tick(x))}"),
        ("chosen({I ⊕ K}, T)", "T = {λx. x}"),
        (r"{[] |- \f:int -> int. f 1 : T}", "T = {(int → int) → int}"),
        ("{[] ⊢ 1 + 1 : T}, not {[] ⊢ 1 1 : _}", "T = int"),
        ("E = {λn:int. n + 1}", "E = {λn:int. n + 1}"),
        ("X = abs(bound(0)), Y = s(s(o))", "X = abs(bound(0)), Y = s(s(o))"),
    ],
)
def test_goals_and_their_answers(kb, goal, answer):
    assert str(query(goal, kb=kb)).splitlines()[0] == answer


def test_a_variable_that_hides_a_definition_is_pointed_out(kb):
    notes, other = [], kb.but()
    other.note = notes.append
    other.add_rules("doubled({K ⊕ {K}}, K) :- example(K).")
    assert notes == ["K is a variable of the rule here; the defined term is {K}"]
    assert other.ask("doubled(T, _)").rows == ((kb.reader.term("tick(Twice) ⊕ K"),),)


def test_premises_under_a_declared_binder_use_its_name(kb):
    assert "[int] ⊢ n : int" in str(why("{[] ⊢ λn:int. n : T}", kb=kb))
    assert "⊢^0 λb. b : " in str(derive(r"|-^0 share(K, a. \b. b) : [A] -> A", kb=kb.but(size=2)))


def test_rules_are_typeset_with_their_variables(kb):
    heads = {clause.name: clause.head for clause in kb.program.clauses}
    assert Printer(names=kb.names()).atom(heads["t_fun"]) == "G ⊢ λx:S. M : S → T"
    assert Printer().formula(heads["paint_abs"].args[2], "term") == "λ<C>x. U"
    latex = Printer(names=kb.names(), latex=True).atom(heads["t_plus"])
    assert latex == r"G\vdash \frac{M}{N}:\mathsf{int}"


def test_painting_follows_the_rules_in_force():
    painted = Reader().term("f @ (g x)")
    rules = Source("p.dl", SKIPS_ARGUMENTS + " example({white(f (g x))}).")
    with KnowledgeBase(load=Source("d.lam", "P = white(f (g x))")) as kb:
        assert kb.reader.term("P") == Reader().term("white(f (g x))") != painted
        kb.load_rules(rules)
        assert kb.reader.term("P") == kb.reader.term("white(f (g x))") == painted
        assert kb.ask("example(T)").rows == ((painted,),)
        with pytest.raises(InputError, match="the rules for paint"):
            kb.add_rules("remove paint_app.")


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ('‸.notation pairr(T, U) = "T, U"', "did you mean pair?"),
        ('‸.notation pair(T) = "T!"', "declared as pair(term, term)"),
        ('‸.notation lam(C, T) = "C T"', "the library's constructor"),
        ('‸.notation fix(T) = "fix T"', "write it x. T"),
        ('.notation pair(T, U) = "‸T ⊗ T"', "T must stand once"),
        ('.notation pair(T, U) = "T ‸% U"', "as a comment"),
        ('.notation pair(T, U) = "‸T * U"', "told from application"),
        ('.notation one(T) = "‸@T"', "told from application"),
        ('.sort term = all(list(term)) .notation pair(T, U) = "‸T, U"', "the items of a list"),
        ('.sort term = two(term) .notation two(T) = "‸one T"', "the constructor one"),
        ('.notation pair(T, U) = "T ⊗ U" left ‸right', "already has its side"),
        ('.notation pair(T, U) = "T ⊗ U" .notation both(T, U) = "‸T ⊗ U"', "notation of pair at"),
        ('.notation pair(T, U) = "T ⊗ U" left ‸.notation both(T, U) = "T ⊕ U" right',
         "another level"),
        ('.notation one(T) = "if T" .notation both(T, U) = "‸if T else U"', "notation of one at"),
        ('.notation pair(T, U) = "T ⊗ U" p({a ⊗ b ‸⊗ c}).', "not declared left or right"),
        ('.notation one(T) = "|T|" p({‸|a| b |c|}).', "can be read in two ways"),
        ("p({pair(a‸)}).", "declared as pair(term, term)"),
        ("p :- {‸a ⊢ b}.", "unless a predicate has a .notation"),
    ],
)  # fmt: skip
def test_bad_notation_is_refused_at_its_place(marked, message):
    sorts = ".sort term = pair(term, term) | both(term, term) | one(term) | fix(binder(term))\n"
    with pytest.raises(InputError) as error:
        KnowledgeBase(Source("bad.dl", sorts + marked.replace("‸", "")), note=len)
    assert message in error.value.message
    assert (error.value.place.line, error.value.place.column) == (2, marked.index("‸") + 1)


def test_the_directives_words_are_still_names_in_plain_datalog():
    text = '.notation p(A) = "A!" left\nleft(a). right. latex(b). ascii: right(c).'
    assert len(parse_rules(Source("p.dl", text)).statements) == 5


def test_text_after_a_whole_value_that_cannot_go_on_asks_for_parentheses():
    rules = '.sort term = pair(colour, term, term)\n.notation pair(C, T, U) = "⟨T, U⟩C"'
    reader = KnowledgeBase(Source("pairs.dl", rules), note=len).reader
    with pytest.raises(InputError, match=r"expected the end, found `x`.*parentheses"):
        reader.term("⟨a, b⟩∘ x")
    assert reader.term("(⟨a, b⟩∘) x").argument == reader.term("x")

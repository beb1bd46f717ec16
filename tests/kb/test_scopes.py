"""Values with several sorts of variables and with collections, against a listing with names."""

from functools import cache
from itertools import combinations, combinations_with_replacement, count, product
from random import Random

import pytest

from checkers.kb.generation.values import Values
from checkers.kb.program.derived.grammar import Grammar, Range
from checkers.loader import InputError
from checkers.loader.datalog.syntax import Shape
from checkers.loader.values import build, by_order
from checkers.queries import laws, query

FSUB = """
.sort ty = bound(nat) | top | fn(ty, ty) | all(ty, binder(ty))
.sort ex = bound(nat) | fun(ty, binder(ex)) | ap(ex, ex) | tfun(ty, binder(ty, ex)) | tap(ex, ty)
"""
# A grammar is {sort: {constructor: fields}}, and a field is (the sorts it binds, collection, sort).
TY, EX = ((), None, "ty"), ((), None, "ex")
FSUB_GRAMMAR = {
    "ty": {"top": [], "fn": [TY, TY], "all": [TY, (("ty",), None, "ty")]},
    "ex": {
        "fun": [TY, (("ex",), None, "ex")],
        "ap": [EX, EX],
        "tfun": [TY, (("ty",), None, "ex")],
        "tap": [EX, TY],
    },
}


def random_grammar(random, number):
    sorts, names = ["ex", "ty", "kd"][:number], count()

    def field():
        binds = tuple(random.choices(sorts, k=random.choice((0, 1, 1, 2))))
        return binds, random.choice([None] * 6 + ["list", "multiset", "set"]), random.choice(sorts)

    return {
        sort: {f"c{next(names)}": [field() for _ in range(arity)] for arity in (0, 1, 1, 2)}
        for sort in sorts
    }


def declared(grammar):
    def field(binds, kind, sort):
        text = f"{kind}({sort})" if kind else sort
        for each in reversed(binds):
            text = f"binder({each}, {text})"
        return text

    return "\n".join(
        f".sort {sort} = bound(nat) | "
        + " | ".join(applied(name, [field(*f) for f in fields]) for name, fields in made.items())
        for sort, made in grammar.items()
    )


def applied(name, args):
    return f"{name}({', '.join(args)})" if args else name


def judgement(grammar):
    """Rules that accept every value by going through it, so that they are fused."""
    lines = [f".decl ok_{sort}(+{sort}) ok_{sort}(bound(_))." for sort in grammar]
    for sort, made in grammar.items():
        for name, fields in made.items():
            parts = [f"X{i}" for i in range(len(fields))]
            body = [f"ok_{s}(X{i})" for i, (_, kind, s) in enumerate(fields) if not kind]
            lines.append(
                f"ok_{sort}({applied(name, parts)}){' :- ' * bool(body)}{', '.join(body)}."
            )
    return "\n".join(lines)


def with_names(grammar, sort, largest, scope=()):
    """Each binder gets a new name. Indices are worked out only at the end."""

    def shares(total, parts):
        return (each for each in product(range(total + 1), repeat=parts) if sum(each) == total)

    @cache
    def terms(sort, size, names):
        found = [name for name in names if name[0] == sort] if size == 0 else []
        for name, fields in grammar[sort].items():
            for sizes in shares(size - bool(fields), len(fields)):
                choices = [scoped(f, n, names) for f, n in zip(fields, sizes, strict=True)]
                found += [{"name": name, "args": args} for args in product(*choices)]
        return found

    def scoped(field, size, names):
        binds, kind, sort = field
        new = tuple((each, len(names) + i) for i, each in enumerate(binds))
        if not kind:
            return [(new, each) for each in terms(sort, size, names + new)]
        items = [(n + 1, each) for n in range(size) for each in terms(sort, n, names + new)]
        choose = {"set": combinations, "multiset": combinations_with_replacement}.get(
            kind, lambda items, n: product(items, repeat=n)
        )
        return [
            (new, [kind, *(each for _, each in chosen)])
            for length in range(size + 1)
            for chosen in choose([it for it in items if it[0] <= size - length + 1], length)
            if sum(n for n, _ in chosen) == size
        ]

    def indexed(term, names):
        if isinstance(term, tuple):
            return build("bound", ([n for n in reversed(names) if n[0] == term[0]].index(term),))
        if isinstance(term, list):
            items = [indexed(each, names) for each in term[1:]]
            return tuple(items if term[0] == "list" else sorted(items, key=by_order))
        return build(term["name"], tuple(indexed(it, names + new) for new, it in term["args"]))

    names = tuple((each, i) for i, each in enumerate(scope))
    return {indexed(it, names): n for n in range(largest + 1) for it in terms(sort, n, names)}


def under(paper, text):
    kb = paper.but()
    kb.note = len
    kb.add_rules(text)
    return kb


def listed(kb, goal, size):
    return {row[0] for row in query(goal, enumerate=True, kb=kb.but(size=size)).answers.rows}


@pytest.mark.parametrize("seed", range(6))
def test_random_grammars_list_draw_and_shrink_just_the_well_scoped_values(paper, seed):
    random = Random(seed)
    grammar = random_grammar(random, 2 + seed % 2)
    kb, wanted = (
        under(paper, f"{declared(grammar)}\n{judgement(grammar)}"),
        with_names(grammar, "ex", 3),
    )
    assert listed(kb, "ok_ex(M)", 3) == wanted.keys()
    assert listed(kb, "_N = count { ok_ex(M) }", 3) == wanted.keys()  # blindly
    values = Values(Grammar(kb.program), Range(Shape("ex")))
    assert {each: values.size(each) for each in wanted} == wanted
    drawn = {values.draw(3, random) for _ in range(60)} - {None}
    assert len(drawn) > 10 and {wanted[each] for each in drawn} == {3}
    assert {wanted[less] for each in drawn for less in values.smaller(each)} == {0, 1, 2}


def test_a_variable_under_binders_of_two_sorts_may_use_both(paper):
    kb = under(paper, FSUB + judgement(FSUB_GRAMMAR))
    assert listed(kb, "ok_ex(M)", 3) == with_names(FSUB_GRAMMAR, "ex", 3).keys()
    inside = with_names(FSUB_GRAMMAR, "ex", 2, ("ty", "ex", "ty"))
    assert listed(kb, "ok_ex(tfun(top, fun(top, tfun(top, M))))", 2) == inside.keys()


def test_a_scope_passes_through_another_sort(paper):
    kb = under(
        paper,
        """.sort ty = bound(nat) | el(ex)
        .sort ex = bound(nat) | u | fun(binder(ex)) | code(ty)
        .decl is(+ex) is(_).
        law l: is(X) => X != {fun(x. code(el(x)))}.""",
    )
    assert laws(size=3, kb=kb)["l"].status == "refuted"


def test_a_scope_passes_through_the_librarys_sorts(paper):
    kb = under(
        paper,
        """.sort ty = bound(nat) | o
        .sort term = tfun(binder(ty, term)) | code(ty)
        .sort linear = bound(nat) | all(binder(linear))""",
    )
    assert kb.ask("closed_term(3, tfun(lam(black, code(bound(0)))))")
    assert kb.ask("closed_term(2, lam(black, tfun(bound(0))))")
    assert not kb.ask("closed_term(2, lam(black, code(bound(0))))")
    assert not kb.ask("closed_term(1, tfun(bound(0)))")
    assert kb.ask('linear_type(3, all(arrow([], white, atom("A"))))')
    assert kb.ask("linear_type(4, all(arrow([bound(0)], black, bound(0))))")
    assert not kb.ask("linear_type(1, bound(_))")


def test_a_scope_passes_to_and_fro_between_terms_and_a_users_sort(paper):
    kb = under(paper, ".sort ex = bound(nat) | q(term) | fun(binder(ex)) .sort term = code(ex)")
    assert kb.ask("closed_term(3, lam(black, code(q(bound(0)))))")
    assert kb.ask("closed_term(4, code(fun(q(code(bound(0))))))")
    assert not kb.ask("closed_term(2, lam(black, code(bound(0))))")


def test_the_librarys_rules_list_what_its_grammar_does(paper):
    kb = under(
        paper,
        """.sort c = black | white .sort t = bound(nat) | lam(c, binder(t)) | app(c, t, t)
        .decl mine(+t) mine(_). .decl theirs(+term) theirs(_).""",
    )
    assert listed(kb, "mine(T)", 3) == listed(kb, "theirs(T)", 3)


def test_an_additive_collection_has_each_key_once_and_nothing_empty(paper):
    kb = under(
        paper,
        """.sort ty = a | b .sort use = use(nat, multiset(ty)) .sort res = additive(use)
        .decl ok(+res) ok(_).""",
    )
    # With one key: 2 + 3 + 4 multisets of up to three. With both: one element each.
    assert len(every := listed(kb, "ok(R)", 4)) == 1 + 2 * 9 + 4
    values, random = Values(Grammar(kb.program), Range(Shape("res"))), Random(0)
    drawn = {values.draw(4, random) for _ in range(50)} - {None}
    assert len(drawn) > 5 and {*drawn, *(it for d in drawn for it in values.smaller(d))} <= every


def test_the_keys_of_an_environment_are_variables(paper):
    kb = under(paper, ".decl ok(+env) ok(_).")
    wanted = [(), *(kb.reader.env(text) for text in ("a:[A]", "b:[A]"))]
    assert listed(kb, "ok(G)", 2) == set(wanted)


def test_an_additive_collection_under_binders_uses_their_variables(kb):
    kb = under(
        kb,
        """.sort ex = bound(nat) | fun(binder(ex)) | uses(additive(use)) | among(set(nat))
        .sort use = use(ex, multiset(nat)) .decl ok(+ex) ok(_).""",
    )
    assert len(listed(kb, "ok(uses(G))", 2)) == 1
    assert len(listed(kb, "ok(fun(fun(uses(G))))", 2)) == 1 + 2 * 2
    assert listed(kb, "ok(among(S))", 3) == {(), (0,), (1,), (0, 1)}


def test_only_the_library_declares_enumerators(paper):
    with pytest.raises(InputError, match="listed by their constructors"):
        under(paper, ".sort t = a .decl p(-t) .enumerator t: p(Value).")

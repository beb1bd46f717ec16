"""Substitution and shifting where several sorts have variables."""

from pathlib import Path
from random import Random

import pytest

from checkers.loader import Bound, InputError, Source, Struct
from checkers.loader.datalog.syntax import Shape

F_SUB = """
.sort ty = bound(nat) | top | fn(ty, ty) | all(ty, binder(ty))
.sort ex = bound(nat) | free(string) | fun(ty, binder(ex)) | ap(ex, ex)
         | tfun(ty, binder(ty, ex)) | tap(ex, ty)
.sort entry = has(ty) | def(ex, ty)
.sort bag = bag(multiset(ty))
"""


def test_a_type_keeps_its_binder_through_a_step(paper):
    kb = paper.but()
    text = (Path(__file__).with_name("inputs") / "system-f.dl").read_text(encoding="utf-8")
    goal = "red({Λa. Λb. (λx:unit. λy:b. y) tt}, R)"
    kb.load_rules(Source("f.dl", text))
    with pytest.raises(InputError, match=r"binder\(ty, ex\)"):
        kb.ask(goal)
    kb = paper.but()
    kb.load_rules(Source("f.dl", text.replace("tfun(binder(ex))", "tfun(binder(ty, ex))")))
    assert kb.ask(goal + ", R = {Λa. Λb. λy:b. y}")


def test_an_annotation_is_not_captured(given):
    goal = "substitute(all(single(bound(0))), 0, fun(bound(0), unit), R), R = {}"
    assert given(file="cross-capture").ask(goal.format("all(single(fun(bound(1), unit)))"))


def test_a_shift_of_two_sorts_has_to_say_which(given):
    with pytest.raises(InputError, match=r"sorts ty and ex; .* shift\(ty, \.\.\.\)") as error:
        given(file="which-shift")
    assert error.value.place.line == 5


def test_sorts_may_hold_each_other_and_the_papers(given):
    kb = given(file="nested-sorts")
    inner = "q(lam(black, code(bound(0))))"
    assert kb.ask(f"substitute({inner}, 0, q(bound(0)), q(lam(black, code(q(bound(1))))))")
    assert kb.ask("shift(term, code(q(bound(0))), 0, 2, code(q(bound(2))))")
    assert kb.ask("shift(ex, code(q(bound(0))), 0, 2, code(q(bound(0))))")


def test_which_variables_a_call_means(given):
    kb = given(F_SUB + ".decl up(+list(entry), -list(entry))\nup(G, H) :- shift(ex, G, 0, 1, H).")
    for goal in (
        "shift(tap(bound(0), bound(0)), 0, 1, tap(bound(1), bound(0)))",
        "shift(ty, tap(bound(0), bound(0)), 0, 1, tap(bound(0), bound(1)))",
        "shift(bag([bound(0), top]), 0, 1, bag([top, bound(1)]))",
        "shift(ty, [fn(top, bound(0))], 0, 1, [fn(top, bound(1))])",
        "up([def(bound(0), bound(0))], [def(bound(1), bound(0))])",
        "substitute(tap(bound(0), bound(0)), 0, top, tap(bound(0), top))",
        "substitute(bag([bound(0), bound(1)]), 0, fn(top, top), bag([fn(top, top), bound(0)]))",
        "shift([{x}, bound(0)], 0, 1, [{x}, bound(1)])",
    ):
        assert kb.ask(goal), goal


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("p(R) :- shift(tyy, top, 0, 1, R).", "did you mean ty"),
        (".decl p(+ty, -ty)\np(T, R) :- shift(ex, T, 0, 1, R).", "ty holds no variable of sort ex"),
        (".sort k = k(binder(bag, ex))", "bag has no variables to bind"),
    ],
)
def test_what_is_refused(paper, rule, message):
    with pytest.raises(InputError, match=message):
        paper.but().add_rules(F_SUB + rule)


def test_derived_rules_are_overridden_by_name_and_a_removed_one_is_a_gap(given, truth):
    kb = given(F_SUB + "override shift_ty_outer: shift(ty, bound(I), N, _, bound(I)) :- I >= N.")
    assert kb.ask("shift(fn(bound(0), top), 0, 1, fn(bound(0), top))")
    kb = given(F_SUB + "remove subst_ty_fn. remove subst_ex_inner.")
    assert truth(kb, "not substitute(fn(top, top), 0, top, _)") == "unknown"
    assert truth(kb, 'not substitute(fun(top, bound(0)), 0, free("x"), _)') == "unknown"
    assert truth(kb, "not substitute(all(top, top), 0, top, top)") == "yes"


def test_a_shift_of_ones_own_with_five_columns_stays_ones_own(given):
    assert given("shift(a, 1, 2, 3, 4). p(X) :- shift(X, _, _, _, _).").ask("p(a)")


# A separate implementation, with names. Every binder has a name of its own, so nothing is renamed.


def grammar(random, count):
    """For each sort, its constructors: a field is its binders' sorts, its sort, and if a list."""
    sorts = [f"s{i}" for i in range(count)]

    def field():
        return (
            random.choices(sorts, k=random.choice((0, 1, 1, 2))),
            random.choice(sorts),
            random.random() < 0.2,
        )

    return {
        sort: {f"{sort}c{i}": [field() for _ in range(random.randint(1, 2))] for i in range(2)}
        for sort in sorts
    }


def declared(sorts):
    def text(binders, sort, listed):
        inner = f"list({sort})" if listed else sort
        for each in reversed(binders):
            inner = (
                f"binder({inner})" if each == sort and not listed else f"binder({each}, {inner})"
            )
        return inner

    return "\n".join(
        f".sort {sort} = bound(nat) | {sort}k | "
        + " | ".join(f"{c}({', '.join(text(*f) for f in fields)})" for c, fields in shapes.items())
        for sort, shapes in sorts.items()
    )


def named(random, sorts, sort, scope, depth):
    """A variable is its name, and a node its constructor with (binders, body) for each field."""
    if depth == 0 or random.random() < 0.15:
        return random.choice([*(name for name, of in scope if of == sort), (f"{sort}k", [])])
    name, fields = random.choice(list(sorts[sort].items()))
    parts = []
    for binders, inner, listed in fields:
        bound = [(f"v{random.getrandbits(48)}", each) for each in binders]
        items = [named(random, sorts, inner, scope + bound, depth - 1) for _ in range(1 + listed)]
        parts.append((bound, items if listed else items[0]))
    return name, parts


def replaced(term, name, value):
    if isinstance(term, str):
        return value if term == name else term
    if isinstance(term, list):
        return [replaced(each, name, value) for each in term]
    return term[0], [(bound, replaced(body, name, value)) for bound, body in term[1]]


def nameless(term, scope):
    if isinstance(term, str):
        sort = dict(scope)[term]
        return Bound([name for name, of in reversed(scope) if of == sort].index(term))
    if isinstance(term, list):
        return tuple(nameless(each, scope) for each in term)
    return Struct(term[0], tuple(nameless(body, scope + bound) for bound, body in term[1]))


@pytest.mark.parametrize("seed", range(6))
def test_random_grammars_agree_with_names(paper, seed):
    random, kb = Random(seed), paper.but()
    sorts = grammar(random, 2 + seed % 2)
    pairs = [(root, sort) for root in sorts for sort in sorts]
    kb.add_rules(declared(sorts))
    pairs = [(r, s) for r, s in pairs if Shape(r) in kb.program.sorts.within(Shape(s))]
    kb.add_rules(
        "\n".join(
            f".decl both_{r}_{s}(+{s}, +nat, +{r}, -{s}, -{s})\n"
            f"both_{r}_{s}(M, N, V, A, B) :- substitute(M, N, V, A), shift({r}, M, N, 2, B)."
            for r, s in pairs
        )
    )
    changed = 0
    for root, sort in pairs:
        outer = [(f"o{i}{each}", each) for i in range(2) for each in sorts]
        rows, expected = [], []
        for _ in range(25):
            inner = [(f"i{i}", root) for i in range(random.randrange(3))]
            scope = [*outer, ("x", root), *inner]
            term, value = named(random, sorts, sort, scope, 3), named(random, sorts, root, outer, 2)
            rows.append({"M": nameless(term, scope), "N": len(inner), "V": nameless(value, outer)})
            wider = [*outer, ("x", root), ("y", root), ("z", root), *inner]
            result = replaced(term, "x", value)
            expected.append(((nameless(result, outer + inner), nameless(term, wider)),))
            changed += result != term
        found = kb.solve(f"both_{root}_{sort}(M, N, V, A, B)", rows)
        assert [each.rows for each in found] == expected
    assert changed > 10

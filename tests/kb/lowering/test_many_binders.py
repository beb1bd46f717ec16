"""Binders of many variables, held to an implementation in which every binder has its own name."""

from itertools import count
from pathlib import Path
from random import Random

import pytest

from checkers.kb.compiler import checked, compiled
from checkers.kb.generation.generators import generating
from checkers.kb.generation.values import Values
from checkers.kb.program.derived.grammar import Grammar, Range
from checkers.kb.program.derived.ranges import unbound
from checkers.loader import Bound, InputError, Struct, parse_goal
from checkers.loader.datalog.syntax import Shape
from checkers.queries import derive, laws, reduce

HERE = Path(__file__).parent
EX = Shape("ex")
# Each field's sort, the sort that it binds for each item of the first field, and how many besides.
FIELDS = {
    "int": [],
    "zero": [],
    "fn": [("ty", None, 0), ("ty", None, 0)],
    "all": [("ty", None, 0), ("ty", "ty", 0)],
    "fun": [("ty", None, 0), ("ex", "ex", 0)],
    "call": [("ex", None, 0), ("ex", None, 0)],
    "tfun": [("ty", None, 0), ("ex", "ty", 0)],
    "tap": [("ex", None, 0), ("ty", None, 0)],
    "rec": [("ex", "ex", 0), ("ex", "ex", 1)],
}
NUMBERS = count()


def named(value, sort, scope):
    """`scope` has the names of each sort, innermost last. A loose index raises IndexError."""
    if isinstance(value, tuple):
        return [named(each, sort, scope) for each in value]
    if isinstance(value, Bound):
        return scope[sort][-1 - value.index]
    fields = []
    for field, (inner, binds, more) in zip(value.args, FIELDS[value.name], strict=True):
        new = [f"v{next(NUMBERS)}" for _ in range(len(value.args[0]) + more)] if binds else []
        fields.append((new, named(field, inner, scope | {binds: [*scope.get(binds, ()), *new]})))
    return value.name, fields


def indexed(tree, sort, scope, put):
    """The other way, with the trees of `put` for some names. No name is bound twice on a path."""
    if isinstance(tree, list):
        return tuple(indexed(each, sort, scope, put) for each in tree)
    if isinstance(tree, str):
        return (
            indexed(put[tree], sort, scope, {})
            if tree in put
            else Bound(scope[sort][::-1].index(tree))
        )
    name, fields = tree
    parts = (
        indexed(field, inner, scope | {binds: [*scope.get(binds, ()), *new]}, put)
        for (new, field), (inner, binds, _) in zip(fields, FIELDS[name], strict=True)
    )
    return Struct(name, tuple(parts))


@pytest.fixture(scope="module")
def many(paper):
    kb = paper.but()
    kb.load_rules(HERE / "many.dl")
    kb.add_rules(".decl term(+ex)\nterm(_).")
    return kb


@pytest.fixture(scope="module")
def functions(paper):
    kb = paper.but()
    kb.note = lambda _: None
    kb.load_rules(HERE / "functions.dl")
    return kb


def drawn(kb, sort, scope, chance, size):
    binders = tuple(Shape(name) for name, names in scope.items() for _ in names)
    values = Values(Grammar(kb.program), Range(Shape(sort), binders))
    return next(
        v for _ in range(200) if (v := values.draw(chance.randint(0, size), chance)) is not None
    )


@pytest.mark.parametrize("root", ["ex", "ty"])
def test_substitution_and_shifting_agree_with_names(many, root):
    chance, outer, rows, expected = Random(root), {"ex": ["p", "q"], "ty": ["a", "b"]}, [], []
    for _ in range(60):
        replaced, kept = [f"r{i}" for i in range(chance.randrange(4))], ["k"] * chance.randrange(2)
        inside, after = (outer | {root: [*outer[root], *more]} for more in (replaced + kept, kept))
        term = drawn(many, "ex", inside, chance, 8)
        values = tuple(drawn(many, root, outer, chance, 4) for _ in replaced)
        tree = named(term, "ex", inside)
        put = dict(zip(replaced, named(values, root, outer), strict=True))
        wider = outer | {root: [*outer[root], *replaced, "n1", "n2", *kept]}
        rows.append({"M": term, "N": len(kept), "Vs": values})
        expected.append(((indexed(tree, "ex", after, put), indexed(tree, "ex", wider, {})),))
    kb = many.but()
    kb.add_rules(f""".decl both(+ex, +nat, +list({root}), -ex, -ex)
        both(M, N, Vs, R, S) :- substitute(M, N, Vs, R), shift({root}, M, N, 2, S).""")
    assert [each.rows for each in kb.solve("both(M, N, Vs, R, S)", rows)] == expected


def listed(kb, goal, size, blindly=False):
    question = checked(kb.program, kb.reader, parse_goal(goal), {}, True, lambda _: None)
    ranges = unbound(kb.program, question.body, set())
    program, body = generating(kb.program, question.body, set(), ranges, blindly=blindly)
    question = type(question)(body, (), question.wanted, {}, {})
    code = compiled(program, question, set(), "clingo", True, False)
    return kb.solve(code, [{}], defaults={"instances": size})[0]


def test_what_is_listed_is_what_is_drawn_and_is_well_scoped(many):
    terms = {term for (term,) in listed(many, "term(M)", 3).rows}
    for term in terms:
        named(term, "ex", {"ex": [], "ty": []})
    values, chance = Values(Grammar(many.program), Range(EX)), Random(0)
    found = {values.draw(size, chance) for size in range(4) for _ in range(300)} - {None}
    assert len(terms) > len(found) / 2 > 10
    assert found <= terms
    two = (Struct("int"),) * 2
    assert [Struct("fun", (two, Bound(i))) in terms for i in range(3)] == [True, True, False]
    assert all(each in terms for term in found for each in values.smaller(term))


@pytest.mark.parametrize(("goal", "size"), [("of([], M, T)", 4), ("of(G, M, T)", 2)])
def test_fused_generation_gives_what_blind_generation_does(functions, goal, size):
    fused, blind = (listed(functions, goal, size, blindly) for blindly in (False, True))
    assert len(fused) > 50
    assert fused.rows == blind.rows
    assert fused.work < blind.work


def test_scoped_rules_bind_and_replace_many(functions, truth):
    term = "(Λ(a<:int, b<:int). λ(x:a, f:(a) → b). f(x))@(int, (int) → int)"
    wanted = "(int, (int) → (int) → int) → (int) → int"
    assert derive(f"⊢ {term} : {wanted}", kb=functions).verdict == "holds"
    assert "x:a, f:(a) → b ⊢ f(x) : b" in derive(f"⊢ {term} : T", kb=functions).to_text()
    run = reduce("λ(w:int). (λ(x:int, y:int). λ(z:int). x(y, z, w))(w, λ(). w)", kb=functions)
    assert run.result == functions.reader.value("λ(w:int). λ(z:int). w(λ(). w, z, w)", "ex")
    assert truth(functions, "red({(λ(x:int, y:int). x)(zero)}, _)") == "no"
    assert truth(functions, "delayed([int, int], bound(0), fun(_, bound(2)))") == "yes"
    assert truth(functions, "constant(fun([int, int], bound(1)), _)") == "no"


def test_a_law_meets_them(functions):
    kb = functions.but()
    kb.add_rules(".scoped\nlaw unused: {[] ⊢ λ(xs:Ss). M : _} => constant({λ(xs:Ss). M}, _).")
    preservation, unused = laws(["preservation", "unused"], size=2, kb=kb).laws
    assert (preservation.status, unused.status) == ("holds", "refuted")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (".sort e = bound(nat) | f(binders(e))", "each item of a list field"),
        (".sort e = bound(nat) | f(list(e), list(binders(e)))", "a whole field"),
        (".scoped\nred({λ(xs:Ss). xs}, fun(Ss, zero)).", "xs stands for many variables"),
    ],
)
def test_what_makes_no_sense_is_refused(functions, text, message):
    with pytest.raises(InputError, match=message):
        functions.but().add_rules(text)

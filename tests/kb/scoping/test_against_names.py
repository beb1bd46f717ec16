"""The shifts that the translation inserts, against an implementation that has only names."""

from collections import Counter
from random import Random

import pytest
from oracle import named_rules, named_syntax
from oracle.named_rules import filled, metas, text

from checkers.loader import InputError, Struct
from checkers.loader.values import build


def value(indexed):
    if not isinstance(indexed, tuple):
        return indexed
    return build(indexed[0], tuple(map(value, indexed[1:])))


def a_value(chance, language, sort, scope, fuel=2):
    while True:
        tree = language.tree(chance, sort, fuel, scope)
        names = {name for name, _ in named_rules.free_in(tree)}
        if names.isdisjoint(named_syntax.NAMES):
            return tree


def written(number, rule, sort, backwards):
    """Backwards, the result is the first column, so the rule's scopes are first met in it."""
    sides = [(f"+{sort}", text(rule.left)), (f"-{sort}", text(rule.right))][
        :: -1 if backwards else 1
    ]
    premises = [
        f"same_{of}({old}, Via{new}), same_{of}(Via{new}, {new})"
        for new, (_, of, old) in rule.passed.items()
        if new in rule.homes()
    ]
    head = f"r{number}({', '.join(f'{{{side}}}' for _, side in sides)})"
    body = " :- " * bool(premises) + ", ".join(premises)
    return f".decl r{number}({', '.join(mode for mode, _ in sides)})\n{head}{body}."


def loaded(kb, language, more=""):
    same = (f".decl same_{s}(+{s}, -{s})\nsame_{s}(M, M)." for s in language.sorts)
    kb = kb.but()
    kb.note = lambda _: None
    kb.add_rules("\n".join([".scoped", language.rules(), *same, more]))
    return kb


@pytest.mark.parametrize("seed", [1, 2])
def test_random_rules(paper, seed):
    chance, seen = Random(seed), Counter()
    language = named_syntax.a_language(chance, 2 + seed % 2)
    language = language._replace(
        constructors=[c._replace(symbol=None) for c in language.constructors]
    )
    kb = loaded(paper.but(engine=("clingo", "pydatalog")[seed // 2 % 2]), language)
    for number in range(12):
        sort, backwards = chance.choice(language.sorts), chance.random() < 0.5
        rule = named_rules.a_rule(chance, language, sort)
        rule = rule._replace(passed={n: m for n, m in rule.passed.items() if n in rule.homes()})
        try:
            kb.add_rules(f".scoped\n{(source := written(number, rule, sort, backwards))}")
        except InputError as error:
            assert rule.passed and "neither is bound under the other" in error.message, source
            continue
        cases, homes = [], rule.homes()
        for _ in range(12):
            careful = chance.random() < 0.7
            values = {
                name: a_value(chance, language, of, sorted(homes[name]) if careful else scope)
                for (_, of, name), scope in metas(rule.left)
            }
            result = rule.applied(values)
            expected = [value(language.indexed(result))] if result else []
            cases.append(({"T": value(language.indexed(filled(rule.left, values)))}, expected))
            seen[bool(result)] += 1
        goal = f"r{number}(R, T)" if backwards else f"r{number}(T, R)"
        answers = kb.solve(goal, [given for given, _ in cases])
        for (given, expected), found in zip(cases, answers, strict=True):
            assert found.complete and [row["R"] for row in found] == expected, (source, given)
    assert seen[True] > 30 and seen[False] > 3


def test_an_entry_is_brought_into_the_present_scope(kb):
    chance = Random(1)
    language = named_syntax.a_language(chance, 3)
    holds = {sort: chance.choice(language.sorts) for sort in language.sorts}
    lines = [".environment ctx = " + " | ".join(f"has_{s}({s}, {of})" for s, of in holds.items())]
    for sort, of in holds.items():
        lines.append(
            f".decl one_{sort}(+ctx, +{sort}, -{of})\n.decl one_{sort}(+ctx, -{sort}, -{of})"
        )
        lines.append(f"one_{sort}(G, X, T) :- {{has_{sort}(X, T) ∈ G}}.")
    kb = loaded(kb, language, "\n".join(lines))
    scope, entries, stored = [], [], []
    for number in range(8):
        sort = chance.choice(language.sorts)
        entries.append(
            (f"e{number}", sort, held := a_value(chance, language, holds[sort], scope, 3))
        )
        stored.insert(0, Struct(f"has_{sort}", (value(language.indexed(held, scope)),)))
        scope.append((f"e{number}", sort))
    for sort in language.sorts:
        expected = {
            tuple(value(language.indexed(each, scope)) for each in (("var", sort, name), held))
            for name, of, held in entries
            if of == sort
        }
        goal = f"one_{sort}(G, X, T)"
        assert {(row["X"], row["T"]) for row in kb.ask(goal, G=tuple(stored))} == expected
        for variable, held in expected:
            assert [row["T"] for row in kb.ask(goal, G=tuple(stored), X=variable)] == [held]

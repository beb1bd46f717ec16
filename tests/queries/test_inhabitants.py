import itertools
from functools import cache

import oracle
import pytest
from oracle.judgements import _envs, _linears

from checkers.kb import KnowledgeBase
from checkers.loader import Printer, Source
from checkers.queries import inhabitants, principal_typing, query
from checkers.queries.paper.inhabitants.text import abbreviated
from checkers.queries.result import or_default

BOTH, BLACK = "*@", "*"


@cache
def approximants(size, names, colours, neutral=False):
    """Each as text, with those strictly below it. ⊥ is a variable that is never given a type."""
    if size == 0:
        return {name: frozenset() for name in names}
    found, new = {}, f"v{len(names)}"
    for colour in colours:
        bodies = {} if neutral else approximants(size - 1, (*names, new), colours)
        for body, below in bodies.items():
            found[f"\\{colour}{new}. {body}"] = {f"\\{colour}{new}. {each}" for each in below}
        for left in range(size):
            arguments = approximants(size - 1 - left, names, colours)
            arguments = {term: {*below, "bot"} for term, below in arguments.items()}
            arguments |= {"bot": set()} if left == size - 1 else {}
            functions = approximants(left, names, colours, neutral=True)
            for (f, fs), (a, others) in itertools.product(functions.items(), arguments.items()):
                term = f"{f} {colour} ({a})"
                pairs = itertools.product({f, *fs}, {a, *others})
                found[term] = {f"{g} {colour} ({b})" for g, b in pairs} - {term}
    return found


parse = cache(oracle.parse)


def by_enumeration(env, linear, most, colours):
    names = tuple(sorted({name for name, _ in env}))
    return {
        (parse(term), index)
        for size in range(most + 1)
        for term, below in approximants(size, names, colours).items()
        for index in oracle.indices(env, parse(term), linear)
        if not any(index in oracle.indices(env, parse(each), linear) for each in below)
    }


def listed(typing, **options):
    result = inhabitants(typing, **options).to_json()
    assert result["complete"]
    return [(each["term"], each["index"]) for each in result["inhabitants"]]


def check(typings, most, colours):
    """The terms of at most that size are those that enumeration finds; the others are typed."""
    kb, inhabited = or_default(None), 0
    asked = [
        {"G": kb.reader.env(oracle.show_env(env)), "L": kb.reader.linear(oracle.show_type(linear))}
        for env, linear in typings
    ]
    for (env, linear), answers in zip(
        typings, kb.solve("inhabitants(G, L, T, K)", asked), strict=True
    ):
        assert answers.complete
        small = set()
        for term, index in answers.rows:
            text = printed(term)
            assert index in oracle.indices(env, text, linear)
            if size(term) <= most and (colours == BOTH or "@" not in text):
                small.add((parse(text), index))
        assert small == by_enumeration(env, linear, most, colours), (env, linear)
        inhabited += bool(answers)
    return inhabited


def printed(term):
    return Printer(ascii=True).term(abbreviated(term, "bot"))


def size(term):
    term = abbreviated(term, "bot")
    return (term.functor in ("lam", "app")) and 1 + sum(map(size, term.args[1:]))


def every_typing(most):
    return [
        (env, linear)
        for size in range(1, most + 1)
        for env in _envs(["x"], most - size)
        for linear in _linears(size)
    ]


def test_every_small_typing_against_enumeration():
    assert check(every_typing(5), 3, BOTH) > 20


def test_joins_and_several_atoms_against_enumeration():
    typings = [
        ("x:[[A, B] -> C], y:[[D] -> [] -> A, [] -> [D] ->@ B], z:[D, D]", "C"),
        ("x:[[A, A] -> B], y:[A], z:[A]", "B"),
        ("x:[[[A] -> A, [B] -> B] -> C]", "C"),
        ("x:[[[A] -> A, [[B] -> C] -> [B] -> C] -> C]", "C"),
        ("x:[[[A] -> A, [B] ->@ B] -> C]", "C"),
        ("", "[[A] -> B, [B] ->@ A] -> [A] -> A"),
    ]
    parsed = [(oracle.parse_env(env), oracle.parse_type(linear)) for env, linear in typings]
    assert check(parsed, 4, BLACK) == 4


def test_what_is_least_for_one_derivation_only_is_left_out():
    env = "x:[[A, A] -> [A, A] -> B], y:[[C] -> A, [C] -> A, [] -> A, [] -> A], z:[C, C]"
    assert oracle.indices(env, "x (y z) (y z)", "B") == {0}
    assert listed(f"{env} |- B", black=True) == [("x (y z) (y Omega)", 0), ("x (y Omega) (y z)", 0)]


def test_an_index_and_black_select():
    assert listed("x:[[] ->@ A] |- A") == [("x @ Omega", 0), ("x Omega", 1)]
    assert listed("x:[[] ->@ A] |-^0 A") == [("x @ Omega", 0)]
    assert listed("x:[[] ->@ A] |- A", black=True) == [("x Omega", 1)]
    assert "no inhabitant in normal form" in str(inhabitants("x:[[] ->@ A] |-^2 A"))
    assert listed("[A] ->@ A", black=True) == []


def test_a_principal_typing_gives_its_term_back():
    typing = principal_typing("Pair (S Omega) 9").typing
    (found,) = inhabitants(typing, black=True).inhabitants
    assert oracle.alpha_equal(printed(found.term), r"\p. p bot 9")


def test_it_is_a_predicate_that_leaves_a_users_own_alone():
    assert len(query("inhabitants({}, {[[A] -> A] -> [A] -> A}, T, 0)").to_json()["answers"]) == 2
    with KnowledgeBase(Source("towns.dl", "inhabitants(paris, 2).")) as kb:
        assert kb.ask("inhabitants(paris, N)").rows == ((2,),)
        assert listed("[A] -> A", kb=kb) == [(r"\x. x", 0)]


@pytest.mark.parametrize(
    ("variant", "typing", "terms"),
    [("weakening", "[A] -> [B] -> A", ["λx y. x"]), ("idempotent", "[A] -> B", [])],
)
def test_changed_typing_rules_never_say_uninhabited(variant, typing, terms):
    with KnowledgeBase(variant) as kb:
        result = inhabitants(typing, kb=kb)
    assert [str(each.term) for each in result.inhabitants] == terms
    assert not result.complete
    assert "uninhabited" not in str(result)


def test_an_index_that_only_a_redex_reaches_is_not_called_uninhabited():
    assert query("typing({I @ x}, {x:[A]}, {A}, 1)").answers
    assert inhabitants("x:[A] |-^1 A").to_text() == "x:[A] ⊢^1 A has no inhabitant in normal form."

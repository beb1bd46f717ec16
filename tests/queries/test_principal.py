import io
import itertools
import random
import re

import oracle
import pytest
from oracle.judgements import _linears
from oracle.types import Arrow, multiset

from checkers.kb import KnowledgeBase
from checkers.loader import InputError
from checkers.queries import principal_typing, typings
from checkers.queries.cli.execution import execute
from checkers.queries.result import or_default

MARKS = {"black": "*", "white": "@"}
TERMS = [
    "S",
    "x",
    "2",
    r"\@a. x Omega @ (I @ a)",
    r"(\@a b. a) x (y y)",
    r"x (\y. Omega) (K x Omega)",
    r"(\b. b b) @ (\@a. x a)",
]


def choices(principal):
    """Each choice of colours, as an environment, a type and the index that is claimed for it."""
    applied = principal["applied"]
    for colours in itertools.product(MARKS, repeat=len(applied)):
        chosen = dict(zip(applied, colours, strict=True))
        env, linear = (
            re.sub(r"\?\d+", lambda found, chosen=chosen: MARKS[chosen[found[0]]], principal[part])
            for part in ("env", "type")
        )
        yield env, linear, principal["interactions"] + sum(chosen[v] != applied[v] for v in applied)


def size(linear):
    return 1 if isinstance(linear, str) else 1 + sum(map(size, (*linear.source, linear.target)))


def unfolded(linear):
    """A type's sources with their colours, and its atom."""
    arrows = []
    while isinstance(linear, Arrow):
        arrows, linear = [*arrows, (linear.source, linear.colour)], linear.target
    return arrows, linear


def instances(principal, most):
    """The typings up to a size, over the atom A, made from the principal one and nothing else."""
    env, linear, _ = next(choices(principal))
    env, linear = oracle.parse_env(env), oracle.parse_type(linear)
    heads = {unfolded(head)[1]: (name, head) for name, head in env}

    def node(goal, room):
        binders, atom = unfolded(goal)
        for number, (source, _) in enumerate(binders):
            heads.update({unfolded(head)[1]: ((atom, number), head) for head in source})
        name, head = heads[atom]
        sources = [source for source, _ in unfolded(head)[0]]
        room -= len(binders) + len(sources)
        for result in (each for n in range(1, room // 2 + 1) for each in _linears(n)):
            for used, assumed, n in applications(sources, result, room - 2 * size(result)):
                used, made = [(name, assumed), *used], result
                for number, (_, colour) in reversed(list(enumerate(binders))):
                    own = multiset(each for x, each in used if x == (atom, number))
                    used = [each for each in used if each[0] != (atom, number)]
                    made = Arrow(own, colour, made)
                yield used, made, n + 2 * size(result) + len(binders) + len(sources)

    def applications(sources, result, room):
        if not sources:
            yield [], result, 0
            return
        for used, multi, n in repeated(sources[0], room):
            for more, target, m in applications(sources[1:], result, room - n):
                for colour in (oracle.BLACK, oracle.WHITE):
                    yield used + more, Arrow(multiset(multi), colour, target), n + m

    def repeated(source, room):
        yield [], [], 0
        for goal in source:
            for used, made, n in node(goal, room):
                for more, multi, m in repeated(source, room - n):
                    yield used + more, [made, *multi], n + m

    return {(multiset(used), made) for used, made, _ in node(linear, most)}


def check(term, most):
    principal = principal_typing(term).to_json()["principal"]
    listed = typings(term, most).to_json()["typings"]
    if principal is None:
        assert not listed
        return
    for env, linear, index in itertools.islice(choices(principal), 64):
        assert oracle.indices(env, term, linear, fuel=200) == {index}, term
    pairs = {(oracle.parse_env(each["env"]), oracle.parse_type(each["type"])) for each in listed}
    assert instances(principal, most) == pairs, term


@pytest.mark.parametrize("term", TERMS)
def test_the_instances_are_the_typings(term):
    check(term, 10)


def test_the_instances_of_random_terms():
    rng = random.Random(4)
    for _ in range(8):
        check(oracle.recolour(rng, oracle.random_pair(rng, 4, bottom=0.2, redex=0.3)[0]), 9)


def test_the_json_and_the_pictures():
    result = principal_typing(r"\@y. x Omega @ (I @ y)")
    assert result.to_json()["principal"] == {
        "env": "x:[[] ->?1 [B] ->?2 A]",
        "type": "[B] ->@ A",
        "interactions": 1,
        "applied": {"?1": "black", "?2": "white"},
    }
    assert "k = 1 + cost(?1, •) + cost(?2, ∘)" in str(result)
    assert r"\xrightarrow{{?}_{2}}" in result.to_picture("latex")
    assert "<sup>?2</sup>" in result.to_picture("html")


def test_no_head_normal_form_is_told_from_no_fuel():
    divergent = principal_typing("Y I")
    assert (divergent.to_json()["principal"], divergent.complete) == (None, True)
    short = or_default(None).but(fuel=5)
    slow, inside = (principal_typing(term, kb=short) for term in ("5 5 I", "x (5 5 I) y"))
    assert (slow.typing, slow.cut_by) == (None, {"fuel"})
    assert inside.to_json()["principal"]["env"] == "x:[[] ->?1 [B] ->?2 A], y:[B]"
    assert inside.cut_by == {"fuel"}


def test_a_finite_tree_is_whole_and_an_infinite_one_is_cut():
    whole = principal_typing("Mul 3 4")
    assert (len(whole.applied), whole.complete) == (12, True)
    for depth, levels in [(None, 5), (2, 2), (7, 7)]:
        cut = principal_typing("white(J)", depth)
        assert (len(cut.applied), cut.cut_by) == (levels, {"depth"})
        for env, linear, index in choices(cut.to_json()["principal"]):
            assert oracle.indices(env, oracle.paint(oracle.parse("J"), oracle.WHITE), linear) == {
                index
            }
    with pytest.raises(InputError, match="--depth"):
        principal_typing("I", 0)


def test_long_runs_and_growing_terms():
    factorial = principal_typing(r"Y (\r n. IsZero n 1 (Mul n (r (Pred n)))) 4")
    assert (factorial.typing, factorial.complete) == (principal_typing("24").typing, True)
    assert principal_typing(r"Y (\r x. x (r (x x)))").cut_by == {"depth"}


def test_changed_costs_are_followed_and_changed_typing_is_unknown():
    with KnowledgeBase("every_step") as kb:
        assert principal_typing("x (I y)", kb=kb).interactions == 1
    with KnowledgeBase("weakening") as kb:
        result = principal_typing("K", kb=kb)
    assert (result.typing, result.complete) == (None, False)


def test_an_empty_listing_says_where_typings_begin():
    out, err = io.StringIO(), io.StringIO()
    execute(["typings", "S"], or_default(None), out, err)
    assert out.getvalue() == "λx y z. x z (y z) has 0 typings up to size 6.\n"
    assert "begin at size 7" in err.getvalue()
    assert typings("S", 7).typings
    assert typings("Omega").untypable

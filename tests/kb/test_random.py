"""On random programs, both engines give the model that naive evaluation does, and explain it."""

from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle.datalog import call_text, model, random_program

from checkers.kb.settings import ENGINES
from checkers.loader.datalog.syntax import Call
from checkers.queries import why, why_not

seeded = settings(derandomize=True, database=None, deadline=None)
randoms = st.randoms(use_true_random=True)


def loaded(paper, program):
    kb = paper.but()
    kb.note = lambda _: None  # random programs are full of variables that are used once
    kb.add_rules(str(program))
    return kb


@pytest.mark.parametrize("moded", [False, True])
@settings(seeded, max_examples=30)
@given(random=randoms)
def test_the_engines_agree_with_naive_evaluation(paper, moded, random):
    program = random_program(random, moded)
    kb, facts = loaded(paper, program), model(program)
    for name in list(program.arities)[-2:]:
        variables = [f"X{i}" for i in range(program.arities[name])]
        given = variables[: random.randint(0, len(variables))] if moded else []
        goal = "".join(f"between(0, 4, {x}), " for x in given) + call_text(name, variables)
        expected = {fact for fact in facts[name] if max(fact[: len(given)], default=0) <= 4}
        for engine in ENGINES:
            answers = kb.but(engine=engine).ask(goal)
            assert (set(answers.rows), answers.complete) == (expected, True), (program, engine)


def test_a_range_check_does_not_walk_the_range(kb):
    kb.add_rules("n(10). n(20).")
    assert len(kb.but(timeout=30).ask("n(X), n(Y), X + Y > 0, X + Y < 100000")) == 4


@settings(seeded, max_examples=30)
@given(random=randoms)
def test_the_engines_agree_with_python_on_comparisons(paper, random):
    """Wide ranges and contradictions too, which clingo would walk."""
    numbers = [-(10**8), 0, 1, 20, 10**8]
    sides = ["X", "Y", "Z", "X + Y", "X - Z", "Y + 1", "2 * Z"]

    def comparisons():
        side, wide = random.choice(sides), random.choice([10, 10**5, 2 * 10**9])
        sign = random.choice(["<", "<=", ">", ">=", "=", "!="])
        other = random.choice([*sides, *numbers])
        return random.choice(
            [[f"{side} > {-wide}", f"{side} < {wide}"], [f"{side} {sign} {other}"]]
        )

    tests = [test for _ in range(random.randint(1, 4)) for test in comparisons()]
    expected = {
        (x, y, z)
        for x, y, z in product(numbers, repeat=3)
        if eval(" and ".join(tests).replace(" = ", " == "), {"X": x, "Y": y, "Z": z})
    }
    kb = loaded(paper, " ".join(f"n({number})." for number in numbers))
    for engine in ENGINES:
        answers = kb.but(engine=engine, timeout=30).ask(f"n(X), n(Y), n(Z), {', '.join(tests)}")
        assert set(answers.rows) == expected, (tests, engine)


def with_hidden_facts(random, program):
    """The program's text with `unknown` in the place of some facts, as a bound would leave it."""
    hidden = [rule for rule in program.rules if not rule[2] and random.random() < 0.2]
    rest = replace(program, rules=[rule for rule in program.rules if rule not in hidden])
    return "\n".join([str(rest), *(f"unknown {call_text(n, a)} by size." for n, a, _ in hidden)])


@settings(seeded, max_examples=25)
@given(random=randoms)
def test_under_a_bound_answers_are_true_and_complete_ones_are_all(paper, random):
    program = random_program(random, moded=random.random() < 0.7)
    kb, facts = loaded(paper, with_hidden_facts(random, program)), model(program)
    name = list(program.arities)[-1]
    variables = [f"X{i}" for i in range(program.arities[name])]
    rows = list(product(range(3), repeat=len(variables)))
    given = [dict(zip(variables, row, strict=True)) for row in rows]
    for negated in (False, True):
        goal = "not " * negated + call_text(name, variables)
        one, other = (kb.but(engine=engine).solve(goal, given, own=True) for engine in ENGINES)
        assert one == other, program
        for row, answers in zip(rows, one, strict=True):
            if answers or answers.complete:
                assert bool(answers) == ((row in facts[name]) != negated), (program, row)


def fact_of(claim):
    return claim.literal.predicate, tuple(getattr(arg, "value", None) for arg in claim.literal.args)


def check_proof(proof, facts, above=()):
    if isinstance(proof.claim.literal, Call):
        name, fact = fact_of(proof.claim)
        assert fact in facts[name]
        assert proof.place or proof.ground == "repeated"
        assert proof.ground != "repeated" or (name, fact) not in above
        for premise in proof.premises:
            check_proof(premise, facts, (*above, (name, fact)))


def check_attempt(attempt, facts):
    for claim in attempt.held:
        if isinstance(claim.literal, Call):
            name, fact = fact_of(claim)
            assert fact in facts[name]
    if attempt.failure and isinstance(attempt.failure.claim.literal, Call):
        name, wanted = fact_of(attempt.failure.claim)
        assert None in wanted or wanted not in facts[name]
        for below in attempt.failure.attempts or ():
            check_attempt(below, facts)


@settings(seeded, max_examples=20)
@given(random=randoms)
def test_explanations_agree_with_the_model(paper, random):
    program = random_program(random, moded=random.random() < 0.5)
    kb, facts = loaded(paper, program).but(engine=random.choice(ENGINES)), model(program)
    name = list(program.arities)[-1]
    (proof,) = why(call_text(name, random.choice(sorted(facts[name]))), kb=kb).proofs
    check_proof(proof, facts)
    fact = tuple(random.choices(range(4), k=program.arities[name]))
    diagnosis = why_not(call_text(name, fact), depth=2, kb=kb)
    assert diagnosis.verdict == ("holds" if fact in facts[name] else "fails")
    if diagnosis.attempt:
        check_attempt(diagnosis.attempt, facts)

"""Following a premise's rules gives just what generate and test gives."""

from dataclasses import replace
from random import Random

import pytest

from checkers.kb.compiler import checked, compiled
from checkers.kb.generation.generators import generating
from checkers.kb.program.derived.ranges import unbound
from checkers.loader import InputError, parse_goal

SORTS = """
.sort ty = o | fn(ty, ty)
.sort ex = bound(nat) | num(int) | fun(ty, binder(ex)) | ap(ex, ex) | tuple(list(ex))
"""
SHAPES = {
    "ty": [("o", []), ("fn", ["ty", "ty"])],
    "ex": [
        ("bound", ["int"]),
        ("num", ["int"]),
        ("fun", ["ty", "ex"]),
        ("ap", ["ex", "ex"]),
        ("tuple", ["exs"]),
    ],
    "exs": [("[]", []), ("|", ["ex", "exs"])],
}
DECLARED = """
.decl p(+ty, +ex, -ty)
.decl p(+ty, +ex, +ty)
.decl q(+ty, +ex, -ty)
.decl each(+ty, +list(ex), -ty)
.decl side(+ex)
.decl sub(+ty, +ty)
"""
GOALS = [
    "p(o, M, T)",
    "q(S, M, T)",
    "not side(M), q(o, M, T), p(T, M, U)",
    "side(M), p(o, M, o)",
    "p(o, fun(S, M), T)",
    "q(o, ap(M, M), T)",
    "each(o, Ms, T)",
    "sub(S, T), sub(T, U)",
    "sub(T, T), p(T, M, T)",
    "N = count { T : p(o, M, T) }, N > 0",
]


class Clause:
    """A random clause. Its recursion goes into the pattern of its head, so it ends."""

    def __init__(self, random):
        self.random, self.known = random, {"ty": [], "ex": [], "exs": [], "int": []}

    def pattern(self, sort, depth, binding=True, top=False):
        random, known = self.random, self.known[sort]
        if sort == "int" and (random.random() < 0.3 or not (binding or known)):
            return random.choice("012")
        if not top and (sort == "int" or not depth or random.random() < 0.6):
            if known and (not binding or random.random() < 0.15):
                return random.choice(known)
            if binding:
                known.append(f"{sort.capitalize()}{len(known)}")
                return known[-1]
        name, fields = random.choice(SHAPES[sort]) if depth > 0 else SHAPES[sort][0]
        args = [self.pattern(field, max(depth - 1, 0), binding) for field in fields]
        if name == "|":
            return "[{}|{}]".format(*args)
        return f"{name}({', '.join(args)})" if args else name

    def judgement(self, name):
        random, sort = self.random, "exs" if name == "each" else "ex"
        taken, subject = (
            self.pattern("ty", 1),
            self.pattern(sort, random.choice((1, 1, 2)), top=True),
        )
        body = []
        if random.random() < 0.15:
            body, subject = [f"X = {subject}"], "X"
        for inner, callees in (("ex", "pq"), ("exs", ["each"])):
            for part in self.known[inner]:
                if random.random() < 0.85:
                    given = self.pattern("ty", 1, binding=False)
                    body.append(
                        f"{random.choice(callees)}({given}, {part}, {self.pattern('ty', 1)})"
                    )
        conditions = [f"{sign}side({part})" for part in self.known["ex"] for sign in ("", "not ")]
        conditions += [f"{n} + 1 {test} 1" for n in self.known["int"] for test in ("=", ">")]
        for template in ("{} != {}", "sub({}, {})", "not sub({}, {})"):
            conditions.append(template.format(*(self.pattern("ty", 1, False) for _ in "ab")))
        body += random.sample(conditions, random.choice((0, 0, 1, 2)))
        random.shuffle(body)
        return written(f"{name}({taken}, {subject}, {self.pattern('ty', 1, False)})", body)


def written(head, body):
    return f"{head} :- {', '.join(body)}." if body else f"{head}."


def judgements(random):
    lines = ["p(_, num(0), o).", "q(T, bound(_), T).", "each(T, [], T).", "side(num(1))."]
    lines += [Clause(random).judgement(name) for name in ("p", "q", "each") for _ in range(4)]
    lines += [f"side({Clause(random).pattern('ex', 2, top=True)})." for _ in range(2)]
    lines += [f"sub({(c := Clause(random)).pattern('ty', 1)}, {c.pattern('ty', 1)})." for _ in "ab"]
    lines += random.sample(
        [
            "sub(fn(A, B), fn(C, D)) :- sub(C, A), sub(B, D).",
            "p(S, M, T) :- q(S, M, T), not side(M).",
            "p(S, M, T) :- given T, q(S, M, U), sub(U, T).",
            "q(S, M, o) :- q(S, M, fn(_, _)).",
            "side(M) :- M = ap(N, N).",
        ],
        3,
    )
    return "\n".join([SORTS, DECLARED, *lines])


def answers(kb, goal, size, blindly=False):
    question = checked(kb.program, kb.reader, parse_goal(goal), {}, True, kb.note)
    known = set(question.given)
    ranges = unbound(kb.program, question.body, known)
    program, body = generating(kb.program, question.body, known, ranges, blindly=blindly)
    question = replace(question, body=body, wanted=(*question.wanted, *ranges))
    code = compiled(program, question, set(), kb.settings.engine, True, False)
    return kb.solve(code, [question.constants], defaults={"instances": size})[0]


def under(paper, text):
    kb = paper.but()
    kb.note = len
    kb.add_rules(text)
    return kb


@pytest.mark.parametrize("seed", range(8))
def test_both_ways_give_the_same_instances(paper, seed):
    random = Random(seed)
    kb = under(paper, text := judgements(random))
    for goal in random.sample(GOALS, 3):
        size = 3 if goal == GOALS[0] else 2
        assert answers(kb, goal, size) == answers(kb, goal, size, blindly=True), (goal, text)


COLLECTED = """
.sort ty = a | b | arr(multiset(ty), ty) | any_of(set(ty))
.decl two(+ty, -ty)     two(arr([A, B], _), A) :- A != B.
.decl least(+ty, -ty)   least(arr([A|_], _), A).  least(any_of([A|_]), A).
.decl same(+ty, +ty)    same(arr([A, b], a), arr([b, A], a)).  same(arr([b, A], b), arr([a, b], A)).
.decl both(+ty)         both(T) :- T = arr([A, a], a), T = arr([a, A], a), A != a.
.decl led(+ty)          led(arr([A|_], A)).  led(any_of([A, B])) :- led(A), B = a.
.decl inner(+ty)        inner(arr(M, T)) :- two(arr([T|M], a), _).
"""


@pytest.mark.parametrize(
    "goal",
    [
        "two(T, b)",
        "two(arr([b, X], a), Y)",
        "least(T, b)",
        "same(T, T)",
        "both(T)",
        "led(T)",
        "inner(T)",
    ],
)
def test_a_pattern_of_a_collection_matches_in_every_way(paper, goal):
    kb = under(paper, COLLECTED)
    assert (found := answers(kb, goal, 3)) and found == answers(kb, goal, 3, blindly=True)


def test_values_are_closed_and_counted_by_their_constructors(kb):
    kb = under(kb, SORTS + ".decl any_ex(+ex) any_ex(_).")
    # Two numerals; then 4 applications, 3 abstractions and the empty tuple.
    assert [len(answers(kb, "any_ex(M)", size)) for size in (0, 1)] == [2, 10]
    assert len(answers(kb, "any_ex(fun(o, M))", 0)) == 3


def test_a_guard_stays_before_a_premise_that_may_not_end(paper):
    rules = """.sort n = z | s(n) | loop
        .decl fuelled(+n) fuelled(N) :- not N = loop, not N = s(_).
        .decl ev(+n, +int)  ev(z, _). ev(s(N), K) :- ev(N, K). ev(loop, K) :- ev(loop, K + 1)."""
    assert len(answers(under(paper.but(timeout=30), rules), "fuelled(N), ev(N, 0)", 3)) == 1


def test_a_judgement_with_a_bound_keeps_its_cuts(paper):
    rules = """.sort n = z | s(n)
        .decl low(+n) low(z). unknown low(s(_)) by fuel.
        .decl above(+n) above(s(N)) :- low(N)."""
    found = answers(under(paper, rules), "above(N)", 3)
    assert (len(found), found.cut_by) == (1, {"fuel"})


@pytest.mark.parametrize(
    ("goal", "ranging"),
    [
        ("p(o, N, U), red(M, N), p(o, M, T)", ["M"]),
        ("red(M, N), red(N, M)", ["M"]),
        ("p(o, M, T), M = ap(F, A), side(A)", ["M"]),
        ("not side(M)", ["M"]),
        ("p(S, M, T)", ["S", "M"]),
    ],
)
def test_only_what_nothing_binds_ranges(paper, goal, ranging):
    kb = under(paper, SORTS + DECLARED + ".decl red(+ex, -ex)")
    body = checked(kb.program, kb.reader, parse_goal(goal), {}, True, len).body
    assert list(unbound(kb.program, body, set())) == ranging


def test_an_output_under_not_is_still_a_slip(paper):
    with pytest.raises(InputError, match="unsafe variable T"):
        under(paper, SORTS + DECLARED + "law l: side(M), not q(o, M, T) => side(M).")

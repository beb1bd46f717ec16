"""Overflow and non-numbers are errors at their place, and only where they are reached."""

import pytest

from checkers.loader import InputError

TOP = 2**31 - 1
FACTS = f'v(1). v(a). v("s"). v(f(1)). num(1). big({TOP}). big(1). low(-{TOP}). low(-2).\n'


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("p(X + 1) :- big(X).", "overflow"),
        ("p(X - 2) :- low(X).", "overflow"),
        ("p(X * X) :- X = 46341.", "overflow"),
        ("p(0 - X) :- low(Y), X = Y - 1.", "overflow"),
        ("p(1). p(2 * X) :- p(X).", "overflow"),
        ("p(X) :- big(X), X + 1 > 0.", "overflow"),
        ("p(X) :- big(X), not num(X + 1).", "overflow"),
        ("p(S) :- S = sum { X : big(X) }.", "overflow"),
        ("p(S) :- S = sum { X : low(X) }.", "overflow"),
        ("p(S) :- S = max { X + X : big(X) }.", "overflow"),
        ("p(X + 1) :- v(X).", "non-number"),
        ("p(Y) :- v(X), Y = 0 * X.", "non-number"),
        ("p(S) :- S = sum { X : v(X) }.", "non-number"),
        ("p(T) :- v(N), closed_term(N, T).", "non-number"),
        ('p(X ++ "") :- v(X).', "joins"),
    ],
)
def test_errors(kb, rules, message):
    kb.add_rules(FACTS + rules)
    with pytest.raises(InputError, match=message) as raised:
        kb.ask("p(X)")
    assert raised.value.place.line == 2
    assert kb.ask("num(X)").rows == ((1,),)


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("p(X + 1) :- v(X), num(X).", [2]),
        ("p(Y) :- big(X), X < 10, Y = X * X.", [1]),
        ("p(X + 1) :- big(X), not low(0 - X).", [2]),
        ("p(X - 1 + 1) :- big(X).", [1, TOP]),
        ("p(X - 1) :- low(X).", [-TOP - 1, -3]),
        ("p(X * X) :- X = 46340.", [46340**2]),
        ("w(X) :- big(X). w(X) :- low(X). p(S) :- S = sum { X : w(X) }.", [-1]),
        ("p(S) :- S = sum { X : v(X), num(X) }.", [1]),
        ("unused(X + 1) :- v(X). p(1).", [1]),
        (".decl f(+any, -int) f(X, X + 1). p(Y) :- num(X), f(X, Y).", [2]),
    ],
)
def test_no_false_alarm(kb, rules, expected):
    kb.add_rules(FACTS + rules)
    assert [x for (x,) in kb.ask("p(X)").rows] == expected


def test_the_library_overflows_on_a_users_cost(kb):
    kb.add_rules(f"override silent: cost(C, C, {TOP}).")
    for each in (kb, kb.but(shortcuts=False)):
        with pytest.raises(InputError, match="overflow"):
            each.ask("hnf({I I x}, _, K)")

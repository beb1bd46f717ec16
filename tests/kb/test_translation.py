"""clingo is given fewer rules than the plan has, and the answers do not show it."""

RULES = """
.decl pick(+symbol, +int, -int)
pick(up, N, N + 1).
pick(down, N, N - 1).
pick(both, N, M) :- pick(up, N, K), pick(down, K, M).

% `wrapper` opens with `steps`, but `other` asks that about other numbers.
.decl steps(+int, -int)
.decl wrapper(+int, -int)
.decl other(+int, -int)
steps(N, N).
steps(N, M + 1) :- steps(N, M), M < 3.
wrapper(N, M) :- steps(N, M).
other(N, M) :- wrapper(N, _), steps(N - 1, M).
"""


def test_rules_are_dropped_only_if_no_call_can_match(kb):
    kb.add_rules(RULES)
    assert kb.ask("pick(up, 1, M)").rows == ((2,),)
    assert kb.ask("pick(both, 1, M)").rows == ((1,),)
    assert kb.ask("member(_S, [up, down]), pick(_S, 1, M)").rows == ((0,), (2,))


def test_a_demand_is_shared_only_if_it_is_the_same(kb):
    kb.add_rules(RULES)
    assert kb.ask("wrapper(2, M)").rows == ((2,), (3,))
    assert kb.ask("other(2, M)").rows == ((1,), (2,), (3,))


def test_a_program_that_was_read_ahead_starts_with_no_facts(paper):
    kb = paper.but()
    kb.add_rules(RULES)
    for n in (0, 3, 1, 2, 3, 0, 2):
        assert kb.ask("C = count { M : wrapper(N, M) }", N=n).rows == ((4 - n,),)

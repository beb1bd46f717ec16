"""reduce, runs_to and runs_by, on relations of any kind."""

import json
import random

import pytest

from checkers.kb import LimitExceeded
from checkers.loader import InputError
from checkers.queries import laws, reduce, reduce_all, reduction_graph, why

BY_HAND = "tests/released/7a1c882/rules/{}-by-hand.dl"
COUNTER = """
.decl count(+nat, -nat, -nat)
.reduction count
down: count(N, N - 1, 2) :- N > 0, N < 100000.
up:   count(N, N + 1, 1) :- N >= 100000.
"""


def test_a_users_term_is_reduced_by_their_relation(stlc):
    data = reduce("hd (cons 0 nil)", trace=True, kb=stlc).to_json()
    assert (data["status"], data["result"], data["steps"], data["cost"]) == ("normal", "0", 1, 0)
    assert data["trace"] == [{"rule": "r_hd", "rules": ["r_hd"], "cost": 0, "term": "0"}]
    assert not stlc.notes


@pytest.mark.parametrize("engine", ["clingo", "pydatalog"])
def test_a_trace_names_the_axiom_and_ends_at_another_result(given, engine):
    kb = given("tests/released/7a1c882/rules/stlc.dl", ".reduction red", engine=engine)
    result = reduce("plus (hd (tl (cons 1 nil))) 2", trace=True, kb=kb)
    assert [step.rules for step in result.trace] == [
        ("r_left", "r_right", "r_right", "r_tl"),
        ("r_left", "r_right", "r_hd_nil"),
    ]
    assert result.to_json()["result"] == "error"


def test_a_trace_goes_into_lifted_relations_and_not_into_functions(kb, given):
    (step,) = reduce(r"\x. I @ x x", by="head_step", trace=True, kb=kb).trace
    assert (step.rules, step.cost) == (
        ("head_abs", "head_weak", "head_app", "head_root", "beta"),
        1,
    )
    twice = given(""".sort n = z | s(n) | dbl(n)
        .decl twice(+n, -n)  zero: twice(z, z).  more: twice(s(N), s(s(M))) :- twice(N, M).
        .decl red(+n, -n)    double: red(dbl(N), M) :- twice(N, M).
        round: red(N, M) :- red(N, M).""")
    assert [s.rules for s in reduce("dbl(s(z))", by="red", trace=True, kb=twice).trace] == [
        ("double",)
    ]


def test_a_rule_under_a_context_is_named_and_not_what_splits_the_term(given):
    kb = given(""".scoped  .sort n = z | s(n) | p(n)  .context c of n = hole | s(c) | p(c)
        .decl root(+n, -n)  cancel: root(p(s(N)), N).
        .decl red(+n, -n)   floor: red({E⟨p(z)⟩}, {E⟨z⟩}) :- c(E).
        lift: red({E⟨M⟩}, {E⟨N⟩}) :- c(E), root(M, N).""")
    trace = reduce("s(p(p(s(z))))", by="red", trace=True, kb=kb).trace
    assert [step.rules for step in trace] == [("lift", "cancel"), ("floor",)]


def test_a_configuration_is_a_term_like_any_other(given):
    kb = given(""".sort cmd = skip | incr | seq(cmd, cmd)  .sort conf = conf(nat, cmd)
        .decl go(+conf, -conf)  .reduction go
        incr: go(conf(N, incr), conf(N + 1, skip)).
        done: go(conf(N, seq(skip, C)), conf(N, C)).
        left: go(conf(N, seq(A, C)), conf(M, seq(B, C))) :- go(conf(N, A), conf(M, B)).""")
    result = reduce("conf(0, seq(incr, incr))", trace=True, kb=kb)
    assert [step.rule for step in result.trace] == ["incr", "done", "incr"]
    assert result.to_json()["result"] == "conf(2, skip)"


def expected(edges, start):
    """The (result, cost) pairs of all the runs that repeat no term, and whether one can repeat."""
    results, loops, pending = {}, False, [((start,), 0)]
    for path, cost in pending:
        onward = [(v, k) for u, v, k in edges if u == path[-1]]
        if not onward:
            results.setdefault((path[-1], cost), len(path) - 1)
        loops |= any(v in path for v, _ in onward)
        pending += [((*path, v), cost + k) for v, k in onward if v not in path]
    if loops:
        fewest = {end: min(n for (e, _), n in results.items() if e == end) for end, _ in results}
        results = {key: n for key, n in results.items() if n == fewest[key[0]]}
    return results, loops


@pytest.mark.parametrize(("engine", "graphs"), [("clingo", 60), ("pydatalog", 4)])
def test_runs_are_exact_on_random_graphs(given, engine, graphs):
    draw = random.Random(16).randrange
    edges = {
        (10 * g + draw(7), 10 * g + draw(8), draw(3))
        for g in range(graphs)
        for _ in range(draw(13))
    }
    kb = given(".decl edge(+nat, -nat, -nat)", engine=engine)
    kb.add_facts("edge", edges)
    starts = sorted({u for u, _, _ in edges})
    for start, run in zip(starts, reduce_all(starts, by="edge", trace=True, kb=kb), strict=True):
        results, loops = expected(edges, start)
        assert {(end.term, end.cost): end.steps for end in run.results} == results
        assert run.status == ("normal" if results else "diverges")
        assert run.other_runs == ("circles",) * bool(loops and results)
        path = [start, *(step.term for step in run.trace)]
        assert {(u, s.term, s.cost) for u, s in zip(path, run.trace, strict=False)} <= edges
        assert path[-1] == (run.result if results else path[run.loop.after])


def test_paths_that_meet_are_explored_once(given):
    kb = given(""".sort at = at(nat, nat)  .decl red(+at, -at)
        red(at(N, _), at(N - 1, B)) :- N > 0, member(B, [0, 1]).""")
    result = reduce("at(200, 0)", by="red", kb=kb)
    assert [end.steps for end in result.results] == [200, 200] and not result.other_runs


def test_fuel_counts_steps_and_costs_add_up(given):
    kb = given(COUNTER)
    assert (long := reduce(2000, kb=kb)).status == "normal" and long.cost == 4000
    assert reduce(5, kb=kb.but(fuel=5)).status == "normal"
    data = reduce(5, trace=True, kb=kb.but(fuel=4)).to_json()
    assert (data["status"], data["steps"], data["cost"], data["bound"]) == ("unknown", 4, 8, "fuel")
    assert [step["term"] for step in data["trace"]] == ["4", "3", "2", "1"]


def test_a_sum_of_costs_does_not_wrap(given):
    kb = given(".decl dear(+nat, -nat, -nat)  dear(N, N - 1, 1000000000) :- N > 0.")
    with pytest.raises(InputError, match="overflow"):
        reduce(3, by="dear", kb=kb)


def test_a_stopped_run_keeps_its_steps(given, run):
    kb = given(".sort t = leaf | fork(t, t)  .decl grow(+t, -t)  both: grow(T, fork(T, T)).")
    with pytest.raises(LimitExceeded) as stop:
        reduce("leaf", by="grow", trace=True, kb=kb)
    (partial,) = stop.value.partial
    assert (partial.status, partial.steps, len(partial.trace)) == ("unknown", 16, 16)


def test_an_interrupted_run_is_printed(given, run, monkeypatch):
    kb = given(COUNTER)
    solve = type(kb).solve

    def impatient(self, goal, rows, **options):
        if rows and rows[0].get("F", 0) > 16:
            raise KeyboardInterrupt
        return solve(self, goal, rows, **options)

    monkeypatch.setattr(type(kb), "solve", impatient)
    status, out, _ = run(kb, "reduce", 100000, "--trace", "--json")
    data = json.loads(out)
    assert (status, data["stopped"], data["steps"], len(data["trace"])) == (
        130,
        "interrupted",
        16,
        16,
    )


@pytest.mark.parametrize("engine", ["clingo", "pydatalog"])
def test_a_cut_relation_gives_no_normal_form_and_no_divergence(given, engine):
    kb = given(
        """.decl red(+nat, -nat)  .reduction red
        red(1, 0). red(2, 2). unknown red(0, _) by gap. unknown red(2, _) by method.""",
        engine=engine,
    )
    ended, looped = reduce_all([1, 2], kb=kb)
    assert (ended.status, ended.stuck.term, ended.cut_by) == ("unknown", 0, {"gap"})
    assert (looped.status, looped.stuck.term, looped.cut_by) == ("unknown", 2, {"method"})
    for start in (1, 2):
        answers = kb.ask("runs_to(T, _, _, _)", T=start)
        assert not answers and not answers.complete
    assert "normal form" not in reduction_graph(1, kb=kb).to_picture("dot")


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        (".decl p(+nat, +nat)", r"p\(\+nat, -nat\), or p\(\+nat, -nat, -nat\)"),
        (".decl p(+nat, -string)", r"p is p\(\+nat, -string\)"),
        (".decl p(+nat, +nat, -nat, -nat)", "fields of one constructor"),
        ("p(1, 2).", "has no .decl"),
        (".sort r = next(nat) | done(nat) .decl p(+nat, -r)", "from next or from done"),
    ],
)
def test_an_unfit_relation_is_refused_at_its_place(given, rules, message):
    with pytest.raises(InputError, match=message) as error:
        given(f"{rules}\n.reduction p")
    assert error.value.place.line == 2
    with pytest.raises(InputError, match=message):
        reduce(1, by="p", kb=given(rules))


def test_bad_arguments_are_refused(stlc, run):
    assert "did you mean red" in run(stlc, "reduce", "0", "--by", "rde")[2]
    assert run(stlc, "reduce", "I", "--by", "step", "--strategy", "head")[0] == 2
    assert run(stlc, "reduce", "[] x", "--by", "step")[0] == 2
    with pytest.raises(InputError, match="wrong sort"):
        reduce(3, kb=stlc)


def test_a_file_of_results_is_a_file_of_terms(stlc, run, tmp_path):
    (path := tmp_path / "terms").write_text("plus 1 2\n\n-- a comment\n(\\x:int. cons x) 1\n")
    _, out, _ = run(stlc, "reduce", "--file", path)
    assert out == "3  -- 1 step\ncons 1  -- 1 step\n"
    path.write_text(out)
    lines = run(stlc, "reduce", "--file", path, "--json")[1].splitlines()
    assert [json.loads(line)["steps"] for line in lines] == [0, 0]


def test_pictures_name_the_rules(stlc, run):
    term = "plus 1 (hd (cons 0 nil))"
    graph = reduction_graph(term, kb=stlc).to_json()
    assert graph["terms"] == [term, "plus 1 0", "1"] and graph["complete"]
    assert [step["rule"] for step in graph["steps"]] == ["r_hd", "r_plus"]
    for format in ("svg", "dot", "latex"):
        assert "r_plus" in run(stlc, "reduce", term, "--format", format)[1].replace(
            "\\_", "_"
        ).replace("\\texttt{\\char95}", "_")
    assert "r_plus" in reduce(term, trace=True, kb=stlc)._repr_mimebundle_()["text/html"]


def test_the_papers_relations_run_as_its_strategies_do(kb):
    terms = ["white(D) I I", "K @ x Omega", "Omega", "Pow 2 2 @ f"]
    for by, strategy in (("head_step", "head"), ("leftmost_step", "normal")):
        pairs = zip(
            reduce_all(terms, by=by, kb=kb), reduce_all(terms, strategy, kb=kb), strict=True
        )
        for generic, papers in pairs:
            for field in ("status", "result", "steps", "cost"):
                assert getattr(generic, field) == getattr(papers, field)


def test_no_normal_form_has_a_step(kb, given):
    eta, by_value = given("rules/variants/black_eta.dl"), kb.but()
    by_value.load_rules("call_by_value")  # whose normal forms are meant to be weak
    assert reduce(r"\y. x y", "normal", kb=eta).to_json()["stuck"] == r"\y. x y"
    assert "this strategy has no step" in str(reduce(r"\y. x y", "normal", kb=eta)).lower()
    assert eta.ask(r"normal_form({I (\y. x y)}, _, _)").cut_by == {"gap"}
    assert str(reduce(r"\y. x y", by="step", kb=eta).result) == "x"
    assert reduce(r"\y. y x", "normal", kb=eta).status == "normal"
    assert reduce(r"\y. I y", "normal", kb=by_value).status == "normal"
    result = reduce("I @ (I y)", "normal", kb=given("remove interaction."))
    assert str(result.result) == "(λx. x) ∘ y"


def test_the_predicate_is_unknown_without_fuel_and_false_of_a_loop(kb):
    assert kb.ask(
        "runs_by(step, {K x Omega}, {x}, 2, 0), not runs_by(step, {K x Omega}, {y}, _, _)"
    )
    assert kb.ask("not runs_to({Omega}, _, _, _)")
    assert kb.but(fuel=2).ask("not runs_to({I I I x}, _, _, _)").cut_by == {"fuel"}
    assert kb.ask("runs_by(step, {K x (I y)}, _, N, _)").rows == ((2,), (3,))


def test_runs_that_go_round_a_loop_are_not_denied(given):
    edges = ".decl e(+nat, -nat, -nat)\n.reduction e\ne(0, 1, 1). e(1, 0, 1). e(1, 2, 0)."
    kb = given(edges + "e(5, 6, 1). e(5, 7, 0). e(7, 7, 1).")
    assert kb.ask("runs_to(0, 2, 4, 3)")
    assert kb.ask("not runs_to(0, 2, 402, 401)").cut_by == {"fuel"}
    assert kb.ask("runs_to(5, R, N, K)").complete


def test_a_rule_keeps_its_reduction_and_follows_overrides(given):
    rules = ".decl worth(+nat, -nat)  worth(N, K) :- runs_to(N, _, _, K)."
    kb = given(COUNTER + rules, ".reduction step")
    assert kb.ask("worth(3, 6), runs_to({I x}, {x}, 1, 0)")
    kb.add_rules("override down: count(N, N - 1, 5) :- N > 0.")
    assert kb.ask("worth(3, 15)")
    assert "runs_by(count, 3, 0, 3, 15)" in str(why("worth(3, K)", kb=kb))
    assert why("runs_by(weak_head_step, {I x}, U, _, _)", kb=kb).verdict == "holds"


def test_a_users_names_stay_theirs(given):
    kb = given(""".sort n = z | s(n)  .decl step(+n, -n)  step(s(N), N).
        runs_to(home). run_step(a, b).""")
    assert kb.ask("runs_to(home), run_step(a, b), runs_by(step, s(s(z)), z, 2, 0)")
    assert reduce("s(z)", by="step", kb=kb).steps == 1
    assert len(reduction_graph("I x", kb=kb).terms) == 2


def test_a_relation_cannot_wait_for_its_own_run(given):
    with pytest.raises(InputError, match="cycle through a run"):
        given(".decl red(+nat, -nat)  red(N, M) :- N > 0, runs_by(red, N - 1, M, _, _).")
    with pytest.raises(InputError, match="takes a relation's name"):
        given("p(R) :- member(R, [step]), runs_by(R, {I}, _, _, _).")


def test_laws_can_run_terms(given):
    kb = given(
        "examples/stlc/stlc.dl",
        """law keeps: of([], M, T), runs_to(M, to(V), _, _) => of([], V, T), value(V).
        law no_error: of([], M, _) => not runs_to(M, error, _, _).""",
    )
    found = {law.name: law.status for law in laws(["keeps", "no_error"], size=2, kb=kb).laws}
    assert found == {"keeps": "holds", "no_error": "refuted"}


def test_runs_agree_with_those_written_by_hand(given):
    pcf = given(BY_HAND.format("pcf"))
    term = "ap(white, la(black, nat, succ(black, bound(0))), pred(black, num(white, 3)))"
    assert pcf.ask(f"run({term}, 9, N, K), runs_by(red, {term}, num(_, N), 3, K), K = 2")
    assert reduce("fix x:nat. x", by="red", kb=pcf).status == "diverges"
    tight = given(BY_HAND.format("tight"))
    assert tight.ask("T = {(λx. x x) (λy. y)}, run(T, 9, V, 2), runs_by(hd, T, V, 2, _)")

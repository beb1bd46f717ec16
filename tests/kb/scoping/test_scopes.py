"""Which binders a variable may use, and what is refused."""

import pytest

from checkers.loader import InputError, Source
from checkers.queries import derive, laws, reduce, why, why_not

P = ".decl p(+ex, -ex)\n"
LET = """
.sort ex = let(ex, binder(ex))
.notation let(M, x. N) = "let x = M in N"
commute: {(let x = M in N) P ↦ let x = M in N P}.
assoc:   {let y = (let x = M in N) in P ↦ let x = M in let y = N in P}.
xi:      {λx:S. M ⟶ λx:S. N} :- {M ⟶ N}.
.decl p(+ex, -ex)
.decl twice(+ex, -ex)
p({let x = M in let y = N in P}, {let y = N in let x = M in P}).
twice({λx:S. M}, {λx:S. N}) :- {M ↦ P}, value(P), {P ↦ N}.
"""


def test_the_rules_of_the_manual(f_sub, kb, truth):
    kb = f_sub(LET).but(engine=kb.settings.engine)
    for goal in (
        "{[] ⊢ Λa<:top. λx:a. Λb<:a. x : ∀a<:top. a → ∀b<:a. a}",
        "{a<:top, f:∀b<:top. b → a, c<:a ⊢ f @ c : c → a}",
        "{λy:top. λx:top. y x ⟶ λy:top. y}",
        "not {λx:top. x x ↦ _}",
        "{λz:top. (let x = z in x) z ⟶ λz:top. let x = z in x z}",
        "{λz:top. let y = (let x = z in x) in y z ⟶ λz:top. let x = z in let y = x in y z}",
        "p({let x = u in let y = v in x y}, {let y = v in let x = u in x y})",
        "not p({let x = u in let y = x in y}, _)",
        "twice({λz:top. (λf:top. λx:top. z x) (λy:top. y)}, {λz:top. z})",
        "R = {(λy:top. x y)[x := y]}, R = {λz:top. y z}",
        "{(λx:top. x) y} = {E⟨X⟩}, eval(E), variable(X), E = {(λx:top. x) ⟨·⟩}",
    ):
        assert truth(kb, goal) == "yes", goal


def test_under_not_and_in_aggregates(f_sub, truth):
    kb = f_sub("""
        .decl uses(+ex)
        .decl steps(+ex, -nat)
        .decl least(+ex, -ex)
        .decl needs_last(+ctx, +ex)
        .decl constant(+ex, -ex)
        constant({λx:_. M}, M).
        uses({λx:S. M}) :- not constant({λx:S. M}, _).
        steps({λx:_. M}, K) :- K = count { N : {M x ⟶ N} }.
        least({λx:S. M}, N) :- N = min { P : {M ⟶ P} }, S = top.
        needs_last({G, x:_}, M) :- not {G ⊢ M : _}.
    """)
    for goal in (
        "uses({λx:top. x}), not uses({λx:top. λy:top. y})",
        "steps({λx:top. x}, 0), steps({λx:top. λy:top. x y}, 1)",
        "least({λx:top. λy:top. z y}, {z}), not least({λx:top. λy:top. x y}, _)",
        "needs_last({x:top, y:top}, {y}), not needs_last({x:top, y:top}, {x})",
    ):
        assert truth(kb, goal) == "yes", goal


def test_each_is_translated_like_any_premise(f_sub, truth):
    kb = f_sub("""
        .sort ex = many(list(ex))
        .decl lift(+ex, -ex)
        lift({many(Ms)}, {many(Ns)}) :- each { M in Ms, N in Ns : N = {λx:top. M x} }.
        {λx:_. many(Ms) ↦ many(Ns)} :- each { M in Ms, N in Ns : M = {N x} }.
    """)
    assert truth(kb, "lift(many([bound(0)]), many([fun(top, ap(bound(1), bound(0)))]))") == "yes"
    goal = "contract(fun(top, many([ap(bound({}), bound(0))])), many([bound(0)]))"
    assert [truth(kb, goal.format(index)) for index in (1, 0)] == ["yes", "no"]


def test_unknown_and_settled_clauses(f_sub, truth):
    kb = f_sub(P + "p(M, M) :- value(M), 1 = 0.\nunknown p({λx:_. M x}, M) by gap :- value(M).")
    assert truth(kb, "p({λx:top. (λy:top. y) x}, _)") == "unknown"
    assert truth(kb, "p({λx:top. (λy:top. x) x}, _)") == "no"


def test_constructors_mean_what_they_look_like(f_sub, truth):
    kb = f_sub("""
        .sort ex = let(ex, binder(ex))
        .decl p(+ex, -ex)
        .decl q(+ex, -ex)
        .decl by_hand(+ex, -ex)
        p(ap(let(M, N), P), let(M, ap(N, P))).
        q({λx:S. M}, fun(S, ap(M, M))).
        by_hand({(λx:_. M) V}, R) :- substitute(M, 0, V, R).
        override t_fun: of(G, fun(S, M), fn(S, T)) :- {G, x:S ⊢ M : T}.
        override t_tfun: {G ⊢ Λa<:S. M : ∀a<:S. T} :- of([under(S)|G], M, T).
    """)
    for goal in (
        "p(ap(let(bound(0), bound(0)), bound(0)), let(bound(0), ap(bound(0), bound(1))))",
        "q({λx:top. x}, {λx:top. x x})",
        "by_hand(ap(fun(top, ap(bound(0), bound(1))), bound(3)), ap(bound(3), bound(0)))",
        "{[] ⊢ Λa<:top. λx:a. x : ∀a<:top. a → a}",
    ):
        assert truth(kb, goal) == "yes", goal


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("{G ⊢ λx:S. M : S → T} :- {G, y:S ⊢ ‸M : T}.", "M may use x, which the environment"),
        ("{λx:S. M ⟶ λy:S. N} :- {‸M ⟶ N}.", "give them one name"),
        ("{λx:_. M ↦ M ‸x}.", "x is used outside its binder"),
        ("{G ⊢ M : ∀a<:T. T} :- {G ⊢ M : ‸a}, {G ⊢ M : T}.", "a is used outside its binder"),
        ("{M ↦ M @ ‸b}.", "b is not bound"),
        ("{G ⊢ M : T} :- next(G, H), {H ⊢ ‸M : T}.", "variables of G and here .* of H"),
        ("{G ⊢ _ : T} :- member(‸has(T), G).", "find one with ∈"),
        ("contract(fun(_, fun(T, ‸M)), fun(T, M)).", "name them in quotes"),
        ("{λx:S. M ↦ R} :- shift(M, 0, 1, R), value({λx:S. λy:S. ‸M}).", "counts them itself"),
        ("{M V ↦ R} :- substitute(‸M, 0, V, R).", "M is under no binder"),
        ("{λx:_. M ↦ M[x := ‸V]}.", "unsafe variable V"),
        ("{E⟨M⟩ ↦ ‸F⟨M⟩} :- eval(E), eval(F).", "unsafe variable F"),
        ("{G ⊢ M : T} :- {G[‸a := T] ⊢ M : T}.", "substitute in its entries"),
        ("{λx:S. λy:S. M ↦ M[x := y, ‸y := x]}.", "one substitution after the other"),
        ("{G, x:S, ‸D ⊢ M : T} :- {G ⊢ M : T}.", "in the place of D"),
        ("value(_). ‸.scoped", "goes at the top"),
        (".context c of ex = hole | ‸ap(ex, ex)", "this has none"),
        (".context c of ex = hole | ap(c, ‸ty)", "this field is of sort ex"),
        (".environment e = named(‸string, ty)", "string has no variables to bind"),
    ],
)
def test_what_is_refused_and_where(system, rule, message):
    text = f".scoped .decl next(+ctx, -ctx)\n{rule.replace('‸', '')}"
    with pytest.raises(InputError, match=message) as error:
        system("f_sub").but().add_rules(text)
    assert (error.value.place.line, error.value.place.column) == (2, rule.index("‸") + 1)


@pytest.mark.parametrize(
    "rule",
    [
        "{(λx:_. M) V ↦ M[x := V]}.",
        "law kept: {G, x:S ⊢ M : T}, {G ⊢ V : S} => {G ⊢ M[x := V] : T}.",
    ],
)
def test_a_substitution_in_a_plain_file_asks_for_scoped(system, rule):
    with pytest.raises(InputError, match=r"needs \.scoped"):
        system("f_sub").but().add_rules(rule)


def test_a_scoped_rule_is_overridden_from_either_kind_of_file(system, truth):
    goal = "{λx:top. x x ↦ _}"
    for fault in (
        ".scoped\noverride eta: {λx:S. M x ↦ λx:S. M}.",
        "override eta: contract(fun(_, ap(M, bound(0))), M).",
    ):
        kb = system("f_sub").but()
        kb.load_rules(Source("fault.dl", fault))
        assert truth(kb, goal) == "yes"


def test_a_laws_variables_stand_under_its_entries(system):
    kb = system("f_sub").but()
    kb.add_rules("""
        .scoped
        law narrowing: {a<:Q ⊢ S <: T}, {[] ⊢ P <: Q} => {a<:P ⊢ S <: T}.
        law widening: {a<:P ⊢ S <: T}, {[] ⊢ P <: Q} => {a<:Q ⊢ S <: T}.
        law weakening: {b<:top, y:b ⊢ M : T} => {b<:top, y:b, a<:top, x:top ⊢ M : T}.
        law exchange: {a<:top, b<:a, x:a, y:b ⊢ M : T} => {a<:top, b<:a, y:b, x:a ⊢ M : T}.
        law substitution: {x:S ⊢ M : T}, {[] ⊢ V : S} => {[] ⊢ M[x := V] : T}.
        law any_value: {x:S ⊢ M : T}, {[] ⊢ V : _} => {[] ⊢ M[x := V] : T}.
    """)
    names = ["narrowing", "widening", "weakening", "exchange", "substitution", "any_value"]
    found = {each.name: each.status for each in laws(names, size=1, kb=kb).laws}
    refuted = {"widening", "any_value"}
    assert found == {name: "refuted" if name in refuted else "holds" for name in names}


def test_explanations_name_no_helper(system):
    kb = system("f_sub")
    assert "x:top ∈ x:top, a<:top" in str(why("{x:top, a<:top ⊢ x : T}", kb=kb))
    assert "__" not in str(why("{(λy:top. (λz:top. z) y) w ⟶ N}", kb=kb))
    assert "{y} uses only the binders that M may use" in str(why_not("{λy:top. y y ⟶ N}", kb=kb))


def test_an_environment_stands_under_those_before_it(given, truth):
    kb = given("""
        .scoped
        .sort ty = bound(nat) | fn(ty, ty) | all(binder(ty))
        .sort ex = bound(nat) | fun(ty, binder(ex)) | tfun(binder(ty, ex))
        .environment kinds = a_type(ty)
        .environment ctx = has(ex, ty)
        .notation a_type(a) = "a type"
        .notation has(x, T) = "x:T"
        .decl of(+kinds, +ctx, +ex, -ty)
        .notation of(D, G, M, T) = "D ; G |- M : T"
        {_ ; G |- x : T} :- {x:T in G}.
        {D ; G |- fun(S, x. M) : fn(S, T)} :- {D ; G, x:S |- M : T}.
        {D ; G |- tfun(a. M) : all(a. T)} :- {D, a type ; G |- M : T}.
    """)
    goal = "of([], [], {tfun(a. fun(a, x. tfun(b. x)))}, T), T = {all(a. fn(a, all(b. a)))}"
    assert truth(kb, goal) == "yes"


def test_a_failure_is_told_in_the_words_of_the_rules(system):
    kb = system("f_sub")
    told = [
        str(why_not("{y z ↦ N}", kb=kb)),
        str(why_not("{(λx:top. x) (λy:top. y) ↦ z}", kb=kb)),
        str(why_not("{⊢ (Λa<:top. λx:a. x) @ top : top}", kb=kb)),
        str(derive("⊢ λx:top. x x : T", kb=kb)),
    ]
    assert "concludes only (λx:_. M) V ↦ M[x := V]" in told[0]
    assert "t_var" not in told[3]
    assert not [word for word in ("__", "bound", "subst", "moved", "_0") if word in "".join(told)]


def test_what_a_scoped_rule_is_warned_of(system):
    def warnings(rule):
        kb, notes = system("f_sub").but(), []
        kb.note = notes.append
        kb.add_rules(f".scoped {rule}")
        return "".join(notes)

    assert not warnings("{G ⊢ S <: top}. {(λx:S. M) N ↦ M[x := N]}. value({f x}).")
    assert "H is used only once" in warnings("{G ⊢ M : top} :- {G ⊢ M : H}.")
    assert "only about the free variable" in warnings("{x ↦ x}.")


def test_an_entry_may_be_a_variable_alone(given, truth):
    kb = given("""
        .scoped
        .sort ty = bound(nat) | all(binder(ty))
        .notation all(a. T) = "∀a. T"
        .environment ctx = a_type(ty)
        .notation a_type(a) = "a"
        .decl formed(+ctx, +ty)
        .notation formed(G, T) = "G ⊩ T"
        {Γ ⊩ X} :- {X ∈ Γ}.
        {Γ ⊩ ∀X. T} :- {Γ, X ⊩ T}.
    """)
    assert truth(kb, "{⊩ ∀a. ∀b. a}, {a ⊩ ∀b. a}, not {⊩ ∀a. _1}") == "yes"
    assert truth(kb, "{X ⊩ ∀Y. X}, {X, Y ⊩ X}, G = [], {G ⊩ ∀a. a}") == "yes"


def test_a_denied_variable_is_shown_as_it_was_written(f_sub):
    kb = f_sub(".decl solid(+ty)\nsolid(T) :- not variable(T).")
    assert "not variable(top)" in str(why("solid(top)", kb=kb))
    assert not kb.ask("solid(bound(0))")


def test_a_trace_names_no_helper_of_a_context(f_sub):
    kb = f_sub("drop: {E⟨M @ top⟩ ⟶ E⟨M⟩} :- eval(E).")
    run = reduce("(λx:top. x) (λy:top. y) @ top", trace=True, kb=kb).to_json()
    assert "__" not in str(run)
    run = reduce("(λx:top. x) (λy:top. y) z", trace=True, kb=kb).to_json()
    assert [each["rules"] for each in run["trace"] if each.get("rules")] == [["step", "beta"]]

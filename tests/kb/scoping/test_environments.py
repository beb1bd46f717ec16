"""Judgements with several environments, and variables that an additive one does not list."""

from checkers.queries import derive, why

POLYMORPHIC = """
.scoped
.sort ty = bound(nat) | o | fn(ty, ty) | all(binder(ty))
.sort ex = bound(nat) | fun(ty, binder(ex)) | tfun(binder(ty, ex))
.notation fn(S, T) = "S → T" right
.notation all(a. T) = "∀a. T"
.notation fun(S, x. M) = "λx:S. M"
.notation tfun(a. M) = "Λa. M"
.environment kinds = a_type(ty)
.environment ctx = has(ex, ty)
.notation a_type(a) = "a"
.notation has(x, T) = "x:T"
.decl of(+kinds, +ctx, +ex, -ty)
.notation of(D, G, M, T) = "D ; G ⊢ M : T"
.judgement of
{Δ ; Γ ⊢ x : T} :- {x:T ∈ Γ}.
{Δ ; Γ ⊢ λx:S. M : S → T} :- {Δ ; Γ, x:S ⊢ M : T}.
{Δ ; Γ ⊢ Λa. M : ∀a. T} :- {Δ, a ; Γ ⊢ M : T}.
"""
MODAL = """
.scoped
.sort ty = o | p | fn(ty, ty)
.sort ex = bound(nat) | fun(ty, binder(ex)) | valid(ty, binder(ex)) | box(ex)
.environment global = always(ex, ty)
.environment ctx = has(ex, ty)
.notation always(u, T) = "u::T"
.notation has(x, T) = "x:T"
.decl of(+global, +ctx, +ex, -ty)
.notation of(D, G, M, T) = "D ; G ⊢ M : T"
{D ; G ⊢ X : T} :- {X:T ∈ G}.
{D ; G ⊢ X : T} :- {X::T ∈ D}.
{D ; G ⊢ fun(S, x. M) : fn(S, T)} :- {D ; G, x:S ⊢ M : T}.
{D ; G ⊢ valid(S, u. M) : fn(S, T)} :- {D, u::S ; G ⊢ M : T}.
{D ; G ⊢ box(M) : T} :- {D ; [] ⊢ M : T}.
"""
ADDITIVE = """
.scoped
.sort ty = o
.sort ex = bound(nat) | free(string)
.environment res = uses(ex, multiset(ty))
.notation uses(x, M) = "x:M"
.decl gives(+res, +ex, -multiset(ty))
gives(G, X, M) :- {X:M ∈ G}.
.decl without(+res, +ex, -res)
without({G, X:_}, X, G).
"""


def test_each_environment_binds_its_names(given):
    kb = given(POLYMORPHIC)
    assert "a, b ; f:a, y:b ⊢ f : a" in str(derive("a ; f:a ⊢ Λb. λy:b. f : T", kb=kb))
    assert "f:a ∈ f:a, y:b" in str(why("{a ; f:a ⊢ Λb. λy:b. f : T}", kb=kb))


def test_two_environments_of_one_sort_of_variable(given, truth):
    kb = given(MODAL)
    for goal in (
        "{u::o ; x:p ⊢ u : o}, {u::o ; x:p ⊢ x : p}, not {u::o ; x:p ⊢ u : p}",
        "{u::o ; x:p ⊢ valid(o, v. fun(o, y. x)) : fn(o, fn(o, p))}",
        "{u::o ; x:p ⊢ box(u) : o}, not {u::o ; x:p ⊢ box(x) : _}",
    ):
        assert truth(kb, goal) == "yes", goal


def test_a_variable_has_all_its_items_or_none(given, truth):
    kb = given(ADDITIVE)
    for goal in (
        "gives({x:[o]}, {x}, [o]), gives({x:[o]}, {y}, []), not gives({x:[o]}, {x}, [])",
        "without({x:[o, o], y:[o]}, {x}, {y:[o]}), without({y:[o]}, {x}, {y:[o]})",
        "1 = count { G : without({x:[o, o], y:[o]}, {x}, G) }",
    ):
        assert truth(kb, goal) == "yes", goal

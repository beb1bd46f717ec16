% Coloured head reduction in SWI-Prolog, by substitution on de Bruijn terms.
%
%   swipl head.pl tabled|plain FILE
%
% reads Prolog terms and prints `INTERACTIONS SILENT RESULT` for each, then `seconds S`.

:- set_prolog_flag(optimise, true).
:- set_prolog_flag(table_space, 4_000_000_000).
:- initialization(main, main).

% Tabled, the relations are remembered as they are in Datalog. The loop over steps never is:
% it would only add a table for each reduct.
:- if(current_prolog_flag(argv, [tabled|_])).
:- table head_step/3, subst/4, shift/4.
:- endif.

cost(C, D, K) :- ( C == D -> K = 0 ; K = 1 ).

shift(free(X), _, _, free(X)).
shift(var(I), By, Cutoff, var(J)) :- ( I >= Cutoff -> J is I + By ; J = I ).
shift(lam(C, T), By, Cutoff, lam(C, T1)) :- Inner is Cutoff + 1, shift(T, By, Inner, T1).
shift(app(C, T, U), By, Cutoff, app(C, T1, U1)) :-
    shift(T, By, Cutoff, T1),
    shift(U, By, Cutoff, U1).

subst(free(X), _, _, free(X)).
subst(var(I), Depth, V, R) :-
    (   I < Depth -> R = var(I)
    ;   I > Depth -> J is I - 1, R = var(J)
    ;   Depth =:= 0 -> R = V
    ;   shift(V, Depth, 0, R)
    ).
subst(lam(C, T), Depth, V, lam(C, T1)) :- Inner is Depth + 1, subst(T, Inner, V, T1).
subst(app(C, T, U), Depth, V, app(C, T1, U1)) :-
    subst(T, Depth, V, T1),
    subst(U, Depth, V, U1).

head_step(lam(C, T), lam(C, T1), K) :- head_step(T, T1, K).
head_step(app(D, T, U), R, K) :-
    (   T = lam(C, Body) -> cost(C, D, K), subst(Body, 0, U, R)
    ;   head_step(T, T1, K), R = app(D, T1, U)
    ).

head_reduce(T, Result) :- head_reduce(T, 0, 0, Result).

head_reduce(T, Interactions, Silent, Result) :-
    (   head_step(T, U, K)
    ->  Interactions1 is Interactions + K,
        Silent1 is Silent + 1 - K,
        head_reduce(U, Interactions1, Silent1, Result)
    ;   Result = result(Interactions, Silent, T)
    ).

sexp(free(X)) :- write(X).
sexp(var(I)) :- write(I).
sexp(lam(C, T)) :- format("(lam ~w ~@)", [C, sexp(T)]).
sexp(app(C, T, U)) :- format("(app ~w ~@ ~@)", [C, sexp(T), sexp(U)]).

main([_, Path]) :-
    read_file_to_terms(Path, Terms, []),
    get_time(Start),
    maplist(head_reduce, Terms, Results),
    get_time(End),
    forall(member(result(K, Silent, T), Results), format("~d ~d ~@~n", [K, Silent, sexp(T)])),
    Seconds is End - Start,
    format("seconds ~6f~n", [Seconds]).

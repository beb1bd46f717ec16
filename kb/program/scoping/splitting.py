"""From each production of a context, the clauses that split a term and plug it.

    eval(ap__1(V, E))                     :- value(V), eval(E).
    eval__plug(ap__1(V, E), M, ap(V, T))  :- value(V), eval__plug(E, M, T).
    eval__plug_down(Whole, T)             :- eval__plug_down(Whole, ap(V, T)), value(V).

To list all the splits by `plug` takes the square of the term's depth. So a rule first goes `down`
to what can stand `inside`, and looks for the context only of what its premises accept.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....loader.datalog.sorts import unframed
from ....loader.datalog.syntax import (
    EMPTY_CONTEXT,
    Call,
    Clause,
    Context,
    Declaration,
    Literal,
    Pattern,
)
from ....loader.errors import InputError
from ..derived.clauses import declaration
from ..patterns import all_patterns, inserted, names, variables
from ..program import Program, derives
from ..unification import instantiate, opened
from .support import PLUG_MODES, around, helper, hidden

PLUG = "__plug"
_DOWN, _INSIDE = f"{PLUG}_down", f"{PLUG}_inside"
_WHOLE, _REST, _PART = (inserted(name, 0, None) for name in ("Whole", "T", "M"))


def is_context(program: Program, predicate: str) -> bool:
    return predicate + PLUG in program.predicates


def declarations(program: Program, context: Context, predicate: str) -> Iterator[Declaration]:
    whole, contexts = context.sort, program.sorts.contexts(context.sort)
    assert contexts
    for mode in PLUG_MODES:
        yield hidden(program, declaration(predicate + PLUG, [contexts, whole, whole], mode, ""))
    for suffix in (_DOWN, _INSIDE):
        yield hidden(program, declaration(predicate + suffix, [whole, whole], [True, False], ""))


def start(context: Context, predicate: str) -> Clause:
    return Clause(Call(predicate + _DOWN, (_WHOLE, _WHOLE)), (), context.origin)


def clauses(program: Program, production: Clause) -> Iterator[Clause]:
    """They have the production's name, so that whatever overrides it overrides them."""
    (context,), predicate = production.head.args, production.head.predicate
    if not derives(production):
        message = f"{predicate} is a context, so its clauses are productions"
        raise InputError(message, production.origin.place)
    blanks = (each.name for each in variables(context) if each.anonymous)
    context = instantiate(context, {n: inserted(f"U{i}", 0, None) for i, n in enumerate(blanks)})
    term, inner, joined = _filled(context)
    guards = [each for each in production.body if _guards(program, each, inner)][:1]
    others = _without_checks([each for each in production.body if each not in guards])
    others = [*joined, *others]
    further = list[Literal]()
    if inner:
        whole = program.predicates[predicate + PLUG].sorts[-1]
        assert whole
        named = (each.predicate + PLUG for each in guards if isinstance(each, Call))
        further = [Call(next(named, helper(program, "plug", whole)), (inner, _PART, _REST))]

    def made(suffix: str, args: tuple[Pattern, ...], *body: Literal) -> Clause:
        return Clause(Call(predicate + suffix, args), body, production.origin, production.name)

    # A premise on the other fields comes first: it may spare the way down.
    yield made(PLUG, (context, _PART, term), *others, *further)
    reached = Call(predicate + _DOWN, (_WHOLE, term))
    recurs = inner and guards == [Call(predicate, (inner,))]
    if inner and recurs and names(inner).isdisjoint(names(term, *all_patterns(others))):
        yield made(_DOWN, (_WHOLE, _REST), reached, *others)
    else:
        yield made(_INSIDE, (_WHOLE, _PART), reached, *others, *further)


def _filled(context: Pattern, depth: int = 0) -> tuple[Pattern, Pattern | None, list[Literal]]:
    """The term that a production makes, any variable for the context in it, and its lists."""
    if not (top := opened(context)):
        return _REST, context, []
    if top.functor == EMPTY_CONTEXT:
        return _PART, None, []
    term, inner, below = _filled(top.args[unframed(top.functor)[1]], depth + 1)
    term, joined = around(top, term, inserted("Items", depth, None))
    return term, inner, [*joined, *below]


def _guards(program: Program, literal: Literal, context: Pattern | None) -> bool:
    called = isinstance(literal, Call) and literal.args == (context,) and literal.predicate
    return bool(called) and is_context(program, called or "")


def _without_checks(body: Sequence[Literal]) -> list[Literal]:
    """What has been split by a grammar is in it."""
    split = {(each.predicate, *each.args[:1]) for each in body if isinstance(each, Call)}
    return [
        each
        for each in body
        if not (isinstance(each, Call) and (each.predicate + PLUG, *each.args) in split)
    ]


def matching(given: Sequence[Literal], body: Sequence[Literal]) -> list[Literal]:
    """A clause's body, after the premises that take its `given` columns apart."""
    first, plugs = list(given), list[Literal]()
    for at, each in enumerate(given):
        if isinstance(each, Call) and each.predicate.endswith(PLUG):
            name, (_, part, whole) = each.predicate.removesuffix(PLUG), each.args
            first[at] = replace(each, predicate=name + _INSIDE, args=(whole, part))
            plugs.append(each)
    unchecked = _without_checks([*body, *plugs])
    return [*first, *unchecked, *(each for each in body if each not in unchecked)]

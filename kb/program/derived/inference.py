"""The sorts of a body's variables, from columns, constructors and equations."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

from ....loader import Printer, show_literal
from ....loader.datalog.syntax import (
    Aggregate,
    Apply,
    Call,
    Comparison,
    Const,
    Counted,
    Each,
    Literal,
    Not,
    Operation,
    Pattern,
    Shape,
    Var,
)
from ....loader.errors import InputError
from ....loader.values import CONS
from ..patterns import calls
from ..program import Program
from ..sorts import INT, LIST_OF_ANY, alike, item_of
from ..unification import opened
from .clauses import applied
from .grammar import Range, Scope

_Above: TypeAlias = tuple[Scope, tuple[Counted, ...]]  # the binders over a place
_TOP: _Above = (), ()


def variable_sorts(program: Program, body: Iterable[Literal]) -> dict[str, Range]:
    """A variable stands under as many binders of each sort as at its deepest occurrence.

    A judgement's columns stand under its ordered environment too, and the first that is met counts.
    """
    body, found = tuple(body), dict[str, Range]()

    def note(pattern: Pattern, sort: Shape | None, above: _Above = _TOP) -> None:
        for name, here in _occurrences(program, pattern, sort, above):
            before = found.get(name, here)
            sort = here.sort if here.is_context or before.sort == LIST_OF_ANY else before.sort
            scope, counted = Counter(before.scope), before.counted or here.counted
            scope |= Counter(here.scope if here.counted in ((), counted) else ())
            found[name] = Range(sort, tuple(scope.elements()), counted)

    for call, _ in calls(body):
        columns = list(zip(call.args, program.predicates[call.predicate].sorts, strict=False))
        listed = {sort: arg for arg, sort in columns[::-1] if sort and program.sorts.binding(sort)}
        above = _TOP
        for sort, arg in listed.items():
            above = _entered(program, arg, sort, above)
        for arg, sort in columns:
            note(arg, sort, _TOP if sort in listed else above)
    for _ in range(len(links := list(_links(program, body)))):
        for each in links:
            for pattern, sort in _linked(program, each, found):
                note(pattern, sort)
    return found


def _linked(
    program: Program, link: Literal, known: Mapping[str, Range]
) -> Iterator[tuple[Pattern, Shape | None]]:
    """The sorts that one part of a literal tells of another."""
    match link:
        case Comparison(_, left, right):
            yield left, sort_of(program, right, known)
            yield right, sort_of(program, left, known)
        case Call():
            yield from alike(program, link, lambda each: sort_of(program, each, known))
        case Each(walks):
            for walk in walks:
                yield walk.whole, walk.sort
                yield walk.item, item_of(program, sort_of(program, walk.whole, known) or walk.sort)


def sort_of(program: Program, pattern: Pattern, known: Mapping[str, Range]) -> Shape | None:
    """A constructor tells its sort if no other sort has it."""
    if isinstance(pattern, Var):
        return known[pattern.name].sort if pattern.name in known else None
    owners = [s for s in map(Shape, program.sorts) if constructor_of(program, pattern, s)]
    return owners[0] if len(owners) == 1 else None


def constructor_of(program: Program, pattern: Pattern, sort: Shape) -> Shape | None:
    top = opened(pattern)
    return top and program.sorts.constructor(sort, top.functor, len(top.args))


def _occurrences(
    program: Program, pattern: Pattern, sort: Shape | None, above: _Above = _TOP
) -> Iterator[tuple[str, Range]]:
    sort = sort if sort and sort.name != "any" else sort_of(program, pattern, {})
    match pattern:
        case Var(name) if sort:
            held, (scope, counted) = program.sorts.variables_in(sort) if any(above) else (), above
            counted = tuple(each for each in counted if each.variable in held)
            yield name, Range(sort, tuple(each for each in scope if each in held), counted)
        case Apply(functor, (entry, rest)) if (
            functor == CONS and sort and program.sorts.binding(sort)
        ):
            inner = _entered(program, rest, sort, above)
            yield from _occurrences(program, entry, item_of(program, sort), inner)
            yield from _occurrences(program, rest, sort, above)
        case Operation(operator, left, right) if operator != "++":
            yield from _occurrences(program, left, INT)
            yield from _occurrences(program, right, INT)
        case Apply(_, args) if sort and (constructor := constructor_of(program, pattern, sort)):
            at, binds = program.sorts.counter(constructor), program.sorts.binds
            for arg, field in zip(args, constructor.args, strict=True):
                scope, counted = above[0] + binds(field, 0), above[1]
                if at is not None and field.many is not None:
                    items = Counted(binds(field)[field.many], args[at], constructor.args[at].bare)
                    counted += (items,)
                yield from _occurrences(program, arg, field.bare, (scope, counted))
        case Apply(_, args):
            for arg in args:
                yield from _occurrences(program, arg, None)


def _entered(program: Program, environment: Pattern, sort: Shape, above: _Above) -> _Above:
    """Under the entries of an ordered environment. Those that are written need no counting."""
    kinds, (scope, counted) = program.sorts.binding(sort), above
    while (top := opened(environment)) and top.functor == CONS:
        if not ((entry := opened(top.args[0])) and entry.functor in kinds):
            break
        scope, environment = (*scope, kinds[entry.functor]), top.args[1]
    roots = () if isinstance(environment, Const) else dict.fromkeys(kinds.values())
    return scope, (*counted, *(Counted(root, environment, sort) for root in roots))


def check_scopes(program: Program, head: Call) -> None:
    """A column of `parts` must keep the first column's binders, or its variables mean others."""
    sorts = program.predicates[head.predicate].sorts
    for listed, sort in zip(head.args, sorts, strict=True):
        if not (
            sort
            and sort.label == "parts"
            and sorts[0]
            and program.predicates[head.predicate].library
        ):
            continue
        under = dict(_occurrences(program, head.args[0], sorts[0]))
        for name, here in _occurrences(program, listed, sort):
            if name in under and here.scope.count(here.sort) < under[name].scope.count(here.sort):
                part = _abstracted(program, name, under[name])
                message = f"{name} is under a binder here, so as a part of the tree it is written"
                raise InputError(f"{message} {part}", head.place)


def _abstracted(program: Program, name: str, place: Range) -> str:
    """A variable under its binders, each written with the sort's first binding constructor."""
    constructors, part = program.sorts.constructors, Var(name)
    binding = next(c for c in constructors(place.sort) if any(f.binders for f in c.args))
    for _ in range(place.scope.count(place.sort)):
        fields = [part if f.binders else applied(constructors(f)[0], ()) for f in binding.args]
        part = applied(binding, fields)
    assert isinstance(part, Apply)
    return show_literal(Call(part.functor, part.args), Printer(ascii=True).pattern)


def _links(program: Program, body: Iterable[Literal]) -> Iterator[Literal]:
    for literal in body:
        columns = program.predicates[literal.predicate].sorts if isinstance(literal, Call) else ()
        if isinstance(literal, Comparison | Each) or LIST_OF_ANY in columns:
            yield literal
        if isinstance(literal, Not | Aggregate | Each):
            yield from _links(program, literal.body)

"""The sorts of a body's variables, from columns, constructors and equations."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ....loader.datalog.syntax import (
    Aggregate,
    Apply,
    Call,
    Comparison,
    Literal,
    Not,
    Operation,
    Pattern,
    Shape,
    Var,
)
from ....loader.errors import InputError
from ..patterns import calls
from ..program import Program
from ..sorts import INT
from ..unification import opened
from .signature import TERM, constructors, shares_scope


class Range(NamedTuple):
    """The values of a sort whose only loose variables are those of so many binders."""

    sort: Shape
    binders: int = 0

    @property
    def is_context(self) -> bool:
        return self.sort.label == "context"


def variable_sorts(program: Program, body: Iterable[Literal]) -> dict[str, Range]:
    """A variable stands under as many binders as at its deepest occurrence."""
    body, found = tuple(body), dict[str, Range]()

    def note(pattern: Pattern, sort: Shape | None) -> None:
        for name, here in _occurrences(program, pattern, sort, 0):
            before = found.get(name, here)
            sort = here.sort if here.is_context else before.sort
            found[name] = Range(sort, max(before.binders, here.binders))

    for call, _ in calls(body):
        for arg, sort in zip(call.args, program.predicates[call.predicate].sorts, strict=False):
            note(arg, sort)
    for _ in range(len(comparisons := list(_comparisons(body)))):
        for each in comparisons:
            for side, other in ((each.left, each.right), (each.right, each.left)):
                note(side, sort_of(program, other, found))
    return found


def sort_of(program: Program, pattern: Pattern, known: Mapping[str, Range]) -> Shape | None:
    """A constructor tells its sort if no other sort has it."""
    if isinstance(pattern, Var):
        return known[pattern.name].sort if pattern.name in known else None
    owners = [s for s in map(Shape, program.sorts) if constructor_of(program, pattern, s)]
    return owners[0] if len(owners) == 1 else None


def constructor_of(program: Program, pattern: Pattern, sort: Shape) -> Shape | None:
    top = opened(pattern)
    wanted = top and (top.functor, len(top.args))
    return next((c for c in constructors(program, sort) if (c.name, len(c.args)) == wanted), None)


def _occurrences(
    program: Program, pattern: Pattern, sort: Shape | None, binders: int
) -> Iterator[tuple[str, Range]]:
    sort = sort if sort and sort.name != "any" else sort_of(program, pattern, {})
    match pattern:
        case Var(name) if sort:
            yield name, Range(sort, binders)
        case Operation(operator, left, right) if operator != "++":
            yield from _occurrences(program, left, INT, 0)
            yield from _occurrences(program, right, INT, 0)
        case Apply(_, args):
            constructor = sort and constructor_of(program, pattern, sort)
            for i, arg in enumerate(args):
                if sort and constructor:
                    field = constructor.args[i]
                    depth = binders * shares_scope(program, sort, field) + field.binders
                    yield from _occurrences(program, arg, field.bare, depth)
                else:
                    yield from _occurrences(program, arg, None, 0)


def check_scopes(program: Program, head: Call) -> None:
    """A node's parts must keep the binders of the term, or their variables would mean others."""
    if head.predicate != "tree_label":
        return
    whole, _, listed = head.args
    under = dict(_occurrences(program, whole, TERM, 0))
    for name, here in _occurrences(program, listed, Shape("list", (TERM,)), 0):
        if name in under and here.binders < (binders := under[name].binders):
            part = "lam(black, " * binders + name + ")" * binders
            message = (
                f"{name} is under a binder here, so as a part of the tree it is written {part}"
            )
            raise InputError(message, head.place)


def _comparisons(body: Iterable[Literal]) -> Iterator[Comparison]:
    for literal in body:
        if isinstance(literal, Comparison):
            yield literal
        elif isinstance(literal, Not | Aggregate):
            yield from _comparisons(literal.body)

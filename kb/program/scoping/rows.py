"""Binders of many variables: `λ(xs:Ss). M`, `G, xs:Ss` and `M[xs := Vs]`.

The name xs stands for as many variables as its list has items. Written items bind one each.
"""

import re
from collections.abc import Iterator, Sequence

from ....loader.datalog.sorts import Sorts
from ....loader.datalog.syntax import (
    BINDER,
    EXTENDED,
    NAME,
    SUBSTITUTED,
    Apply,
    Call,
    Const,
    Pattern,
    Shape,
    Statement,
    Var,
)
from ....loader.errors import InputError
from ....loader.values import CONS
from ..derived.clauses import clause, declaration, summed
from ..derived.walks import instance_name, spelt
from ..program import Program
from ..unification import opened

LIST = Shape("list", (Shape("any"),))
_PLURAL = re.compile(r"\ws[0-9₀-₉']*")


def _items(pattern: Pattern) -> tuple[int, Var | None]:
    """How many items of a list are written, and the variable for the rest."""
    count = 0
    while (top := opened(pattern)) and top.functor in (CONS, BINDER):
        count, pattern = count + (top.functor == CONS), top.args[1]
    if isinstance(pattern, Var) or pattern == Const(()):
        return count, pattern if isinstance(pattern, Var) else None
    raise InputError("this list counts binders, so write its items or a variable", pattern.place)


def fields_of(sorts: Sorts, constructor: Shape, args: Sequence[Pattern]) -> tuple[Shape, ...]:
    """With a `binder` for each item written, and `binders`, labelled with it, for the rest."""
    if (at := sorts.counter(constructor)) is None:
        return constructor.args
    count, rest = _items(args[at])

    def spread(field: Shape) -> Shape:
        if field.many is None:
            return field
        variable, body = sorts.binds(field)[0], spread(field.args[-1])
        if field.many:
            return Shape("binder", (variable, body))
        body = Shape("binders", (variable, body), label=rest.name) if rest else body
        for _ in range(count):
            body = Shape("binder", (variable, body))
        return body

    return tuple(map(spread, constructor.args))


def rows_in(sorts: Sorts, nodes: Sequence[Apply]) -> dict[str, Var]:
    """The names that stand for many variables, each with the first list that counts them.

    Where no term binds it, such a name is told by its spelling, as `xs` is.
    """
    found: dict[str, Var] = {}
    for node in nodes if has_rows(sorts) else ():
        for sort in sorts.owners(node.functor, len(node.args)):
            constructor = sorts.constructor(sort, node.functor, len(node.args))
            fields = fields_of(sorts, constructor, node.args) if constructor else ()
            for part, field in zip(node.args, fields, strict=False):
                while field.binders and isinstance(part, Apply) and part.functor == BINDER:
                    if field.name == "binders" and (name := _name(part.args[0])):
                        found.setdefault(name, Var(field.label or "", part.place))
                    part, field = part.args[1], field.args[-1]
    for node in nodes if has_rows(sorts) else ():
        entry = opened(node.args[1]) if node.functor == EXTENDED else None
        match entry.args if entry else node.args[1:] if node.functor == SUBSTITUTED else ():
            case (word, Var() as items, *_) if (name := _name(word)) and _PLURAL.fullmatch(name):
                found.setdefault(name, items)
    return found


def _name(pattern: Pattern) -> str | None:
    match pattern:
        case Apply(functor, (Const(str(name)),)) if functor == NAME and name != "_":
            return name
    return None


def has_rows(sorts: Sorts) -> bool:
    return any(sorts.counter(each) is not None for shapes in sorts.values() for each in shapes)


def pushing(program: Program, sort: Shape, entry: Shape) -> str:
    return f"{entry.name}__all_{spelt(program, sort)}"


def push(program: Program, sort: Shape, entry: Shape) -> Iterator[Statement]:
    """`push(G, K, Row, Ss, H)`: H is G with an entry for each item of Row, whose fields are Ss.

    The fields are in the scope of G without the K entries that have been put in so far.
    """
    name, (root, *fields) = pushing(program, sort, entry), entry.args
    lists = [Shape("list", (each.bare,)) for each in fields]
    columns = [sort, Shape("nat"), LIST, *lists, sort]
    yield declaration(name, columns, [*[True] * (len(columns) - 1), False], "")
    before, passed, row, after = map(Var, ("G", "K", "Row", "H"))
    yield clause(None, Call(name, (before, passed, *[Const(())] * (1 + len(fields)), before)))
    firsts, rests = ([Var(f"{x}{i}") for i in range(len(fields))] for x in ("S", "Ss"))
    stored, moves = list(firsts), list[Call]()
    for i, field in enumerate(fields):
        if root in program.sorts.variables_in(field):
            stored[i], shift = Var(f"T{i}"), instance_name(program, "shift", root, field.bare)
            moves.append(Call(shift, (firsts[i], Const(0), passed, stored[i])))
    given = (Apply(CONS, pair) for pair in zip((Var("X"), *firsts), (row, *rests), strict=True))
    longer = Apply(CONS, (Apply(entry.name, tuple(stored)), before))
    further = Call(name, (longer, summed(passed, 1), row, *rests, after))
    yield clause(None, Call(name, (before, passed, *given, after)), [*moves, further])

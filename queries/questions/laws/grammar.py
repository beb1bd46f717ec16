"""Random values of any declared sort, and the smaller values to shrink one to."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterator, Set
from contextlib import suppress
from random import Random
from typing import NamedTuple

from ....kb.program.derived.signature import (
    HOLE,
    LINEAR,
    MULTI,
    NIL,
    TERM,
    VARIABLE,
    constructors,
    is_own,
    samples,
    shares_scope,
    sized,
    weight,
)
from ....kb.program.program import Program
from ....kb.program.sorts import expand
from ....loader import Atom, Bound, Free, Hole, Node, Value
from ....loader.datalog.syntax import Shape
from ....loader.values import build, by_order, flatten

X = Free("x")  # the one free variable of a term
_NAMED = {each.functor: each for each in (X, Atom("A"))}  # the enumerators have one of each, too
_ATTEMPTS = 20
Leaf = Callable[[Value, Shape, int], Value]  # a leaf, its sort, and the binders above it


class Production(NamedTuple):
    """A constructor, what it adds to a size, and its fields that have one."""

    constructor: Shape
    weight: int
    sized: list[int]


class _NoFit(Exception):
    """The choices so far leave no value of the size."""


@dataclasses.dataclass(frozen=True)
class Grammar:
    """Values are drawn without the constructors that are `left_out`."""

    program: Program
    left_out: Set[str] = frozenset()
    _productions: dict[Shape, dict[tuple[str, int], Production]] = dataclasses.field(
        default_factory=dict
    )
    _shared: dict[tuple[Shape, Shape], bool] = dataclasses.field(default_factory=dict)

    def draw(self, sort: Shape, size: int, random: Random, binders: int = 0) -> Value | None:
        """A value of this size, closed but for x and the binders, if a few attempts find one."""
        for _ in range(_ATTEMPTS):
            with suppress(_NoFit):
                return self._drawn(sort, size, binders, random)
        return None

    def _drawn(self, sort: Shape, size: int, binders: int, random: Random) -> Value:
        sort = sort.bare
        if not (productions := self.productions(sort)):
            return random.choice(samples(sort))
        fitting = [
            (each, size - own, fields)
            for each, own, fields in productions.values()
            if each != HOLE and each.name not in self.left_out and (each != VARIABLE or binders)
            if size == own or (size > own and fields)
        ]
        if not fitting:
            raise _NoFit
        shares = [binders if each == VARIABLE else 1 + len(fields) for each, _, fields in fitting]
        ((chosen, left, fields),) = random.choices(fitting, shares)
        if chosen == VARIABLE:
            return Bound(random.randrange(binders))
        if sort in (TERM, LINEAR) and chosen.name in _NAMED and chosen.args == (Shape("string"),):
            return _NAMED[chosen.name]
        cuts = [0, *sorted(random.randint(0, left) for _ in fields[1:]), left]
        sizes = {field: cuts[i + 1] - cuts[i] for i, field in enumerate(fields)}
        args = [
            self._drawn(field, sizes.get(i, 0), self.under(binders, sort, field), random)
            for i, field in enumerate(chosen.args)
        ]
        return _in_order(() if chosen == NIL else build(chosen.name, tuple(args)), sort)

    def productions(self, sort: Shape) -> dict[tuple[str, int], Production]:
        """By name and arity."""
        if sort not in self._productions:
            self._productions[sort] = {
                (each.name, len(each.args)): Production(
                    each, weight(self.program, sort.bare, each), sized(self.program, each)
                )
                for each in constructors(self.program, sort)
            }
        return self._productions[sort]

    def production(self, value: Node, sort: Shape) -> Production | None:
        return self.productions(sort).get((value.functor, len(value.args)))

    def under(self, binders: int, sort: Shape, field: Shape) -> int:
        """The binders that a field sees, if its value sees so many."""
        if (key := (sort.bare, field.bare)) not in self._shared:
            self._shared[key] = shares_scope(self.program, *key)
        return binders * self._shared[key] + field.binders

    def fields(self, value: Value, sort: Shape) -> list[tuple[Value, Shape]]:
        """The values directly inside one, each with its field's sort."""
        if isinstance(value, tuple) and (meaning := expand(self.program, sort)).args:
            return [(item, meaning.args[0]) for item in value]
        if isinstance(value, Node) and (found := self.production(value, sort)):
            return list(zip(value.args, found.constructor.args, strict=True))
        return []

    def size(self, value: Value, sort: Shape) -> int:
        """`size_of`, and faster where there are many values."""
        if not isinstance(value, Node) or not (found := self.production(value, sort)):
            return size_of(self.program, value, sort)
        fields = found.constructor.args
        inside = () if isinstance(value, Hole) else found.sized
        return found.weight * (found.constructor != HOLE) + sum(
            self.size(value.args[i], fields[i]) for i in inside
        )

    def mapped(self, value: Value, sort: Shape, change: Leaf, binders: int = 0) -> Value:
        """The value with each variable and hole changed."""
        if isinstance(value, Bound | Free | Hole):
            return change(value, sort.bare, binders)
        fields = self.fields(value, sort)
        inside = [self.mapped(v, s, change, self.under(binders, sort, s)) for v, s in fields]
        return rebuilt(value, inside, sort) if fields else value

    def with_hole(self, term: Value, random: Random) -> Value | None:
        """A context: the term with a hole for one of its variables."""
        leaves: list[Value] = []
        self.mapped(term, TERM, lambda leaf, *_: leaves.append(leaf) or leaf)
        if not leaves:
            return None
        chosen = iter(random.sample([True] + [False] * (len(leaves) - 1), len(leaves)))
        return self.scoped(
            self.mapped(term, TERM, lambda leaf, *_: Hole() if next(chosen) else leaf)
        )

    def scoped(self, context: Value) -> Value:
        """A hole names the binders above it. The outermost is x, as in `small_context`."""

        def named(leaf: Value, _: Shape, binders: int) -> Value:
            names = tuple(f"y{i}" if i else "x" for i in reversed(range(binders)))
            return Hole(names) if isinstance(leaf, Hole) else leaf

        return self.mapped(context, TERM, named)

    def smaller(self, value: Value, sort: Shape) -> Iterator[Value]:
        """A context stays a context."""
        holed = _has_hole(value)
        for each in self._smaller(value, sort):
            if _has_hole(each) == holed:
                yield self.scoped(each) if holed else each

    def _smaller(self, value: Value, sort: Shape) -> Iterator[Value]:
        fields = self.fields(value, sort)
        inside = [each for each, _ in fields]
        if any(constructors(self.program, s) for _, s in fields) and not isinstance(value, Hole):
            yield from [X] * (sort.bare == TERM)
            yield from self._leaves(sort.bare)
            yield from self._parts(value, sort, sort.bare, 0)
        for i, (field, inner) in enumerate(fields):
            if isinstance(value, tuple):
                yield value[:i] + value[i + 1 :]
            for less in self._smaller(field, inner) if not isinstance(value, Hole) else ():
                yield rebuilt(value, [*inside[:i], less, *inside[i + 1 :]], sort)

    def _leaves(self, sort: Shape) -> Iterator[Value]:
        """The constants, and for a user's sort also the likes of `num(0)`."""
        for each in constructors(self.program, sort):
            flat = not any(constructors(self.program, field) for field in each.args)
            if (
                each not in (NIL, VARIABLE)
                and flat
                and (not each.args or is_own(self.program, sort))
            ):
                yield build(each.name, tuple(samples(field)[0] for field in each.args))

    def _parts(self, value: Value, sort: Shape, wanted: Shape, left: int) -> Iterator[Value]:
        """The parts of the wanted sort. A variable whose binder is left becomes x.

        Among typed terms, a part may do where those around it do not. The paper's are untyped.
        """
        for field, inner in self.fields(value, sort):
            gone = self.under(left, sort, inner)
            if inner.bare != wanted or is_own(self.program, wanted):
                yield from self._parts(field, inner, wanted, gone)
            if inner.bare != wanted:
                continue

            def freed(leaf: Value, _: Shape, binders: int, gone: int = gone) -> Value:
                if not isinstance(leaf, Bound) or leaf.index < binders:
                    return leaf
                if leaf.index >= binders + gone:
                    return Bound(leaf.index - gone)
                if wanted != TERM:
                    raise _NoFit
                return X

            with suppress(_NoFit):
                yield self.mapped(field, inner, freed)


def rebuilt(value: Value, inside: list[Value], sort: Shape) -> Value:
    whole = build(value.functor, tuple(inside)) if isinstance(value, Node) else tuple(inside)
    return _in_order(whole, sort)


def _in_order(value: Value, sort: Shape) -> Value:
    is_multi = isinstance(value, tuple) and sort.bare == MULTI
    return tuple(sorted(value, key=by_order)) if is_multi and isinstance(value, tuple) else value


def _has_hole(value: Value) -> bool:
    return any(isinstance(row, tuple) and row[0] == HOLE.name for row in flatten([value])[0])


def size_of(program: Program, value: Value, sort: Shape | None = None) -> int:
    """As the enumerators count. With no sort, a constructor is of the first sort that has it."""
    size, pending = 0, [(value, sort)]
    while pending:
        value, sort = pending.pop()
        if isinstance(value, tuple):
            element = next(iter(expand(program, sort).args), None) if sort else None
            size += len(value) * bool(sort and element and expand(program, sort) == sort.bare)
            pending += [(item, element) for item in value]
        elif isinstance(value, Node) and not isinstance(value, Hole):
            owners = (Shape(name) for name in (sort.bare.name if sort else "", *program.sorts))
            for owner, shape in ((o, c) for o in owners for c in constructors(program, o)):
                if (shape.name, len(shape.args)) == (value.functor, len(value.args)):
                    size += weight(program, owner, shape)
                    pending += zip(value.args, shape.args, strict=True)
                    break
            else:
                pending += [(arg, None) for arg in value.args]
    return size

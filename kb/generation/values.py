"""The values of one variable, outside the engine: their parts, random ones, and smaller ones."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from itertools import combinations_with_replacement, pairwise
from random import Random
from typing import NamedTuple, Self

from ...loader.datalog.sorts import BOUND, FREE, NIL
from ...loader.datalog.syntax import Const, Counted, Shape
from ...loader.notation.one_form import collected
from ...loader.values import Bound, Free, Hole, Node, Value, build, by_order
from ..program.derived.grammar import Grammar, Range, Scope, samples
from ..program.patterns import substitute

_REMEMBERED = 5000  # values whose parts are kept, since a parent is gone through again and again


class Part(NamedTuple):
    path: tuple[int, ...]
    value: Value
    sort: Shape
    scope: Scope


class _Unbound(Exception):
    """A body needed a variable, and the list that was drawn for its `binders` is empty."""


class _Way(NamedTuple):
    """A constructor that can make a value of some size, and the sizes that its fields may have."""

    constructor: Shape
    odds: int
    splits: list[tuple[int, ...]]


@dataclass(frozen=True)
class Values:
    """Those of a range. They are drawn without the constructors that are `left_out`.

    Only the library's enumerators know which names its sorts have, so the leaves that hold one are
    those that it has been `shown`.
    """

    grammar: Grammar
    range: Range
    shown: Mapping[tuple[Shape, str], Sequence[Value]] = field(default_factory=dict)
    left_out: Set[str] = frozenset()
    _known: dict[object, list[_Way]] = field(default_factory=dict, init=False)
    _parts: dict[object, list[Part]] = field(default_factory=dict, init=False)
    _among: dict[Scope, Self] = field(default_factory=dict, init=False)

    def like(self, examples: Iterable[Value]) -> Self:
        shown: dict[tuple[Shape, str], set[Value]] = {}
        for _, value, sort, _ in (part for each in examples for part in self.parts(each)):
            found = self.grammar.production(value, sort)
            if found and self.grammar.is_named_leaf(sort, found.constructor):
                shown.setdefault((sort, found.constructor.name), set()).add(value)
        return replace(self, shown={key: sorted(it, key=by_order) for key, it in shown.items()})

    def among(self, row: Mapping[str, Value]) -> Self:
        """In the scope of the environments, contexts and lists that other variables have."""
        if not self.range.counted:
            return self
        scope = self.range.scope
        for counted in self.range.counted:
            scope += (counted.variable,) * self._count(counted, row)
        if scope not in self._among:
            self._among[scope] = replace(self, range=Range(self.range.sort, scope))
        return self._among[scope]

    def _count(self, counted: Counted, row: Mapping[str, Value]) -> int:
        sorts = self.grammar.sorts
        whole = substitute(counted.whole, {name: Const(value) for name, value in row.items()})
        if not isinstance(whole, Const):
            return 0
        if not isinstance(items := whole.value, tuple):
            parts = self.parts(items, Range(counted.sort))
            return max(it.scope.count(counted.variable) for it in parts if it.sort == counted.sort)
        if sorts.binding(counted.sort):
            return sorts.bound_by(counted.sort, items).count(counted.variable)
        return len(items)

    def without(self, value: Value, variable: Shape, index: int) -> Value | None:
        """Out from under one binder of its scope, if it does not use that."""
        changes: dict[tuple[int, ...], Value] = {}
        for path, leaf, sort, scope in self.parts(value, Range(self.range.sort)):
            if isinstance(leaf, Bound) and sort == variable:
                if leaf.index == index + scope.count(sort):
                    return None
                if leaf.index > index + scope.count(sort):
                    changes[path] = Bound(leaf.index - 1)
        return self.replaced(value, changes, Range(self.range.sort))

    def size(self, value: Value) -> int:
        return self.grammar.size(value, self.range.sort)

    def parts(self, value: Value, at: Range | None = None) -> list[Part]:
        """The value, and all those inside it that are of a sort with constructors."""
        if len(self._parts) > _REMEMBERED:
            self._parts.clear()
        if (found := self._parts.get((value, at))) is None:
            found = self._parts[value, at] = []
            pending, structured = (
                [Part((), value, *(at or self.range)[:2])],
                self.grammar.productions,
            )
            while pending:
                found.append(part := pending.pop())
                pending += reversed([it for it in self._inside(part) if structured(it.sort)])
        return found

    def _inside(self, part: Part) -> Iterator[Part]:
        binds = self.grammar.sorts.binds
        for i, (value, sort) in enumerate(self.grammar.fields(part.value, part.sort)):
            inner = sort or Shape("any")
            yield Part((*part.path, i), value, inner.bare, part.scope + binds(inner))

    def fits(self, value: Value) -> bool:
        """Whether it is well scoped, and has a hole just if it is a context."""
        holes = 0
        for _, part, sort, scope in self.parts(value):
            holes += isinstance(part, Hole) and sort in self.grammar.declared
            if isinstance(part, Bound) and part.index >= scope.count(sort):
                return False
            if isinstance(part, tuple) and self.grammar.kind(sort) == "additive":
                for entry, inner in self.grammar.fields(part, sort):
                    found = self.grammar.production(entry, inner)
                    assert found and isinstance(entry, Node)
                    keyed = isinstance(entry.args[0], Bound | Free)
                    if self.grammar.keys(found.constructor) and not keyed:
                        return False
        return holes == self.range.is_context

    def draw(self, size: int, random: Random, at: Range | None = None) -> Value | None:
        """A value of this size, if there is one and its sets lose no element. It is no context."""
        sort, scope, _ = at or self.range
        if not self._has(sort, size, frozenset(scope)):
            return None
        try:
            value = self._drawn(sort, size, scope, random)
        except _Unbound:
            return None
        return value if self.grammar.size(value, sort) == size else None

    def _has(self, sort: Shape, size: int, scope: frozenset[Shape]) -> bool:
        return bool(self._ways(sort, size, scope)) if self.grammar.productions(sort) else not size

    def _ways(self, sort: Shape, size: int, scope: frozenset[Shape]) -> list[_Way]:
        if (key := (sort, size, scope)) not in self._known:
            self._known[key], ways, binds = [], list[_Way](), self.grammar.sorts.binds
            for constructor, weight, sized in self.grammar.productions(sort).values():
                left = size - weight if self.grammar.has_size(sort) else 0
                if (
                    constructor.name in self.left_out
                    or self._leaves(sort, constructor, (*scope,)) == []
                ):
                    continue
                splits = [
                    split
                    for split in _splits(left, sized, len(constructor.args))
                    if all(
                        self._has(inner.bare, n, scope.union(binds(inner)))
                        for inner, n in zip(constructor.args, split, strict=True)
                    )
                ]
                ways += [_Way(constructor, 1 + len(sized), splits)] if splits else []
            self._known[key] = ways
        return self._known[key]

    def _drawn(self, sort: Shape, size: int, scope: Scope, random: Random) -> Value:
        if not self.grammar.productions(sort):
            return random.choice(samples(sort))
        if not (ways := self._ways(sort, size, frozenset(scope))):
            raise _Unbound
        odds = [scope.count(sort) if way.constructor == BOUND else way.odds for way in ways]
        ((constructor, _, splits),) = random.choices(ways, odds)
        if leaves := self._leaves(sort, constructor, scope):
            return random.choice(leaves)
        sorts, fields, sizes = self.grammar.sorts, constructor.args, random.choice(splits)
        # The field that says how many binders stand over the others is drawn before them.
        first = 1 if fields and sorts.binding(sort) else sorts.counter(constructor)
        args, items = dict[int, Value](), (0,)
        for at in sorted(range(len(fields)), key=lambda at: at != first):
            entries = sorts.bound_by(sort, items) if first is not None else ()
            inner = scope + entries + sorts.binds(fields[at], len(items))
            args[at] = drawn = self._drawn(fields[at].bare, sizes[at], inner, random)
            items = drawn if at == first and isinstance(drawn, tuple) else items
        made = tuple(args[at] for at in range(len(fields)))
        return self._in_form(() if constructor == NIL else build(constructor.name, made), sort)

    def _leaves(self, sort: Shape, constructor: Shape, scope: Scope) -> list[Value] | None:
        """All that a constructor makes here, if that does not follow from its fields."""
        if constructor == BOUND:
            return [*map(Bound, range(scope.count(sort)))]
        if self.grammar.is_named_leaf(sort, constructor):
            return [*self.shown.get((sort, constructor.name), ())]
        return None

    def _in_form(self, value: Value, sort: Shape) -> Value:
        return collected(self.grammar.sorts, value, sort) if isinstance(value, tuple) else value

    def _rebuilt(self, part: Part, inside: Iterable[Value]) -> Value:
        old, args = part.value, tuple(inside)
        return self._in_form(build(old.functor, args) if isinstance(old, Node) else args, part.sort)

    def replaced(
        self, value: Value, changes: Mapping[tuple[int, ...], Value], at: Range | None = None
    ) -> Value:
        """With other values at some paths. They are not shifted."""
        above = {path[:depth] for path in changes for depth in range(len(path))}

        def changed(part: Part) -> Value:
            if part.path in changes or part.path not in above:
                return changes.get(part.path, part.value)
            return self._rebuilt(part, map(changed, self._inside(part)))

        whole = changed(Part((), value, *(at or self.range)[:2]))
        return self._with_names(whole) if self.range.is_context and not at else whole

    def _with_names(self, context: Value) -> Value:
        """A hole names the binders above it, as `next_name` does."""
        sort = self.range.sort
        holes = {
            part.path: Hole(
                tuple(f"y{i}" if i else "x" for i in range(part.scope.count(sort)))[::-1]
            )
            for part in self.parts(context, Range(sort))
            if isinstance(part.value, Hole)
        }
        return self.replaced(context, holes, Range(sort))

    def smaller(self, value: Value) -> list[Value]:
        """Those of the range that have a smaller value in the place of one part."""
        size = self.size(value)
        every = (
            self.replaced(value, {p.path: it}) for p in self.parts(value) for it in self._less(p)
        )
        return [each for each in dict.fromkeys(every) if self.size(each) < size and self.fits(each)]

    def _less(self, part: Part) -> Iterator[Value]:
        """A leaf, a list without one item, or a part of the same sort."""
        grammar, (_, value, sort, scope) = self.grammar, part
        for constructor, _, _ in grammar.productions(sort).values():
            if (leaves := self._leaves(sort, constructor, scope)) is not None:
                yield from leaves[:1]
            elif constructor != NIL and not any(map(grammar.productions, constructor.args)):
                yield build(constructor.name, tuple(samples(each)[0] for each in constructor.args))
        if isinstance(value, tuple):
            yield from (value[:i] + value[i + 1 :] for i in range(len(value)))
        # Among typed values, a part may do where those around it do not. The library's are untyped.
        nearest: list[tuple[int, ...]] = []
        for inner in self.parts(value, Range(sort)):
            passed = any(inner.path[: len(path)] == path for path in nearest)
            if inner.path and inner.sort == sort and not (passed and sort in grammar.declared):
                nearest.append(inner.path)
                yield from self._lifted(inner)

    def _lifted(self, part: Part) -> Iterator[Value]:
        """A part, out from under its binders. Their variables become free, if there are such."""
        changes: dict[tuple[int, ...], Value] = {}
        for path, leaf, sort, scope in self.parts(part.value, Range(part.sort)):
            inner, gone = scope.count(sort), part.scope.count(sort)
            if isinstance(leaf, Bound) and leaf.index >= inner + gone:
                changes[path] = Bound(leaf.index - gone)
            elif isinstance(leaf, Bound) and leaf.index >= inner:
                if not (free := self.shown.get((sort, FREE.name))):
                    return
                changes[path] = free[0]
        yield self.replaced(part.value, changes, Range(part.sort))

    def listed(
        self, values: Sequence[Value], lists: Callable[[Shape, list[Value]], Set[Value]]
    ) -> list[Value]:
        """Those whose parts the library's rules still list, as `lists` tells of one sort.

        A variant may have left some constructors out.
        """
        checked = [
            sort for sort in self.grammar.within(self.range.sort) if self.grammar.checks(sort)
        ]
        for sort in checked[:1] if self.range.sort in checked else checked:
            parts = {v: [p.value for p in self.parts(v) if p.sort == sort] for v in values}
            good = lists(sort, list(dict.fromkeys(it for some in parts.values() for it in some)))
            values = [value for value in values if good >= {*parts[value]}]
        return list(values)


def _splits(size: int, sized: Sequence[int], fields: int) -> Iterator[tuple[int, ...]]:
    """The ways to share out a size among those fields that have one."""
    if size < 0 or (size and not sized):
        return
    for cuts in combinations_with_replacement(range(size + 1), max(len(sized) - 1, 0)):
        shares = dict(zip(sized, (b - a for a, b in pairwise((0, *cuts, size))), strict=False))
        yield tuple(shares.get(i, 0) for i in range(fields))

"""Large random values that meet some premises.

A term drawn from the grammar is almost never typed. So values are grown: those that meet the
premises get a few more constructors somewhere, and are kept if they still meet them. They grow in
several pools, each without some of the constructors, so that the others meet more often.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from random import Random
from typing import NamedTuple, TypeAlias

from ...loader.datalog.sorts import BOUND
from ...loader.values import Node, Value
from ..program.derived.grammar import Range
from .values import Part, Values

Row: TypeAlias = tuple[Value, ...]
# Given some rows, those that meet the premises, and the number of facts that it took to tell.
Test: TypeAlias = Callable[[list[Row]], tuple[list[Row], int]]

_BEYOND = 4  # a value is up to this much larger than the enumerated ones
_GENERATIONS, _MORE_GENERATIONS = 10, 20  # the latter only while there are too few
_CANDIDATES, _FEWEST = 60, 5  # of a pool in one generation; the latter if they are costly
_A_POOL, _POOLS = 50, 6  # rows wanted of a pool; pools at least
_FACTS = 100_000  # for one generation


class Reach(NamedTuple):
    """The sizes of these columns were enumerated up to this sum."""

    columns: tuple[int, ...]
    size: int


def grown(
    columns: Mapping[str, Values],
    reaches: Sequence[Reach],
    seeds: list[Row],
    test: Test,
    number: int,
    random: Random,
) -> list[Row]:
    """Up to `number` rows that pass the test and go beyond a reach. The seeds pass it."""
    pools, large = _pools(columns, reaches, seeds, number, random), dict[Row, _Pool]()
    room, tried, passed, spent = 2 * _FEWEST, 0, 0, 0
    for generation in range(_GENERATIONS + _MORE_GENERATIONS):
        # Where few rows pass, later generations reach what chance alone does not.
        ripe = generation >= _GENERATIONS or 2 * passed > tried or spent > _FACTS
        if (ripe and len(large) >= number) or spent > _FACTS * max(number, _GENERATIONS):
            break
        candidates = {row: pool for pool in pools for row in pool.candidates(room)}
        kept, facts = test(list(candidates))
        for row in kept:
            (pool := candidates[row]).keep(row)
            large |= {row: pool} if pool.excess(row) > 0 else {}
        tried, passed, spent = tried + len(candidates), passed + len(kept), spent + facts
        room = min(max(room * _FACTS * len(pools) // _POOLS // max(facts, 1), _FEWEST), _CANDIDATES)
    # One of each outline comes before a second of any, or the easiest would crowd out the rest.
    alike: dict[object, list[Row]] = defaultdict(list)
    for row, pool in large.items():
        alike[pool.outline(row, 2)].append(row)
    ranked = [
        (rank, random.random(), row)
        for rows in alike.values()
        for rank, row in enumerate(random.sample(rows, len(rows)))
    ]
    return [row for *_, row in sorted(ranked, key=lambda each: each[:2])[:number]]


def _pools(
    named: Mapping[str, Values],
    reaches: Sequence[Reach],
    seeds: list[Row],
    number: int,
    random: Random,
) -> list[_Pool]:
    columns = list(named.values())
    grammar = columns[0].grammar
    optional = [
        each.constructor.name
        for sort in grammar.within(*(column.range.sort for column in columns))
        for each in grammar.productions(sort).values()
        if sort not in grammar.declared and not grammar.kind(sort) and each.constructor != BOUND
    ]
    used = [
        {
            part.value.functor
            for value, column in zip(row, columns, strict=True)
            for part in column.parts(value)
            if isinstance(part.value, Node)
        }
        for row in seeds
    ]
    pools = []
    for count in range(max(_POOLS, number // _A_POOL)):
        # A pool has all the constructors of one seed, so that something grows in it.
        sure = set[str]().union(*random.sample(used, min(len(used), 1)))
        left_out = {name for name in optional if count and random.random() < 0.4} - sure
        pools.append(
            pool := _Pool(
                [replace(c, left_out=left_out) for c in columns], [*named], reaches, random
            )
        )
        fitting = [row for row, its in zip(seeds, used, strict=True) if not its & left_out]
        pool.tried.update(seeds)
        for row in random.sample(fitting, min(len(fitting), _CANDIDATES)):
            pool.keep(row)
    return pools


@dataclass
class _Pool:
    columns: list[Values]
    names: list[str]
    reaches: Sequence[Reach]
    random: Random
    tried: set[Row] = field(default_factory=set)
    parents: dict[object, list[Row]] = field(default_factory=lambda: defaultdict(list))

    def among(self, row: Sequence[Value], position: int) -> Values:
        """A column, in the scope that the others of a row give it."""
        column = self.columns[position]
        return (
            column.among(dict(zip(self.names, row, strict=False)))
            if column.range.counted
            else column
        )

    def excess(self, row: Row) -> float:
        """How much larger its values are than those that were enumerated."""
        return max(
            (sum(self.columns[i].size(row[i]) for i in columns) - size) / len(columns)
            for columns, size in self.reaches
        )

    def outline(self, row: Row, depth: int) -> object:
        """The constructors of each value's own sort, down to a depth."""
        return tuple(
            part.value.functor if isinstance(part.value, Node) else None
            for value, column in zip(row, self.columns, strict=True)
            for part in column.parts(value)
            if part.sort == column.range.sort and len(part.path) <= depth
        )

    def keep(self, row: Row) -> None:
        self.parents[self.outline(row, 1)].append(row)

    def candidates(self, number: int) -> Iterator[Row]:
        for _ in range(number):
            row = self.drawn() if not self.parents or self.random.random() < 0.1 else self.child()
            if row and row not in self.tried:
                self.tried.add(row)
                fitting = (self.among(row, i).fits(value) for i, value in enumerate(row))
                if self.excess(row) <= _BEYOND and all(fitting):
                    yield row

    def drawn(self) -> Row | None:
        row: list[Value] = []
        for i, column in enumerate(self.columns):
            reach = next(size // len(columns) for columns, size in self.reaches if i in columns)
            if column.range.is_context:
                value = self.parent()[i] if self.parents else None
            else:
                size = self.random.randint(0, reach + _BEYOND)
                size *= column.grammar.has_size(column.range.sort)
                value = self.among(row, i).draw(size, self.random)
            if value is None:
                return None
            row.append(value)
        return tuple(row)

    def parent(self) -> Row:
        """The earlier of two, which is the smaller as a rule, and leaves room to grow."""
        alike = self.random.choice(list(self.parents.values()))
        return alike[min(self.random.randrange(len(alike)), self.random.randrange(len(alike)))]

    def child(self) -> Row | None:
        random, row = self.random, list(self.parent())
        first = random.randrange(len(row))
        parts = list(self.among(row, first).parts(row[first]))
        own = [part for part in parts if part.sort == parts[0].sort]
        part = random.choice(random.choices((parts[:1], own, parts), (5, 4, 1))[0])
        if (new := self.around(part, first)) is None:
            return None
        # Related values, such as a type and a subtype, stay so if they change alike.
        together = random.random() < 0.5
        for i, column in enumerate(self.columns):
            places = ((each.path, each.sort) for each in column.parts(row[i]))
            if i == first or (together and (part.path, part.sort) in places):
                row[i] = column.replaced(row[i], {part.path: new})
        return tuple(row)

    def around(self, old: Part, position: int) -> Value | None:
        """A small value in which the old part, and values that were kept, take some places."""
        column, random, at = self.columns[position], self.random, Range(old.sort, old.scope)
        least = column.grammar.least(old.sort)
        size = random.choice((0, 1, 1, 1, 1, 1, 2)) * column.grammar.has_size(old.sort)
        if (new := column.draw(least + size, random, at)) is None:
            return None
        places = [
            each.path
            for each in column.parts(new, at)
            if each.path and each.sort == old.sort
            if column.grammar.size(each.value, each.sort) == least
        ]
        changes: dict[tuple[int, ...], Value] = {}
        for path in random.sample(places, len(places)):
            if not changes and random.random() < 0.9:
                changes[path] = old.value
            elif old.sort == column.range.sort and random.random() < 0.8:
                changes[path] = self.parent()[position]
        return column.replaced(new, changes, at)

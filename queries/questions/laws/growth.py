"""Large random values for the variables that range over a sort.

A term drawn from the grammar is almost never typed. So values are grown: those that meet the
premises get a few more constructors somewhere, and are kept if they still meet them. They grow in
several beds, each without some of the constructors, so that the others meet more often.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from ....kb.program.derived.inference import Range
from ....kb.program.derived.signature import LINEAR, MULTI, TERM, VARIABLE, constructors, within
from ....loader import Bound, Free, Hole, Node, Value
from ....loader.datalog.syntax import Shape
from .goals import Instance, Piece, Trial
from .grammar import Grammar, X, rebuilt

_BEYOND = 4  # a value is up to this much larger than the enumerated ones
_GENERATIONS, _MORE_GENERATIONS = 10, 20  # the latter only while there are too few
_LITTER, _A_BED, _BEDS = 60, 50, 6  # tried in one generation; wanted of a bed; beds at least
_SEEDS = 2000
_LISTED = {
    LINEAR: "linear_size(V, _N), linear_type(_N, V)",
    MULTI: "multi_size(V, _N), multi_type(_N, V)",
}


class _Part(NamedTuple):
    path: tuple[int, ...]
    value: Value
    sort: Shape
    binders: int


def grown(
    trial: Trial, names: tuple[str, ...], size: int, number: int, random: Random
) -> list[Instance]:
    """Up to `number` rows of these variables that meet the premises and go beyond `size`."""
    bounds = {"instances": min(size, 2 if len(names) == 1 else 1), "size": size, "fuel": 100}
    small = Piece(trial.meeting((), names), [{}], bounds).solve(trial.kb)[0].rows
    beds = _beds(trial, names, random.sample(small, min(len(small), _SEEDS)), number, random)
    test, large = trial.meeting(names, ()), dict[Instance, _Bed]()
    for generation in range(_GENERATIONS + _MORE_GENERATIONS):
        if generation >= _GENERATIONS and len(large) >= number:
            break
        young = {row: bed for bed in beds for row in bed.litter(size + _BEYOND)}
        for i, name in enumerate(names):
            fitting = set(in_range(trial, name, {row[i]: None for row in young}))
            young = {row: bed for row, bed in young.items() if row[i] in fitting}
        rows = [dict(zip(names, row, strict=True)) for row in young]
        found = Piece(test, rows, bounds).solve(trial.kb)
        for (row, bed), answers in zip(young.items(), found, strict=True):
            if answers:
                bed.keep(row)
                large |= {row: bed} if bed.size(row) > size else {}
    # Each outline has its turn, or the easiest to grow would crowd out the rest.
    alike: dict[object, list[Instance]] = defaultdict(list)
    for row, bed in large.items():
        alike[bed.outline(row, 2)].append(row)
    turns = [
        (turn, random.random(), row)
        for rows in alike.values()
        for turn, row in enumerate(random.sample(rows, len(rows)))
    ]
    return [row for *_, row in sorted(turns, key=lambda each: each[:2])[:number]]


def in_range(trial: Trial, name: str, values: Iterable[Value]) -> list[Value]:
    """Those that a variable could take at some size: closed, and of a type that the rules list."""
    ranging, grammar = trial.ranges[name], Grammar(trial.kb.program)

    def fits(value: Value) -> bool:
        parts = list(_parts(grammar, value, *ranging))
        holes = sum(isinstance(part.value, Hole) for part in parts)
        return holes == ranging.is_context and not any(
            (isinstance(part.value, Free) and part.sort == TERM)
            or (isinstance(part.value, Bound) and part.value.index >= part.binders)
            for part in parts
        )

    kept = list(filter(fits, values))
    if goal := _LISTED.get(ranging.sort):
        listed = trial.kb.solve(goal, [{"V": value} for value in kept])
        return [value for value, answers in zip(kept, listed, strict=True) if answers]
    return kept


def _beds(
    trial: Trial, names: Sequence[str], seeds: list[Instance], number: int, random: Random
) -> list[_Bed]:
    program, ranges = trial.kb.program, [trial.ranges[name] for name in names]
    sorts = within(program, *(each.sort for each in ranges))
    whole = Grammar(program, {X.functor} if TERM in sorts else set())
    optional = [
        constructor.name
        for sort in sorts
        for constructor in constructors(program, sort)
        if sort != TERM and not sort.args and constructor != VARIABLE
    ]
    used = [
        {
            part.value.functor
            for value, ranging in zip(row, ranges, strict=True)
            for part in _parts(whole, value, *ranging)
            if isinstance(part.value, Node)
        }
        for row in seeds
    ]
    beds = []
    for count in range(max(_BEDS, number // _A_BED)):
        # A bed has all the constructors of a few seeds, so that something grows in it.
        sure = set[str]().union(*random.sample(used, min(len(used), 1)))
        left_out = {name for name in optional if count and random.random() < 0.4} - sure
        beds.append(bed := _Bed(Grammar(program, whole.left_out | left_out), ranges, random))
        for row in [r for r, its in zip(seeds, used, strict=True) if not its & left_out][:_LITTER]:
            bed.keep(row)
    return beds


@dataclass
class _Bed:
    grammar: Grammar
    ranges: list[Range]
    random: Random
    tried: set[Instance] = field(default_factory=set)
    parents: dict[object, list[Instance]] = field(default_factory=lambda: defaultdict(list))

    def size(self, row: Instance) -> int:
        return max(map(self.grammar.size, row, (each.sort for each in self.ranges)))

    def outline(self, row: Instance, depth: int) -> object:
        """The constructors of each value's own sort, down to a depth."""
        return tuple(
            part.value.functor if isinstance(part.value, Node) else None
            for value, ranging in zip(row, self.ranges, strict=True)
            for part in _parts(self.grammar, value, *ranging)
            if part.sort == ranging.sort and len(part.path) <= depth
        )

    def keep(self, row: Instance) -> None:
        self.tried.add(row)
        self.parents[self.outline(row, 1)].append(row)

    def litter(self, largest: int) -> Iterator[Instance]:
        for _ in range(_LITTER):
            fresh = not self.parents or self.random.random() < 0.1
            row = self.drawn(largest) if fresh else self.child()
            if row and row not in self.tried:
                self.tried.add(row)
                yield from [row] if self.size(row) <= largest else ()

    def drawn(self, largest: int) -> Instance | None:
        row: list[Value] = []
        for each in self.ranges:
            size = self.random.randint(0, largest)
            value = self.grammar.draw(each.sort, size, self.random, each.binders)
            if value is not None and each.is_context:
                value = self.grammar.with_hole(value, self.random)
            if value is None:
                return None
            row.append(value)
        return tuple(row)

    def parent(self) -> Instance:
        """The earlier of two, which is the smaller as a rule, and leaves room to grow."""
        kin = self.random.choice(list(self.parents.values()))
        return kin[min(self.random.randrange(len(kin)), self.random.randrange(len(kin)))]

    def child(self) -> Instance | None:
        random, row = self.random, list(self.parent())
        first = random.randrange(len(row))
        parts = list(_parts(self.grammar, row[first], *self.ranges[first]))
        own = [part for part in parts if part.sort == self.ranges[first].sort]
        part = random.choice(random.choices((parts[:1], own, parts), (5, 4, 1))[0])
        if (new := self.around(part, first)) is None:
            return None
        # Related values, such as a type and a subtype, stay so if they change alike.
        together = random.random() < 0.5
        for i, ranging in enumerate(self.ranges):
            places = ((p.path, p.sort) for p in _parts(self.grammar, row[i], *ranging))
            if i == first or (together and (part.path, part.sort) in places):
                row[i] = _replaced(self.grammar, row[i], ranging.sort, part.path, new)
                row[i] = self.grammar.scoped(row[i]) if ranging.is_context else row[i]
        return tuple(row)

    def around(self, old: _Part, column: int) -> Value | None:
        """A small value in which the old part, and values that were kept, take some places."""
        grammar, random = self.grammar, self.random
        new = grammar.draw(old.sort, random.choice((0, 1, 1, 1, 1, 1, 2)), random, old.binders)
        if new is None:
            return None
        places = [p for p in _parts(grammar, new, old.sort, old.binders) if p.sort == old.sort][1:]
        places = [p for p in places if not grammar.size(p.value, p.sort)]
        for turn, place in enumerate(random.sample(places, len(places))):
            if not turn and random.random() < 0.9:
                new = _replaced(grammar, new, old.sort, place.path, old.value)
            elif old.sort == self.ranges[column].sort and random.random() < 0.8:
                new = _replaced(grammar, new, old.sort, place.path, self.parent()[column])
        return new


def _parts(
    grammar: Grammar, value: Value, sort: Shape, binders: int, path: tuple[int, ...] = ()
) -> Iterator[_Part]:
    """The value, and all those inside it that are of a sort with constructors."""
    yield _Part(path, value, sort.bare, binders)
    fields = () if isinstance(value, Hole) else grammar.fields(value, sort)
    for i, (inside, inner) in enumerate(fields):
        if grammar.productions(inner):
            below = grammar.under(binders, sort, inner)
            yield from _parts(grammar, inside, inner, below, (*path, i))


def _replaced(
    grammar: Grammar, value: Value, sort: Shape, path: Sequence[int], new: Value
) -> Value:
    fields = grammar.fields(value, sort)
    if not path or path[0] >= len(fields):  # a multi type is sorted, so its places may have moved
        return value if path else new
    inside = [each for each, _ in fields]
    inside[path[0]] = _replaced(grammar, *fields[path[0]], path[1:], new)
    return rebuilt(value, inside, sort)

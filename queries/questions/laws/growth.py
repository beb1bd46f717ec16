"""Large random values for the variables that range over a sort.

A term drawn from the grammar is almost never typed. So values are grown: those that meet the
premises get a few more constructors somewhere, and are kept if they still meet them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from ....kb.program.derived.inference import Range
from ....kb.program.derived.signature import LINEAR, MULTI, TERM, constructors
from ....loader import Bound, Free, Hole, Node, Value
from ....loader.datalog.syntax import Shape
from .goals import Instance, Piece, Trial
from .grammar import Grammar, X, rebuilt

_BEYOND = 4  # a value is up to this much larger than the enumerated ones
_GENERATIONS = 8, 40  # at least and at most
_LITTER = 200, 2000  # the values that are tried in one generation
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
    trial: Trial, names: Sequence[str], size: int, number: int, random: Random
) -> list[Instance]:
    """Up to `number` rows of these variables that meet the premises and go beyond `size`."""
    ranges = [trial.ranges[name] for name in names]
    grower = _Grower(_closed_grammar(trial, ranges), ranges, random)
    bounds = {"instances": 2 if len(names) == 1 else 1, "size": size, "fuel": 100, "unfold": 16}
    (small,) = Piece(trial.meeting((), tuple(names)), [{}], bounds).solve(trial.kb)
    for row in random.sample(small.rows, min(len(small), _LITTER[1])):
        grower.keep(row)
    test, tried = trial.meeting(tuple(names), ()), set[Instance](small.rows)
    large: dict[object, list[Instance]] = defaultdict(list)
    litter = min(max(number, _LITTER[0]), _LITTER[1])
    for generation in range(_GENERATIONS[1] + number // litter):
        if generation >= _GENERATIONS[0] and sum(map(len, large.values())) >= 2 * number:
            break
        rows = [row for _ in range(litter) if (row := grower.child(size)) and row not in tried]
        sizes = {row: max(map(trial.size_of, names, row)) for row in rows}
        rows = [row for row in sizes if sizes[row] <= size + _BEYOND]
        tried.update(sizes)
        for i, name in enumerate(names):
            fitting = set(in_range(trial, name, {row[i]: None for row in rows}))
            rows = [row for row in rows if row[i] in fitting]
        given = [dict(zip(names, row, strict=True)) for row in rows]
        for row, answers in zip(rows, Piece(test, given, bounds).solve(trial.kb), strict=True):
            if answers:
                if sizes[row] < size + _BEYOND:
                    grower.keep(row)
                if sizes[row] > size:
                    large[_outline(row, 2)].append(row)
    # Each outline has its turn, or the easiest to grow would crowd out the rest.
    turns = [
        (turn, random.random(), row)
        for rows in large.values()
        for turn, row in enumerate(rows[::-1])
    ]
    return [row for *_, row in sorted(turns, key=lambda each: each[:2])[:number]]


def in_range(trial: Trial, name: str, values: Iterable[Value]) -> list[Value]:
    """Those that a variable could take at some size: closed, and of a type that the rules list."""
    ranging, grammar = trial.ranges[name], Grammar(trial.kb.program)

    def fits(value: Value) -> bool:
        parts = list(_parts(grammar, value, ranging.sort, ranging.binders))
        return sum(
            isinstance(part.value, Hole) for part in parts
        ) == ranging.is_context and not any(
            (isinstance(part.value, Free) and part.sort == TERM)
            or (isinstance(part.value, Bound) and part.value.index >= part.binders)
            for part in parts
        )

    kept = list(filter(fits, values))
    if goal := _LISTED.get(ranging.sort):
        listed = trial.kb.solve(goal, [{"V": value} for value in kept])
        return [value for value, answers in zip(kept, listed, strict=True) if answers]
    return kept


def _closed_grammar(trial: Trial, ranges: list[Range]) -> Grammar:
    paper = any(each.sort == TERM for each in ranges)
    return Grammar(trial.kb.program, {X.functor} if paper else set())


@dataclass
class _Grower:
    grammar: Grammar
    ranges: list[Range]
    random: Random
    parents: dict[object, list[Instance]] = field(default_factory=lambda: defaultdict(list))
    parts: dict[Shape, list[Value]] = field(default_factory=lambda: defaultdict(list))

    def keep(self, row: Instance) -> None:
        self.parents[_outline(row, 1)].append(row)
        for value, (sort, binders) in zip(row, self.ranges, strict=True):
            for part in _parts(self.grammar, value, sort, binders):
                if not part.binders:
                    self.parts[part.sort].append(part.value)

    def child(self, size: int) -> Instance | None:
        """A row that was kept, with a part of one value changed; now and then, a new one."""
        random = self.random
        if not self.parents or random.random() < 0.1:
            fresh = [self.drawn(each, random.randint(0, size + _BEYOND)) for each in self.ranges]
            return None if None in fresh else tuple(each for each in fresh if each is not None)
        kin = random.choice(list(self.parents.values()))
        row = list(kin[max(random.randrange(len(kin)), random.randrange(len(kin)))])
        first = random.randrange(len(row))
        sort, binders = self.ranges[first]
        parts = list(_parts(self.grammar, row[first], sort, binders))
        part = parts[0] if random.random() < 0.3 else random.choice(parts)
        if (new := self.around(part)) is None:
            return None
        # Related values, such as a type and a subtype, stay so if they change alike.
        together = random.random() < 0.5
        for i, ranging in enumerate(self.ranges):
            inside = _parts(self.grammar, row[i], ranging.sort, ranging.binders)
            if i == first or (together and any(p[::2] == part[::2] for p in inside)):
                row[i] = _replaced(self.grammar, row[i], ranging.sort, part.path, new)
                row[i] = self.grammar.scoped(row[i]) if ranging.is_context else row[i]
        return tuple(row)

    def drawn(self, ranging: Range, size: int) -> Value | None:
        value = self.grammar.draw(ranging.sort, size, self.random, ranging.binders)
        return self.grammar.with_hole(value, self.random) if value and ranging.is_context else value

    def around(self, old: _Part) -> Value | None:
        """A small value in which the old part, and parts of other rows, take some places."""
        grammar, random = self.grammar, self.random
        new = grammar.draw(old.sort, random.choice((0, 1, 1, 1, 2, 2, 3)), random, old.binders)
        if new is None:
            return None
        leaves = [
            part
            for part in _parts(grammar, new, old.sort, old.binders)
            if not any(
                constructors(grammar.program, s) for _, s in grammar.fields(part.value, part.sort)
            )
        ]
        places = [part for part in leaves if part.sort == old.sort and part.path]
        place = random.choice(places) if places and random.random() < 0.8 else None
        for part in leaves:
            if part is place:
                new = _replaced(grammar, new, old.sort, part.path, old.value)
            elif self.parts[part.sort] and random.random() < 0.4:
                other = random.choice(self.parts[part.sort])
                new = _replaced(grammar, new, old.sort, part.path, other)
        return new


def _parts(
    grammar: Grammar, value: Value, sort: Shape, binders: int, path: tuple[int, ...] = ()
) -> Iterator[_Part]:
    """The value, and all those inside it that are of a sort with constructors."""
    yield _Part(path, value, sort.bare, binders)
    for i, (inside, inner) in enumerate(
        () if isinstance(value, Hole) else grammar.fields(value, sort)
    ):
        if constructors(grammar.program, inner):
            yield from _parts(
                grammar, inside, inner, grammar.under(binders, sort, inner), (*path, i)
            )


def _replaced(
    grammar: Grammar, value: Value, sort: Shape, path: Sequence[int], new: Value
) -> Value:
    fields = grammar.fields(value, sort)
    if not path or path[0] >= len(fields):  # a multi type is sorted, so its places may have moved
        return value if path else new
    inside = [each for each, _ in fields]
    inside[path[0]] = _replaced(grammar, *fields[path[0]], path[1:], new)
    return rebuilt(value, inside, sort)


def _outline(value: Value, depth: int) -> object:
    """The constructors down to a depth."""
    if isinstance(value, tuple):
        return tuple(_outline(each, depth) for each in value[:3])
    if isinstance(value, Node):
        return value.functor, _outline(value.args, depth - 1) if depth else ()
    return None

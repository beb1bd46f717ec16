"""--random: larger values for a law's variables, and smaller ones to shrink a counterexample to.

A family such as `small_term` accepts a given value of any size, so it is a premise like any other.
Nothing here has to know what a law means.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from random import Random

from ....kb.generation.search import Reach, grown
from ....kb.generation.values import Values
from ....kb.program.derived.grammar import Range
from ....loader import Value
from ....loader.datalog.syntax import Counted, Shape, Var
from .goals import Instance, Piece, Row, Trial

_FEW_SEEDS, _MOST_SEEDS = 10, 2000


class Sampler:
    """Up to `number` rows beyond `size`. They do not depend on which other laws are tried."""

    def __init__(
        self, trial: Trial, size: int, bounds: Mapping[str, int], number: int, seed: int
    ) -> None:
        self.trial, self.size, self.bounds = trial, size, bounds
        self.number, self.options = number, ["--random", str(number), "--seed", str(seed)]
        self.random = Random(f"{seed} {trial.law.name}")
        self.names = tuple(dict.fromkeys(name for names, _ in trial.growing for name in names))

    @cached_property
    def seeds(self) -> list[Instance]:
        """Some of the smallest rows that meet the premises."""
        code, rows = self.trial.meeting((), self.names), ()
        for size in range(min(self.size, 2 if len(self.names) == 1 else 1), self.size + 1):
            bounds = {**self.bounds, "instances": size}
            if len(rows := Piece(code, [{}], bounds).solve(self.trial.kb)[0].rows) >= _FEW_SEEDS:
                break
        return self.random.sample(rows, min(len(rows), _MOST_SEEDS))

    @cached_property
    def columns(self) -> list[Values]:
        trial = self.trial
        ranges = (trial.ranges.get(name) or Range(trial.sorts[name]) for name in self.names)
        return [
            Values(trial.grammar, each).like(row[i] for row in self.seeds)
            for i, each in enumerate(ranges)
        ]

    def rows(self) -> list[Row]:
        if not self.names:
            return []
        code = self.trial.meeting(self.names, ())

        def test(rows: list[Instance]) -> tuple[list[Instance], int]:
            for i in range(len(self.names)):
                listed = set(self._listed(i, [row[i] for row in rows]))
                rows = [row for row in rows if row[i] in listed]
            found = Piece(code, [*map(self._named, rows)], self.bounds).solve(self.trial.kb)
            kept = [row for row, answers in zip(rows, found, strict=True) if answers]
            return kept, max((answers.work for answers in found), default=0)

        reaches = [
            Reach(tuple(map(self.names.index, names)), max(self.size + offset, 0))
            for names, offset in self.trial.growing
        ]
        columns = dict(zip(self.names, self.columns, strict=True))
        rows = grown(columns, reaches, self.seeds, test, self.number, self.random)
        return list(map(self._named, rows))

    def smaller(self, row: Row) -> Iterator[Row]:
        """The row with one value made smaller, or with two: a pair often has to shrink together."""
        for each in (*self._smaller(row), *self._with_fewer_entries(row)):
            named = zip(self.names, self.columns, strict=True)
            if all(it.among(each).fits(each[name]) for name, it in named if it.range.counted):
                yield each

    def _with_fewer_entries(self, row: Row) -> Iterator[Row]:
        """Without an entry of an environment, where nothing uses its variable."""
        sorts, columns = self.trial.grammar.sorts, dict(zip(self.names, self.columns, strict=True))
        for name, column in columns.items():
            sort, entries = (
                column.range.sort,
                value if isinstance(value := row[name], tuple) else (),
            )
            for at, variable in enumerate(sorts.bound_by(sort, entries)):
                inner = sorts.bound_by(sort, entries[:at]).count(variable)
                later = column.without(entries[:at], variable, 0)
                fewer: dict[str, Value | None] = {}
                fewer[name] = later + entries[at + 1 :] if isinstance(later, tuple) else None
                for other, values in columns.items():
                    if Counted(variable, Var(name), sort) in values.range.counted:
                        index = inner + values.range.scope.count(variable)
                        fewer[other] = values.without(row[other], variable, index)
                if None not in fewer.values():
                    yield {**row, **{n: value for n, value in fewer.items() if value is not None}}

    def _smaller(self, row: Row) -> Iterator[Row]:
        choices = {
            name: self._listed(i, self.columns[i].among(row).smaller(row[name]))
            for i, name in enumerate(self.names)
        }
        for name, values in choices.items():
            yield from ({**row, name: value} for value in values)
        if len(row) > 1:
            first, second, *_ = row
            for one, other in product(choices[first], choices[second]):
                yield {**row, first: one, second: other}

    def _named(self, row: Instance) -> Row:
        return dict(zip(self.names, row, strict=True))

    def _listed(self, column: int, values: Sequence[Value]) -> list[Value]:
        def lists(sort: Shape, parts: list[Value]) -> set[Value]:
            goal = self.trial.grammar.checks(sort)
            found = self.trial.kb.solve(goal, [{"Value": part} for part in parts])
            return {part for part, answers in zip(parts, found, strict=True) if answers}

        return self.columns[column].listed(values, lists)

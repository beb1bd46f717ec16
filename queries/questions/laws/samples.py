"""Test data for --random: large values for a law's generators, and smaller ones to shrink to.

A value is drawn from the declared grammar, and the rules make an instance of it: see `drawn` in
rules/laws/instances.dl. So nothing here has to know what a law means.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from random import Random

from ....kb import KnowledgeBase
from ....kb.program.derived.signature import COLOUR, LINEAR, TERM, constructors
from ....loader import Struct, Value
from ....loader.datalog.syntax import Call, Const, Var
from ....loader.values import flatten
from . import statement
from .goals import Row, Trial
from .grammar import Grammar
from .growth import grown, in_range

_BEYOND = 4  # a sample is up to this much larger than the enumerated instances
_ANY_FAMILY = Struct("checkers")
Draws = list["Value | None"]


def sampled(trial: Trial, size: int, number: int, seed: int) -> list[Row]:
    """The distinct rows among so many draws. They do not depend on which other laws are tried."""
    random = Random(f"{seed} {trial.law.name}")
    columns: dict[str, Draws] = {}
    for generator in statement.generators(trial.law):
        drawn = _drawn(trial.kb, generator, size, number, random)
        for arg, values in zip(generator.args[-len(drawn) :], drawn, strict=True):
            if isinstance(arg, Var) and arg.name in trial.variables:
                columns[arg.name] = values
    if ranging := tuple(name for name in trial.variables if name in trial.ranges):
        found = grown(trial, ranging, size, number, random)
        for i, name in enumerate(ranging):
            columns[name] = [row[i] for row in found] + [None] * (number - len(found))
    rows = dict.fromkeys(row for row in zip(*columns.values(), strict=True) if None not in row)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _drawn(
    kb: KnowledgeBase, generator: Call, size: int, number: int, random: Random
) -> list[Draws]:
    """Values for a generator's last columns, beyond those that it enumerates at this size."""
    constants = [arg.value for arg in generator.args if isinstance(arg, Const)]
    offset = next((each for each in constants if isinstance(each, int)), -3)
    sizes = [max(0, size + offset) + random.randint(1, _BEYOND) for _ in range(number)]
    sort = kb.program.predicates[generator.predicate].sorts[-1] or TERM
    grammar = Grammar(kb.program, frozenset() if sort == TERM else _unused_in_types(kb))

    def draws(sizes: Sequence[int]) -> Draws:
        return [grammar.draw(sort, each, random) for each in sizes]

    def made(goal: str, seeds: Draws) -> Draws:
        """For each seed S, one of the goal's values of V."""
        rows = [{"F": family, "S": seed} for seed in seeds if seed is not None]
        found = iter(kb.solve(goal, rows, defaults={"fuel": 100}))
        choices = [() if seed is None else next(found).rows for seed in seeds]
        return [random.choice(rows)[0] if rows else None for rows in choices]

    family = next((each for each in constants if not isinstance(each, int)), _ANY_FAMILY)
    match generator.predicate:
        case "small_term":
            return [made("drawn(F, S, V)", draws(sizes))]
        case "small_pair":  # a few edits apart, since unrelated terms meet few premises
            seeds = made("drawn(F, S, V)", draws([max(1, each - 3) for each in sizes]))
            edit = "edited(F, S, V), belongs(F, V)"
            return [made(edit, made(edit, seeds)), made(edit, made(edit, seeds))]
        case "small_context":
            terms = draws([min(each, 4) for each in sizes])
            return [[term and grammar.with_hole(term, random) for term in terms]]
        case "small_type":
            return [made("linear_size(S, _N), linear_type(_N, S), V = S", draws(sizes))]
    seeds = draws([random.randint(1, each) for each in sizes])  # few terms have a given large one
    return [made("multi_size(S, _N), multi_type(_N, S), V = S", seeds)]


def _unused_in_types(kb: KnowledgeBase) -> set[str]:
    """The constructors that changed rules no longer list. To draw them would be a waste."""
    (small,) = kb.solve("between(1, 4, _N), linear_type(_N, L)", [{}])
    used = {row[0] for row in flatten([small.rows])[0] if isinstance(row, tuple)}
    return {c.name for sort in (LINEAR, COLOUR) for c in constructors(kb.program, sort)} - used


def smaller_rows(trial: Trial, row: Row) -> Iterator[Row]:
    """The row with one value made smaller, or with two: a pair often has to shrink together."""
    grammar, choices = Grammar(trial.kb.program), dict[str, list[Value]]()
    for name, value in row.items():
        smaller = dict.fromkeys(grammar.smaller(value, trial.sorts[name]))
        choices[name] = in_range(trial, name, smaller) if name in trial.ranges else list(smaller)
    for name, values in choices.items():
        yield from ({**row, name: value} for value in values)
    if len(row) > 1:
        first, second, *_ = row
        for one, other in product(choices[first], choices[second]):
            yield {**row, first: one, second: other}

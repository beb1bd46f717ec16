"""Which constants and constructors a user's program has, and where."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import TypeAlias

from ...loader.datalog.syntax import Apply, Clause, Const, Operation, Pattern
from ...loader.values import Struct, Value
from ..program.patterns import all_patterns
from ..program.program import Program

Functor: TypeAlias = tuple[str, int]


@dataclass
class Usage:
    """Facts may be millions, so each of these is worked out only once something is suspect."""

    program: Program
    _columns: dict[tuple[str, int], set[Value]] = field(default_factory=dict)

    @cached_property
    def clauses(self) -> list[Clause]:
        program = self.program
        return [clause for clause in program.clauses if not program.shipped(clause.origin)]

    @cached_property
    def declared(self) -> set[Functor]:
        return {(shape.name, len(shape.args)) for shape in chain(*self.program.sorts.values())}

    @cached_property
    def stored(self) -> set[Functor]:
        values = chain.from_iterable(chain.from_iterable(self.program.facts.values()))
        return functors(map(Const, {value for value in values if not isinstance(value, int | str)}))

    @cached_property
    def written(self) -> list[tuple[Clause, set[Functor]]]:
        return [(each, functors(all_patterns((each.head, *each.body)))) for each in self.clauses]

    def column(self, predicate: str, number: int) -> set[Value]:
        if (predicate, number) not in self._columns:
            rows = self.program.facts.get(predicate, ())
            self._columns[predicate, number] = {row[number] for row in rows}
        return self._columns[predicate, number]


def parts(patterns: Iterable[Pattern]) -> Iterator[Pattern]:
    """The patterns and all that is inside them, but for the insides of terms and types."""
    pending = list(patterns)[::-1]
    while pending:
        yield (pattern := pending.pop())
        match pattern:
            case Apply(_, args):
                pending += args
            case Operation(_, left, right):
                pending += left, right
            case Const(Struct(_, inside) | tuple(inside), place):
                pending += (Const(value, place) for value in inside)


def functor_of(pattern: Pattern) -> Functor | None:
    match pattern:
        case Apply(name, args) | Const(Struct(name, args)):
            return name, len(args)
    return None


def functors(patterns: Iterable[Pattern]) -> set[Functor]:
    return {functor for part in parts(patterns) if (functor := functor_of(part))}

"""The sorts as values are listed and drawn from them: sizes, scopes and samples.

A sort is listed by its constructors, unless the library lists it with rules of its own. An
`.enumerator` beside those rules says so: see rules/calculus/enumeration.dl.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ....loader.datalog.sorts import BOUND, FREE, NIL, under
from ....loader.datalog.syntax import Call, Comparison, Counted, Enumerator, Pattern, Shape, Var
from ....loader.values import CONS, Node, Struct, Value
from ..program import Program
from .signature import HOLE

# The variables by which an `.enumerator` says what its columns are.
SIZE, BINDERS, VALUE, WEIGHT = map(Var, ("Size", "Binders", "Value", "Weight"))
ABOVE, BESIDE, OFFSET = map(Var, ("Above", "Beside", "Offset"))

Scope: TypeAlias = tuple[Shape, ...]  # the sort of each binder above a place


class Range(NamedTuple):
    """The values of a sort whose only loose variables are those of a scope, and those `counted`."""

    sort: Shape
    scope: Scope = ()
    counted: tuple[Counted, ...] = ()

    @property
    def is_context(self) -> bool:
        return self.sort.label == "context"


class Declared(NamedTuple):
    """An `.enumerator`. A new constructor gets a clause for `head`, named after `stem`."""

    stem: str
    sort: Shape
    head: Call
    others: tuple[Call, ...]
    defaults: dict[Pattern, Pattern]

    def having(self, *roles: Var) -> Call | None:
        return next((call for call in self.others if set(roles) <= set(call.args)), None)

    @property
    def measure(self) -> Call | None:
        return self.having(VALUE, SIZE)

    @property
    def call(self) -> Call:
        """What lists a field of the sort."""
        return self.head if self.measure else self.having(VALUE) or self.head

    @property
    def weight(self) -> int | None:
        found = getattr(self.defaults.get(WEIGHT), "value", None)
        return found if isinstance(found, int) else None


class Production(NamedTuple):
    """A constructor, what it adds to a size, and the positions of its fields that have one."""

    constructor: Shape
    weight: int
    sized: tuple[int, ...]


class Grammar:
    """`declared` has the sorts that the library lists, and `contexts` its lists of contexts."""

    def __init__(self, program: Program) -> None:
        self.program, self.sorts = program, program.sorts
        every = [self._read(each) for each in program.enumerators if each.stem]
        self.contexts = [each for each in every if ABOVE in each.head.args]
        self.declared = {each.sort: each for each in every if ABOVE not in each.head.args}
        self._productions: dict[Shape | str, dict[tuple[str, int], Production]] = {}

    def _read(self, statement: Enumerator) -> Declared:
        head, *others = (each for each in statement.body if isinstance(each, Call))
        defaults = {e.left: e.right for e in statement.body if isinstance(e, Comparison)}
        return Declared(
            statement.stem or "", self.column(head, VALUE), head, tuple(others), defaults
        )

    def column(self, call: Call, role: Pattern) -> Shape:
        sort = self.program.predicates[call.predicate].sorts[call.args.index(role)]
        assert sort
        return sort

    @cached_property
    def settings(self) -> dict[Pattern, tuple[Shape, Pattern]]:
        """The other inputs of the library's enumerators, each with its sort and its default."""
        return {
            role: (self.column(each.head, role), default)
            for each in self.declared.values()
            for role, default in each.defaults.items()
            if role != WEIGHT
        }

    def productions(self, sort: Shape) -> dict[tuple[str, int], Production]:
        """By name and arity. A hole makes a context, and is none of them."""
        sort = sort.bare
        if (found := self._productions.get(key := sort if sort.args else sort.name)) is None:
            found = self._productions[key] = {
                (each.name, len(each.args)): Production(each, self._weight(sort, each), sized)
                for each in self.sorts.constructors(sort)
                if each != HOLE or sort not in self.declared
                for sized in [tuple(i for i, field in enumerate(each.args) if self.has_size(field))]
            }
        return found

    def _weight(self, sort: Shape, constructor: Shape) -> int:
        if sort in self.declared and (weight := self.declared[sort].weight) is not None:
            return weight
        if constructor.variable:  # an ordered environment has counted its entry already
            return 0
        structured = any(map(self.sorts.constructors, constructor.args))
        return int(structured and self.kind(sort) != "additive")  # whose entries count themselves

    def added(self, sort: Shape) -> list[Production]:
        """Those that the library's rules were not written for."""
        shipped, every = self.program.library_files, self.productions(sort).values()
        return [it for it in every if (place := it.constructor.place) and place.file not in shipped]

    def has_size(self, sort: Shape) -> bool:
        if declared := self.declared.get(sort.bare):
            return SIZE in declared.head.args
        return bool(self.sorts.constructors(sort))

    def kind(self, sort: Shape) -> str | None:
        """Which collection it is, if any."""
        collection = self.sorts.collection(sort)
        return collection and collection.name

    def is_finite(self, sort: Shape) -> bool:
        """Whether all the values of a sort have size 0, and are listed."""
        return bool(every := self.sorts.constructors(sort)) and not any(c.args for c in every)

    def least(self, sort: Shape) -> int:
        """The size of a leaf."""
        declared = self.declared.get(sort.bare)
        return (declared and declared.weight) or 0

    def is_named_leaf(self, sort: Shape, constructor: Shape) -> bool:
        """Whether only the library's enumerator knows what may stand in its fields."""
        place = constructor.place
        shipped = sort in self.declared and place and place.file in self.program.library_files
        return (
            bool(shipped)
            and constructor != BOUND
            and not all(map(self.productions, constructor.args))
        )

    def checks(self, sort: Shape) -> tuple[Call, ...]:
        """A goal that tells whether the library's rules list a given Value, if they have one."""
        declared = self.declared.get(sort)
        if not (declared and declared.measure) or self.sorts.variables_in(sort):
            return ()
        modes = self.program.predicates[declared.head.predicate].modes
        return (declared.measure, declared.head) if any(map(all, modes)) else ()

    def within(self, *sorts: Shape) -> list[Shape]:
        """As `Sorts.within`, but not by way of a hole."""
        found = list(dict.fromkeys(sort.bare for sort in sorts if self.productions(sort)))
        for sort in found:
            fields = (f.bare for p in self.productions(sort).values() for f in p.constructor.args)
            found += dict.fromkeys(f for f in fields if f not in found and self.productions(f))
        return found

    def keys(self, entry: Shape) -> list[Shape]:
        """Where the key of an additive entry is of a sort with variables, it is one of them."""
        return [each for each in (BOUND, FREE) if each in self.sorts.constructors(entry.args[0])]

    def production(self, value: Value, sort: Shape | None) -> Production | None:
        """With no sort, a constructor is of the first sort that has it."""
        if isinstance(value, tuple):
            key = (CONS, 2) if value else (NIL.name, 0)
            return sort and self.productions(sort).get(key)
        if not isinstance(value, Node):
            return None
        key = value.functor, len(value.args)
        if sort and (found := self.productions(sort).get(key)):
            return found
        owners = (self.productions(Shape(name)) for name in self.sorts)
        return next((each[key] for each in owners if key in each), None)

    def fields(self, value: Value, sort: Shape | None) -> Iterator[tuple[Value, Shape | None]]:
        """The values directly inside one, each with its field's sort if that is known."""
        found = self.production(value, sort)
        if isinstance(value, tuple) and sort and found and self.kind(sort) == "telescope":
            for at, item in enumerate(value, 1):
                yield item, under(self.sorts.bound_by(sort, value[at:]), found.constructor.args[0])
        elif isinstance(value, tuple):
            yield from ((item, found and found.constructor.args[0]) for item in value)
        elif isinstance(value, Node) and found:
            fields = self.sorts.fields(found.constructor, value.args)
            yield from zip(value.args, fields, strict=True)
        elif isinstance(value, Node) and value.functor != HOLE.name:
            yield from ((arg, None) for arg in value.args)

    def size(self, value: Value, sort: Shape | None = None) -> int:
        """The size at which the enumerators list a value."""
        size, pending = 0, [(value, sort)]
        while pending:
            value, sort = pending.pop()
            if isinstance(value, int | str) or (sort in self.declared and not self.has_size(sort)):
                continue
            if found := self.production(value, sort):
                size += found.weight * (len(value) if isinstance(value, tuple) else 1)
            pending += self.fields(value, sort)
        return size


def samples(sort: Shape) -> tuple[Value, Value]:
    """What stands for all the values of a sort with no constructors."""
    by_name = {"nat": (0, 1), "int": (0, 1), "number": (0, 1), "string": ("a", "b")}
    return by_name.get(sort.bare.name, (Struct("a"), Struct("b")))

"""The values that rules compute with: integers, strings, lists, and constructors on values.

Bound variables are de Bruijn indices and multisets are sorted, so `==` is equality up to α
and up to order. Nothing here recurses on the C stack: values may be 100,000 deep.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass
from functools import cmp_to_key, singledispatch
from typing import Any, TypeAlias


class Node:
    """A constructor applied to values."""

    __slots__ = ("_hash",)
    _hash: int
    functor: str

    @property
    def args(self) -> tuple[Value, ...]:
        raise NotImplementedError

    def with_args(self, args: tuple[Value, ...]) -> Node:
        """The same constructor on other values, with the names of its binders."""
        return type(self)(*args)

    def named(self, hints: tuple[str | None, ...]) -> Node:
        """The same value, with these names for the variables that its fields bind."""
        return self

    def __post_init__(self) -> None:
        object.__setattr__(self, "_hash", hash((self.functor, self.args)))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Node) and self._hash == other._hash and order(self, other) == 0
        )

    def __reduce__(self) -> tuple[Callable[..., Value], tuple[object, ...]]:
        return _restored, _stored(self)

    def __str__(self) -> str:
        return as_text(self)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}>"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Struct(Node):
    """A constant, or a constructor that has no class of its own.

    `hints` are the names that the user gave the variables of its `binder` fields, if any.
    """

    name: str
    fields: tuple[Value, ...] = ()
    hints: tuple[str | None, ...] = ()

    @property
    def functor(self) -> str:  # pyright: ignore[reportIncompatibleVariableOverride]
        return self.name

    @property
    def args(self) -> tuple[Value, ...]:
        return self.fields

    def with_args(self, args: tuple[Value, ...]) -> Node:
        return Struct(self.name, args, self.hints)

    def named(self, hints: tuple[str | None, ...]) -> Node:
        return Struct(self.name, self.fields, hints)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Bound(Node):
    """The variable of the `index`-th enclosing binder of its sort, counting outwards from 0."""

    index: int

    functor = "bound"

    @property
    def args(self) -> tuple[Value, ...]:
        return (self.index,)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Free(Node):
    name: str

    functor = "free"

    @property
    def args(self) -> tuple[Value, ...]:
        return (self.name,)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Hole(Node):
    """A context's hole. It captures, so it names all the binders above it, innermost first."""

    scope: tuple[str, ...] = ()

    functor = "hole"

    @property
    def args(self) -> tuple[Value, ...]:
        return (self.scope,)


Value: TypeAlias = "int | str | Node | tuple[Value, ...]"


CONS = "[|]"  # the functor of [Head|Tail]; as a Struct, only when Tail is not a list
LIST = "[]"  # the functor of a whole list in a Table


# The constructors that have classes of their own, by name and arity. A view is given `colours`
# and the arguments, and gives None where its class does not fit.
VIEWS: dict[tuple[str, int], Callable[..., Node | None]] = {}


def build(functor: str, args: tuple[Value, ...], colours: Container[str] = ()) -> Value:
    """Apply a constructor. `colours` are the constants that a view may take for its marks."""
    if view := VIEWS.get((functor, len(args))):
        return view(colours, *args) or Struct(functor, args)
    match functor, args:
        case "bound", (int(index),) if index >= 0:
            return Bound(index)
        case "free", (str(name),):
            return Free(name)
        case "hole", (tuple(scope),) if all(isinstance(name, str) for name in scope):
            return Hole(tuple(map(str, scope)))
        case "[|]", (head, tuple(tail)):
            return (head, *tail)
        case "[]", _:
            return args
    return Struct(functor, args)


def order(left: Value, right: Value) -> int:
    """Compare as the rules' `<` does: integers, constants, strings, then compound values."""
    pending = [(left, right)]
    seen: set[tuple[int, int]] = set()  # shared subterms are compared once
    while pending:
        a, b = pending.pop()
        if a is b:
            continue
        if isinstance(a, tuple) and isinstance(b, tuple):
            pending.append((len(a), len(b)))
            pending.extend(reversed(list(zip(a, b, strict=False))))
            continue
        rank_a, rank_b = _rank(a), _rank(b)
        if rank_a != rank_b:
            return -1 if rank_a < rank_b else 1
        if isinstance(a, Node | tuple) and isinstance(b, Node | tuple):
            if isinstance(a, Node) and isinstance(b, Node):
                if (id(a), id(b)) in seen:
                    continue
                seen.add((id(a), id(b)))
            pending.extend(reversed(list(zip(_cell(a), _cell(b), strict=True))))
    return 0


def _rank(value: Value) -> tuple[int, int, str]:
    match value:
        case int():
            return (0, value, "")
        case str():
            return (2, 0, value)
        case tuple():
            return (3, 2, "") if value else (1, 0, "")
    arity = len(value.args)
    return (3 if arity else 1, arity, "" if value.functor == CONS else value.functor)


def _cell(value: Node | tuple[Value, ...]) -> tuple[Value, ...]:
    return value.args if isinstance(value, Node) else (value[0], value[1:])


by_order = cmp_to_key(order)

# Values written flat, children first and each shared node once: a row is an integer, a string,
# or a functor with the row numbers of its arguments.
Row: TypeAlias = int | str | tuple[str, tuple[int, ...]]
Table: TypeAlias = list[Row]
Hints: TypeAlias = dict[int, tuple[str | None, ...]]  # the names of binders, by row


def flatten(values: Iterable[Value]) -> tuple[Table, list[int]]:
    """A table of the values, and the row of each."""
    roots = list(values)
    rows: dict[Row, int] = {}
    row_of: dict[int, int] = {}

    def place(value: Value, room: int) -> int:
        if (key := id(value)) in row_of:
            return row_of[key]
        if room == 0:  # recursion is twice as fast, but not for any depth
            for part in _children_first(value, row_of):
                place(part, 1)
            return row_of[key]
        room -= 1
        if isinstance(value, Node):
            match value.args:  # the commonest, with no loop
                case (a, b, c):
                    row: Row = (value.functor, (place(a, room), place(b, room), place(c, room)))
                case (a, b):
                    row = (value.functor, (place(a, room), place(b, room)))
                case args:
                    row = (value.functor, tuple([place(arg, room) for arg in args]))
        elif isinstance(value, tuple):
            row = (LIST, tuple([place(item, room) for item in value]))
        else:
            row = value
        number = row_of[key] = rows.setdefault(row, len(rows))
        return number

    positions = [place(root, 40) for root in roots]
    table = list(rows)
    rows.clear()  # `place` refers to itself, and would keep these until the collector came
    row_of.clear()
    return table, positions


def _children_first(root: Value, done: Container[int]) -> Iterator[Value]:
    """The parts of a value, but for those whose `id` the caller has put in `done`."""
    pending = [(root, False)]
    while pending:
        value, ready = pending.pop()
        if id(value) in done:
            continue
        if ready or isinstance(value, int | str):
            yield value
        else:
            pending.append((value, True))
            pending += [(arg, False) for arg in (value if isinstance(value, tuple) else value.args)]


def unflatten(table: Table, colours: Container[str] = ()) -> list[Value]:
    """The value of each row."""
    values: list[Value] = []
    for row in table:
        if isinstance(row, tuple):
            values.append(build(row[0], tuple([values[arg] for arg in row[1]]), colours))
        else:
            values.append(row)
    return values


@singledispatch
def as_text(value: object) -> str:
    """The printer, which is built on these classes, registers itself here."""
    return object.__repr__(value)


def _stored(node: Node) -> tuple[Table, Hints, set[str]]:
    """A table, with its binders' names by row. Unlike `flatten`, it keeps α-variants apart."""
    table: Table = []
    hints: Hints = {}
    colours: set[str] = set()
    row_of: dict[int, int] = {}
    for value in _children_first(node, row_of):
        row_of[id(value)] = len(table)
        if names := getattr(value, "hints", ()):
            hints[len(table)] = names
        if colour := getattr(value, "colour", None):  # its view will need it again
            colours.add(colour.name)
        if isinstance(value, int | str):
            table.append(value)
        else:
            functor, args = (
                (LIST, value) if isinstance(value, tuple) else (value.functor, value.args)
            )
            table.append((functor, tuple([row_of[id(arg)] for arg in args])))
    return table, hints, colours


def _restored(table: Table, hints: Hints, colours: Container[str]) -> Value:
    values: list[Any] = []
    for number, row in enumerate(table):
        if isinstance(row, tuple):
            values.append(build(row[0], tuple([values[arg] for arg in row[1]]), colours))
        else:
            values.append(row)
        if number in hints:
            values[-1] = values[-1].named(hints[number])
    return values[-1]

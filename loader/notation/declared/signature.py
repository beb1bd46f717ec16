"""The sorts in force with their constructors, as the reader and the printer need them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, wraps
from itertools import pairwise
from typing import Any, ClassVar, NamedTuple, TypeAlias, TypeVar

from ...datalog.sorts import COLLECTIONS, Sorts
from ...datalog.syntax import Call, Notation, Shape
from ...values import Node, Struct, Value
from ..spelling import WORD_END, any_of
from .forms import APPLICATION, ATOM, Constructor, Form
from .templates import Slot, Template, words

T = TypeVar("T")

ANY = Shape("any")
JUDGEMENT = Shape("a judgement")  # its constructors are the predicates that have a notation

# What a spelling looks like: its symbols, and the sorts between them.
Outline: TypeAlias = tuple[str | Shape, ...]
A_NAME, A_LIST = Shape("a name"), Shape("list")
_KEYS = {"int": {"-"}, "number": {"-"}} | {collection: {"["} for collection in COLLECTIONS}

# On the way in and out, a rule's variables and arithmetic are constructors of these names.
VARIABLE, OPERATION = "a variable", "an operation"


def rule_variable(name: str, offset: int = 0) -> Struct:
    return Struct(VARIABLE, (name, offset))


def has_variable(value: Value) -> bool:
    pending, seen = [value], set[int]()
    while pending:
        value = pending.pop()
        if isinstance(value, Node | tuple) and id(value) not in seen:
            if isinstance(value, Struct) and value.name == VARIABLE:
                return True
            seen.add(id(value))
            pending += value if isinstance(value, tuple) else value.args
    return False


def remembered(method: Callable[[Signature, Shape], T]) -> Callable[[Signature, Shape], T]:
    @wraps(method)
    def once(self: Signature, sort: Shape) -> T:
        key = (method.__name__, sort)
        if key not in self.memo:
            self.memo[key] = method(self, sort)
        return self.memo[key]

    return once


class ForScoped(NamedTuple):
    """What scoped quotes are read by: each predicate's sorts, and the `library`'s judgements."""

    columns: Mapping[str, tuple[Shape, ...]] = {}
    library: tuple[Notation, ...] = ()


class Signature:
    """The sorts, with the notation of their constructors. It is false if none was added.

    A library that writes more than its templates says so in a subclass: in the three settings
    here, and in `outlines`, `keys` and `rival_keys`.
    """

    marks: ClassVar[Shape | None] = None  # the sort whose values may be written as one sign
    literal: ClassVar[tuple[str, ...]] = ()  # in quotes of these sorts, capitals are no variables
    unbracketed: ClassVar[tuple[str, ...]] = ()  # these hold commas, with no brackets around
    scoped = ForScoped()  # it has columns once a scoped file is loaded

    def __init__(self, sorts: Sorts, constructors: tuple[Constructor, ...]) -> None:
        self.sorts, self.constructors = sorts, constructors
        self.memo: dict[tuple[str, Shape], Any] = {}

    def __bool__(self) -> bool:
        return self._added

    @cached_property
    def _added(self) -> bool:
        return any(constructor.added for constructor in self.constructors)

    def __reduce__(self) -> str | tuple[object, ...]:
        return type(self), (self.sorts, self.constructors), {"scoped": self.scoped}

    @cached_property
    def colours(self) -> frozenset[str]:
        return frozenset(c.name for c in self.constructors if c.sort == self.marks)

    @remembered
    def of(self, sort: Shape) -> dict[tuple[str, int], Constructor]:
        return {(c.name, len(c.fields)): c for c in self.constructors if c.sort == sort}

    @remembered
    def items(self, sort: Shape) -> Shape | None:
        """The sort of a collection's items."""
        collection = None if sort.binders else self.sorts.collection(sort)
        return collection and collection.args[0]

    def counter(self, constructor: Constructor) -> int | None:
        """The list that has an item for each variable of its `binders`, if it has such a field."""
        return self.sorts.counter(Shape("", constructor.fields)) if constructor.binds_many else None

    def is_same(self, one: Shape, other: Shape) -> bool:
        """A collection may have a name."""
        return (self.sorts.collection(one) or one) == (self.sorts.collection(other) or other)

    @cached_property
    def environments(self) -> dict[Shape, Shape]:
        """By the sorts of their entries. The paper's is one, though no `.environment` says so."""
        return {
            items: sort
            for sort in map(Shape, self.sorts)
            if (entries := self.sorts.entries(sort)) and (items := self.items(sort))
            if self.sorts.has_variables(entries[0].args[0])
        }

    @cached_property
    def declares_environments(self) -> set[str]:
        return {s.name for e, s in self.environments.items() if e.name.endswith("_entry")}

    @property
    def has_scopes(self) -> bool:
        """Whether a goal can name the binders that stand over its variables."""
        return bool(self.scoped.columns or (self and self.declares_environments))

    def is_environment(self, sort: Shape, scoped: bool = False) -> bool:
        """Whether `.environment` declared it. In a `scoped` quote, one like it will do."""
        if scoped:
            return sort in self.environments.values()
        return sort.name in self.declares_environments

    def is_stored_entry(self, constructor: Constructor) -> bool:
        shape = self.sorts.constructor(constructor.sort, constructor.name, len(constructor.fields))
        return bool(shape and shape.variable)

    def columns(self, call: Call) -> tuple[Shape, ...]:
        """The sorts of a call's arguments, if a notation or a scoped file has needed them."""
        name = call.predicate.rpartition(":")[2]
        judgement = self.of(JUDGEMENT).get((name, len(call.args)))
        return judgement.fields if judgement else self.scoped.columns.get(name, ())

    def binding_columns(self, columns: Sequence[Shape | None]) -> list[int]:
        """The first environment of each sort. Each stands over the next, and over the rest."""
        sorts = [each for each in dict.fromkeys(columns) if each and self.is_environment(each)]
        sorts.sort(key=lambda each: not self.sorts.is_telescope(each))
        return [columns.index(each) for each in sorts]

    def environment_columns(self, constructor: Constructor) -> list[int]:
        """The `binding_columns` of a judgement."""
        return self.binding_columns(constructor.fields) if constructor.sort == JUDGEMENT else []

    def columns_in_scope_order(self, judgement: Constructor) -> list[int]:
        """Each one that binds after the others of its sort, and then what stands under them."""
        binding, sorts = self.environment_columns(judgement), judgement.fields
        rank = {sorts[at]: number for number, at in enumerate(binding)}
        return sorted(
            range(len(sorts)), key=lambda n: (rank.get(sorts[n], len(rank)), n in binding)
        )

    @remembered
    def substitution_level(self, sort: Shape) -> int:
        """`M[x := V]` binds as tightly as can be, but may follow a user's `M[x ← U]`."""
        forms = [c.form for c in self.of(sort).values() if c.form and c.form.unicode[-1] == "]"]
        return min([ATOM, *(form.level for form in forms if form.level > APPLICATION)])

    @cached_property
    def invisible(self) -> frozenset[str]:
        return frozenset(c.name for c in self.constructors if c.form and c.form.invisible)

    @remembered
    def injections(self, sort: Shape) -> dict[Shape, tuple[str, ...]]:
        """The sorts that stand for this one with no symbol, each with the constructors between."""
        return {
            inner: (c.name, *way)
            for c in self.of(sort).values()
            if c.form and c.form.invisible
            for inner, way in {c.fields[0]: (), **self.injections(c.fields[0])}.items()
        }

    def has_names(self, sort: Shape) -> bool:
        """Whether a name may stand for a value."""
        variables = self.sorts.has_variables(sort) or self.sorts.has_free_variables(sort)
        return variables and not sort.binders

    @remembered
    def about(self, predicate: Shape) -> Signature:
        """With no judgement but this predicate's."""
        kept = [c for c in self.constructors if c.sort != JUDGEMENT or c.name == predicate.name]
        return type(self)(self.sorts, tuple(kept)) if self else self

    def constants(self, sort: Shape) -> set[str]:
        return {name for name, arity in self.of(sort) if not arity}

    def adding(self, name: str, arity: int) -> Iterator[Shape]:
        """The sorts to which a user has added this constructor."""
        for c in self.constructors:
            if c.added and c.sort != JUDGEMENT and (c.name, len(c.fields)) == (name, arity):
                yield c.sort

    @property
    def has_braces(self) -> bool:
        return any("{" in each.form.symbols for each in self.constructors if each.form)

    def notated(self) -> list[Shape]:
        """The sorts that have a `.notation` of the user's."""
        sorts = dict.fromkeys(c.sort for c in self.constructors if c.added and c.form)
        return [sort for sort in sorts if sort != JUDGEMENT]

    @remembered
    def within(self, sort: Shape) -> list[Shape]:
        """The sorts of the parts of a value, with its own first."""
        found = [sort]
        for each in found:
            inside = [*each.args[-1:], *filter(None, [self.items(each), self.sorts.filled(each)])]
            inside += [field for c in self.of(each).values() for field in c.fields]
            found += [other for other in dict.fromkeys(inside) if other not in found]
        return found

    @remembered
    def declared(self, sort: Shape) -> list[Constructor]:
        """What may stand in a value of this sort, and is a user's."""
        return [c for s in self.within(sort) for c in self.of(s).values() if c.added]

    @remembered
    def forms(self, sort: Shape) -> list[Form]:
        """The notations that may stand in a value of this sort."""
        return [c.form for c in self.declared(sort) if c.form]

    @remembered
    def has_notation(self, sort: Shape) -> bool:
        return any(c.added and c.form for c in self.of(sort).values())

    @remembered
    def binds(self, sort: Shape) -> bool:
        """Whether a binder of the user's may stand in a value of this sort."""
        fields = [sort, *(field for c in self.declared(sort) for field in c.fields)]
        return any(each.binders for field in fields for each in (field, self.items(field) or field))

    @remembered
    def given(self, sort: Shape) -> list[Constructor]:
        """The library's constructors of this sort that have a template."""
        return [c for c in self.constructors if c.sort == sort and c.form and not c.added]

    def applies(self, sort: Shape) -> bool:
        """Whether the library writes two values of this sort side by side, or around a mark."""
        return any(c.form and c.form.symbols == {""} for c in self.given(sort))

    def outlines(self, sort: Shape) -> dict[Outline, str]:
        """What is read in a sort before a user gives it any `.notation`, each with its name."""
        names: dict[Outline, str] = {(Shape("string"),): "a name"} if self.has_names(sort) else {}
        return {("(", sort, ")"): "parentheses", **names}

    def keys(self, sort: Shape) -> set[str]:
        """The first symbols of those readings."""
        return _KEYS.get(sort.name, set())

    def rival_keys(self, whole: Shape, constructor: Constructor, pieces: Template) -> Iterator[str]:
        """What has a meaning with no `.notation`, and might have it where this template stands."""
        yield from {"(", "free", "bound"}.union(*map(self.keys, self.within(whole)))
        # `nil[T]` is no prefix form of nil, but `fst (a)` would be one of fst.
        apart = all(isinstance(piece, str) and piece != "(" for piece in pieces[1:2])
        yield from (c.name for c in self.declared(whole) if not (c == constructor and apart))

    @remembered
    def keywords(self, sort: Shape) -> re.Pattern[str]:
        """What a name cannot be: a word of a notation, or anything that starts with its `μ`."""
        found = {
            word
            for form in self.forms(sort)
            for pieces in (form.unicode, form.ascii)
            for word in words(pieces or ())
        }
        return any_of(re.escape(word) + ("" if glued else WORD_END) for word, glued in found)

    @remembered
    def reserved(self, sort: Shape) -> re.Pattern[str]:
        """The names that the printer gives to no variable."""
        names = {c.name + WORD_END for c in self.declared(sort) if c.sort != JUDGEMENT}
        return any_of([*names, self.keywords(sort).pattern])

    @remembered
    def words(self, sort: Shape) -> set[str]:
        """The constructors' names and symbols, which are never read letter by letter."""
        declared = self.declared(sort)
        return {c.name for c in declared}.union(*(c.form.symbols for c in declared if c.form)) - {
            ""
        }

    def infixes(self, sort: Shape) -> tuple[str, ...]:
        """The symbols that a field must follow."""
        spellings = [pieces for c in self.declared(sort) if c.form for pieces in c.form.spellings]
        pairs = (pair for pieces in spellings for pair in pairwise(pieces))
        return tuple(a for a, b in pairs if isinstance(a, str) and isinstance(b, Slot))

    def has_notation_in(self, text: str, sort: Shape) -> bool:
        """Whether a text has all the symbols of a `.notation` that may stand in this sort."""
        return any(form.is_in(text) for form in self.forms(sort))

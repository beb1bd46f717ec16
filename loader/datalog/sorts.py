"""The declared sorts as a grammar, with the one table of binders.

Each sort that has `bound(nat)` counts its own binders. Reading, printing, substitution, shifting,
enumeration and random values all ask `binds` which variables a field stands under.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from ..values import CONS, LIST, Node, Value
from .syntax import Shape

BUILT_IN = ("any", "nat", "int", "string", "symbol")
# All are written as lists. An `additive` one has an entry `e(Key, multiset)` for each key whose
# multiset is not empty. The ordered ones are kept in ascending order, so a value has one form.
# A `telescope` is an environment, innermost entry first: each stands under those that follow it.
ORDERED = ("multiset", "set", "additive")
COLLECTIONS = ("list", *ORDERED, "telescope")
CONTEXTS = "__context"  # ends the name of the sort of a sort's contexts
_ITEM = "_item"
BOUND = Shape("bound", (Shape("nat"),))
FREE = Shape("free", (Shape("string"),))
NIL = Shape(LIST)


class Sorts(Mapping[str, tuple[Shape, ...]]):
    """The alternatives of each sort, by its name. It is never changed once made."""

    def __init__(self, alternatives: Mapping[str, tuple[Shape, ...]] | None = None) -> None:
        self._alternatives = dict(alternatives or {})
        self._within: dict[Shape, tuple[Shape, ...]] = {}

    def __getitem__(self, name: str) -> tuple[Shape, ...]:
        return self._alternatives[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._alternatives)

    def __len__(self) -> int:
        return len(self._alternatives)

    def collection(self, sort: Shape) -> Shape | None:
        """`list(S)`, `multiset(S)` and so on, if the sort is that or another name for it."""
        sort = sort.bare
        match (sort,) if sort.args else self._alternatives.get(sort.name):
            case (Shape(name, (_,), label=None) as meaning,) if name in COLLECTIONS:
                return meaning
        return sort if sort.name in COLLECTIONS and len(sort.args) == 1 else None

    def constructors(self, sort: Shape) -> tuple[Shape, ...]:
        """A collection has two, like any other sort. A built-in or open sort has none."""
        if collection := self.collection(sort):
            return NIL, Shape(CONS, (collection.args[0], sort.bare))
        return self._alternatives.get(sort.bare.name, ())

    def constructor(self, sort: Shape, name: str, arity: int) -> Shape | None:
        every = self.constructors(sort)
        return next((each for each in every if each.name == name and len(each.args) == arity), None)

    def owners(self, name: str, arity: int) -> Sequence[Shape]:
        """The sorts that have this constructor."""
        return self._owners.get((name, arity), ())

    @cached_property
    def _owners(self) -> dict[tuple[str, int], list[Shape]]:
        owners: dict[tuple[str, int], list[Shape]] = {}
        for sort in (each for each in map(Shape, self) if not self.collection(each)):
            for shape in self[sort.name]:
                owners.setdefault((shape.name, len(shape.args)), []).append(sort)
        return owners

    def within(self, *sorts: Shape) -> list[Shape]:
        """These sorts, and all that may stand inside their values, if they have constructors."""
        return list(dict.fromkeys(each for sort in sorts for each in self._inside(sort.bare)))

    def _inside(self, root: Shape) -> tuple[Shape, ...]:
        if root not in self._within:
            found = [root] if self.constructors(root) else []
            for sort in found:
                for field in (f.bare for each in self.constructors(sort) for f in each.args):
                    if field not in found and self.constructors(field):
                        found.append(field)
            self._within[root] = tuple(found)
        return self._within[root]

    def has_variables(self, sort: Shape) -> bool:
        return BOUND in self.constructors(sort)

    def has_free_variables(self, sort: Shape) -> bool:
        return FREE in self.constructors(sort)

    def variables_in(self, sort: Shape) -> list[Shape]:
        """The sorts whose bound variables a value of this one can hold, with its own first."""
        return [each for each in self.within(sort) if self.has_variables(each)]

    def binds(self, field: Shape, count: int = 1) -> tuple[Shape, ...]:
        """The sort of each variable that a field stands under, outermost first.

        `binder(V, S)` binds a V. `binder(S)` binds an S, or else the widest sort with variables
        that an S can hold. `binders` is the same, `count` times.
        """
        if not field.binders:
            return ()
        *named, body = field.args
        times = count if field.name == "binders" else 1
        return (*(named or [self._implied(body.bare)]) * times, *self.binds(body, count))

    def counter(self, constructor: Shape) -> int | None:
        """The list field that has an item for each variable of the constructor's `binders`.

        The last item is that of the innermost variable, as in `λ(x:S, y:T). M`.
        """
        fields = constructor.args
        if all(field.many is None for field in fields):
            return None
        kinds = (self.collection(field) for field in fields)
        return next((at for at, kind in enumerate(kinds) if kind and kind.name == "list"), None)

    def fields(self, constructor: Shape, args: Sequence[Value]) -> tuple[Shape, ...]:
        """Those of one value, with a `binder` for each variable of its `binders`."""
        if (at := self.counter(constructor)) is None or not isinstance(items := args[at], tuple):
            return constructor.args
        return tuple(under(self.binds(each, len(items)), each.bare) for each in constructor.args)

    def bound_by(self, telescope: Shape, entries: Iterable[Value]) -> tuple[Shape, ...]:
        """The sort of each entry's variable."""
        kinds = self.binding(telescope)
        return tuple(
            kinds[e.functor] for e in entries if isinstance(e, Node) and e.functor in kinds
        )

    def binding(self, telescope: Shape) -> dict[str, Shape]:
        """The sort of variable that each kind of entry binds. Any other sort has none."""
        collection = self.collection(telescope)
        stored = self.constructors(collection.args[0]) if collection else ()
        return {each.name: each.variable for each in stored if each.variable}

    def _implied(self, sort: Shape) -> Shape:
        if self.has_variables(sort):
            return sort
        return max(self.variables_in(sort), key=lambda each: len(self.within(each)), default=sort)

    def is_ordered(self, sort: Shape) -> bool:
        """Whether this is a collection that is kept in ascending order."""
        collection = self.collection(sort)
        return collection is not None and collection.name in ORDERED

    def holds_ordered(self, sort: Shape) -> bool:
        return any(map(self.is_ordered, self._inside(sort.bare)))

    def entries(self, sort: Shape) -> tuple[Shape, ...]:
        """An environment's kinds of entry as a user writes them, with the variable's sort first.

        A telescope stores `has(ex, ty)` as `has(ty)`. Any other sort has none.
        """
        collection = self.collection(sort)
        if not collection or collection.name not in ("telescope", "additive"):
            return ()
        stored = self.constructors(collection.args[0])
        return tuple(Shape(e.name, (e.variable, *e.args)) if e.variable else e for e in stored)

    def is_telescope(self, sort: Shape) -> bool:
        collection = self.collection(sort)
        return collection is not None and collection.name == "telescope"

    def contexts(self, sort: Shape) -> Shape | None:
        """The sort of this one's values with a hole, if a `.context` has asked for it.

        It has `hole`, and a `frame` for each field of each constructor that can lead to the hole.
        """
        return Shape(name) if (name := sort.bare.name + CONTEXTS) in self else None

    def filled(self, sort: Shape) -> Shape | None:
        """The sort that this one is the contexts of, if any."""
        name = sort.bare.name
        return Shape(name.removesuffix(CONTEXTS)) if name.endswith(CONTEXTS) else None


def under(variables: Sequence[Shape], sort: Shape) -> Shape:
    """The field that has a sort under these binders, outermost first."""
    for variable in reversed(variables):
        sort = Shape("binder", (variable, sort))
    return sort


def frame(constructor: str, position: int, in_list: bool = False) -> str:
    """The constructor of contexts that is `ap(_, _)` with the hole in this field: `ap__0`.

    If the hole is in an item of that field, the items before and after it are two last fields.
    """
    return f"{constructor}__{position}{_ITEM * in_list}"


def is_in_list(name: str) -> bool:
    """Whether this `frame` has its hole in an item of a list."""
    return name.endswith(_ITEM)


def unframed(name: str) -> tuple[str, int]:
    """The constructor and the position of a `frame`."""
    constructor, _, position = name.rpartition("__")
    return constructor, int(position.removesuffix(_ITEM))

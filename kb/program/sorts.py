"""Declaring sorts, and which values and variables are of them."""

from collections.abc import Callable, Iterable, Iterator

from ...loader.datalog.sorts import BUILT_IN, COLLECTIONS, Sorts
from ...loader.datalog.syntax import (
    Apply,
    Call,
    Literal,
    Pattern,
    Shape,
    Sort,
    Var,
)
from ...loader.errors import InputError, suggestion
from ...loader.notation.one_form import in_one_form
from ...loader.values import CONS, Node, Value
from .patterns import calls
from .program import Program

INT, STRING, ANY = Shape("int"), Shape("string"), Shape("any")
LIST_OF_ANY = Shape("list", (ANY,))


def declare_sort(program: Program, sort: Sort) -> None:
    """A second `.sort` of a name adds to the first, and may repeat it."""
    if sort.name in (*BUILT_IN, "list"):
        raise InputError(f"the sort {sort.name} is built in", sort.origin.place)
    distinct: dict[object, Shape] = {}
    for shape in (*program.sorts.get(sort.name, ()), *sort.alternatives):
        distinct.setdefault((shape.name, *(each.bare for each in shape.args)), shape)
    # The library's multisets were once declared as lists, which a file may still repeat.
    if (known := program.sorts.collection(Shape(sort.name))) and known.name != "list":
        distinct.pop(("list", *known.args), None)
    program.sorts = Sorts({**program.sorts, sort.name: tuple(distinct.values())})
    program.sort_origins[sort.name] = (*program.sort_origins.get(sort.name, ()), sort.origin)


def check_known(program: Program, sort: Shape) -> None:
    if sort.name in (*COLLECTIONS, "binder", "binders") and len(sort.args) == 1:
        check_known(program, sort.args[0])
        if sort.name == "additive" and not _is_entry(program, sort.args[0]):
            message = f"{sort.args[0]} must have one constructor, of a key and a multiset"
            raise InputError(message, sort.place)
    elif sort.name in ("binder", "binders") and len(sort.args) == 2:
        variable, body = sort.args
        check_known(program, variable)
        check_known(program, body)
        if not program.sorts.has_variables(variable):
            advice = f"add bound(nat) to the sort {variable}"
            raise InputError(f"{variable} has no variables to bind; {advice}", variable.place)
    elif sort.args or sort.name not in (*BUILT_IN, *program.sorts):
        hint = suggestion(sort.name, [*BUILT_IN, *program.sorts])
        raise InputError(
            f"unknown sort {sort}{hint or f'; declare it with .sort {sort.name}'}", sort.place
        )


def check_constructor(program: Program, constructor: Shape) -> None:
    for part in constructor.args:
        check_known(program, part)
        if part.many is not None and program.sorts.counter(constructor) is None:
            example = f"{constructor.name}(list(ty), binders(ex))"
            message = f"binders binds a variable for each item of a list field, as in {example}"
            raise InputError(message, part.place)
        for inner in _nested(part.bare):
            if inner.many is not None:
                raise InputError("binders goes around a whole field, not inside it", inner.place)
        if sum(each.name == "binders" and bool(each.args) for each in _nested(part)) > 1:
            raise InputError("a field has binders only once", part.place)


def _nested(sort: Shape) -> Iterator[Shape]:
    yield sort
    for each in sort.args:
        yield from _nested(each)


def _is_entry(program: Program, sort: Shape) -> bool:
    match program.sorts.constructors(sort):
        case (Shape(_, (_, items)),):
            return expand(program, items).name == "multiset"
    return False


def expand(program: Program, sort: Shape) -> Shape:
    """See through a sort that is another name for a collection."""
    return program.sorts.collection(sort) or sort.bare


def agree(program: Program, one: Shape, other: Shape) -> bool:
    if one == other:
        return True
    one, other = expand(program, one), expand(program, other)
    if one.args and other.args:
        alike = one.name == other.name or "list" in (one.name, other.name)
        return alike and agree(program, one.args[0], other.args[0])
    both = {one.name, other.name}
    return one == other or "any" in both or both in ({"nat", "int"}, {"string", "symbol"})


def parts(program: Program, sort: Shape | None, functor: str, arity: int) -> list[Shape | None]:
    """The sorts of a constructor's arguments. Raises LookupError if the sort does not have it."""
    if sort is None or sort.name == "any" or program.sorts.get(sort.name) == ():
        return [None] * arity
    if (meaning := program.sorts.collection(sort)) and functor == CONS:
        return [meaning.args[0].bare, sort]
    if sort.name == "symbol" and arity == 0:
        return []
    for shape in program.sorts.get(sort.name, ()):
        if (shape.name, len(shape.args)) == (functor, arity):
            return [field.bare for field in shape.args]
    raise LookupError


def inhabits(program: Program, value: Value, sort: Shape | None) -> bool:
    pending = [(value, sort)]
    seen: set[tuple[int, Shape]] = set()
    while pending:
        value, sort = pending.pop()
        if sort is None or sort.name == "any" or program.sorts.get(sort.name) == ():
            continue
        if isinstance(value, Node):
            if (id(value), sort) in seen:
                continue
            seen.add((id(value), sort))
            try:
                sorts = parts(program, sort, value.functor, len(value.args))
            except LookupError:
                return False
            pending.extend(zip(value.args, sorts, strict=True))
        elif isinstance(value, tuple):
            if not (meaning := program.sorts.collection(sort)):
                return False
            pending.extend((item, meaning.args[0].bare) for item in value)
        elif isinstance(value, str):
            if sort.name not in ("string", "symbol"):
                return False
        elif not (sort == INT or (sort.name == "nat" and value >= 0)):
            return False
    return True


def admitted(program: Program, value: Value, sort: Shape, role: str) -> Value:
    """A value from Python, in its one form."""
    if not inhabits(program, value, sort):
        hint = "; read text with kb.reader" if isinstance(value, str) else ""
        raise InputError(f"wrong sort: {role} must be of sort {sort}{hint}")
    return in_one_form(program.sorts, value, sort) if program.sorts.holds_ordered(sort) else value


def item_of(program: Program, sort: Shape | None) -> Shape | None:
    """The sort of a collection's items, if it says."""
    collection = sort and program.sorts.collection(sort)
    return collection.args[0].bare if collection and collection.args[0] != ANY else None


def alike(
    program: Program, call: Call, sort_of: Callable[[Pattern], Shape | None]
) -> Iterator[tuple[Pattern, Shape]]:
    """In a published predicate on lists, `any` stands for one sort, which some argument tells."""
    about = program.predicates[call.predicate]
    if not (about.library and about.public and LIST_OF_ANY in about.sorts):
        return
    columns = [(a, s) for a, s in zip(call.args, about.sorts, strict=False) if s]
    columns = [(arg, sort) for arg, sort in columns if sort in (ANY, LIST_OF_ANY)]
    told = (sort_of(arg) if s == ANY else item_of(program, sort_of(arg)) for arg, s in columns)
    if item := next(filter(None, told), None):
        yield from ((arg, item if s == ANY else Shape("list", (item,))) for arg, s in columns)


def declared_sorts(program: Program, body: Iterable[Literal]) -> Iterator[tuple[Var, Shape]]:
    """Each variable that stands in a declared column, with the sort that it must have there."""

    def inside(pattern: Pattern, sort: Shape) -> Iterator[tuple[Var, Shape]]:
        if isinstance(pattern, Var):
            yield pattern, sort
        elif isinstance(pattern, Apply):
            shape = program.sorts.constructor(sort, pattern.functor, len(pattern.args))
            for arg, inner in zip(pattern.args, shape.args if shape else (), strict=False):
                yield from inside(arg, inner.bare)

    for call, _ in calls(body):
        about = program.predicates[call.predicate]
        for arg, sort in zip(call.args, about.sorts if about.declared else (), strict=False):
            yield from inside(arg, sort) if sort else ()

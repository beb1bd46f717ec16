"""The size of a value, the values of a size, and the contexts that a new constructor makes."""

from collections.abc import Iterator

from ....loader import Printer
from ....loader.datalog.syntax import Shape
from ..program import Program
from .signature import (
    COLOUR,
    LINEAR,
    MULTI,
    TERM,
    VARIABLE,
    Derived,
    added,
    applied,
    clause,
    constructors,
    declaration,
    helper,
    is_own,
    numbered,
    samples,
    shares_scope,
    sized,
    summed,
    weight,
    within,
)

# The library measures and lists these itself, and is only told of their new constructors.
_SIZES = {TERM: "term_size", LINEAR: "linear_size", MULTI: "multi_size"}
_LISTED = {
    TERM: "term({size}, {scope}, {value})",
    LINEAR: "linear_type({size}, {value})",
    MULTI: "multi_type({size}, {value})",
}
_INCOMPLETE = {TERM: "term(N, _, _, _, _)", LINEAR: "linear_type(N, _)", COLOUR: "colour(_)"}
CLOSED = "0, [], mixed"  # a scope: the binders above, the free names, and the palette


def size_of(sort: Shape) -> str:
    """The predicate that gives the size of a value."""
    return _SIZES.get(sort.bare) or helper("size", sort)


def values(program: Program, sort: Shape, size: str, scope: str, value: str) -> str:
    """A call that lists the values of this size. A sort with no constructors has two samples."""
    if not constructors(program, sort):
        return f"member({value}, {Printer(ascii=True).pattern(samples(sort))})"
    if sort == COLOUR:
        return f"ink({scope.rpartition(', ')[2]}, {value})"
    call = _LISTED.get(sort.bare) or helper("values", sort) + "({size}, {scope}, {value})"
    return call.format(size=size, scope=scope, value=value)


def statements(program: Program, *sorts: Shape) -> Iterator[Derived]:
    """For the new constructors of terms, types and colours, and for these sorts of a user's."""
    new = [(sort, each) for sort in (TERM, LINEAR) for each in added(program, sort)]
    for sort in within(program, *sorts, *(field for _, each in new for field in each.args)):
        if sort not in (*_SIZES, COLOUR):
            yield declaration(size_of(sort), [f"+{sort}", "-nat"], sort)
            for sign in "-+":
                columns = ["+nat", "+nat", "+list(string)", "+palette", f"{sign}{sort}"]
                yield declaration(helper("values", sort), columns, sort)
            new += [(sort, each) for each in constructors(program, sort)]
    for sort, constructor in new:
        yield _size(program, sort, constructor)
        yield _values(program, sort, constructor)
    for constructor in added(program, TERM):
        yield from _layers(program, constructor)
        yield from _contexts(program, constructor)
    for constructor in added(program, COLOUR):
        fields = numbered("T", constructor)
        smallest = _smallest(constructor, fields, "0, [], monochrome")  # or colours have no end
        body = [values(program, *each) for each in smallest]
        yield clause("colour", constructor, f"colour({applied(constructor, fields)})", body)
    yield from _sampled(program)


def _sampled(program: Program) -> Iterator[Derived]:
    """Two samples stand for all numbers or strings, so a list that has them is not the whole."""
    for sort, call in _INCOMPLETE.items():
        for constructor in added(program, sort):
            inside = within(program, *constructor.args)
            own = (each for each in inside if each.args or is_own(program, each))
            holders = [c for each in own for c in constructors(program, each)]
            fields = (field for each in (constructor, *holders) for field in each.args)
            if any(not constructors(program, field) for field in fields):
                least = weight(program, sort, constructor)
                guard = f" :- N >= {least}" if sort != COLOUR else ""
                yield Derived(f"unknown {call} by method{guard}.")


def _size(program: Program, sort: Shape, constructor: Shape) -> Derived:
    fields, sizes = numbered("T", constructor), numbered("N", constructor)
    counted = sized(program, constructor)
    total = summed(*(sizes[i] for i in counted), weight(program, sort, constructor))
    body = [f"{size_of(constructor.args[i])}({fields[i]}, {sizes[i]})" for i in counted]
    head = f"{size_of(sort)}({applied(constructor, fields)}, {total})"
    return clause("size", constructor, head, body)


def _shares(program: Program, constructor: Shape) -> Iterator[tuple[Shape, str, list[str]]]:
    """Each field with its size, and the premises that share out what is left of N in every way."""
    counted, left = sized(program, constructor), "N - 1"
    for i, field in enumerate(constructor.args):
        premises = ["N > 0"] * bool(counted and not i)
        if i in counted[:-1]:
            yield field, f"N{i + 1}", [*premises, f"between(0, {left}, N{i + 1})"]
            left = f"{left} - N{i + 1}"
        else:
            yield field, left, premises


def _values(program: Program, sort: Shape, constructor: Shape) -> Derived:
    fields, counted = numbered("T", constructor), sized(program, constructor)
    own, outer = weight(program, sort, constructor), "B, Names, Palette"
    body: list[str] = []
    for i, (field, size, premises) in enumerate(_shares(program, constructor)):
        body += premises
        scope = f"{summed('B', field.binders)}, Names, Palette"
        if not shares_scope(program, sort, field):
            scope = CLOSED if sort == LINEAR else f"{field.binders}, [], Palette"
        body.append(values(program, field, size, scope, fields[i]))
    if constructor == VARIABLE:
        body = ["between(0, B - 1, T)"]
    head = values(program, sort, "N" if counted else str(own), outer, applied(constructor, fields))
    return clause({TERM: "term", LINEAR: "type"}.get(sort, "enum"), constructor, head, body)


def _layers(program: Program, constructor: Shape) -> Iterator[Derived]:
    """A context with its hole in one field, as in `layers`."""
    fields = numbered("T", constructor)
    for hole in (i for i, field in enumerate(constructor.args) if field.bare == TERM):
        body = ["N > 0"]
        for i, (field, *smallest) in enumerate(_smallest(constructor, fields, CLOSED)):
            names = "Names"
            for depth in range(field.binders if field.bare == TERM else 0):
                body.append(f"next_name({names}, X{i}{depth})")
                names = f"[X{i}{depth}|{names}]"
            if i == hole:
                body.append(f"layers(N - 1, {names}, {fields[i]})")
            elif field.bare == TERM:
                body.append(f"filler({names}, {fields[i]})")
            else:
                body.append(values(program, field, *smallest))
        yield clause(
            "layer", constructor, f"layers(N, Names, {applied(constructor, fields)})", body
        )


def _contexts(program: Program, constructor: Shape) -> Iterator[Derived]:
    """Every context with its hole in one field, as in `holed`."""
    fields = numbered("T", constructor)
    for hole in (i for i, field in enumerate(constructor.args) if field.bare == TERM):
        body: list[str] = []
        for i, (field, size, premises) in enumerate(_shares(program, constructor)):
            body += premises
            names = "Names"
            for depth in range(field.binders if i == hole else 0):
                body.append(f"next_name({names}, X{depth})")
                names = f"[X{depth}|{names}]"
            binders = summed("B" * shares_scope(program, TERM, field), field.binders)
            holed = f"holed({size}, {binders}, {names}, {fields[i]})"
            other = values(program, field, size, f"{binders}, [], mixed", fields[i])
            body.append(holed if i == hole else other)
        head = f"holed(N, B, Names, {applied(constructor, fields)})"
        yield clause("holed", constructor, head, body)


def _smallest(
    constructor: Shape, fields: list[str], scope: str
) -> list[tuple[Shape, str, str, str]]:
    pairs = zip(constructor.args, fields, strict=True)
    return [(sort, str(int(sort == LINEAR)), scope, field) for sort, field in pairs]

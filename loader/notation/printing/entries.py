"""Names for the variables that an environment binds: those of the scope, or else the user's."""

from collections.abc import Collection, Iterator

from ...datalog.syntax import Shape
from ...values import CONS, Bound, Node, Struct, Value, build
from ..declared.signature import Signature
from .naming import Binder, Scope, fresh
from .original_names import Names
from .table import ALPHABETS, constructor_of, hints_of, items_of, letters


def entries_of(environment: Value) -> tuple[Value, list[Value]]:
    """What is extended, and the entries from the outermost."""
    items, open = items_of(environment)
    return (items[-1], [*items[-2::-1]]) if open else ((), [*items[::-1]])


def with_named_entries(
    value: Value, sort: Shape, scope: Scope, names: Names
) -> tuple[Value, Scope]:
    """An environment, or a judgement with one, and what is left of the scope.

    The innermost entries are the binders that the scope names.
    """
    signature = names.signature
    if columns := _columns(signature, value, sort):
        assert isinstance(value, Node)
        args = list(value.args)
        for at, inner in reversed(columns):
            args[at], scope = with_named_entries(args[at], inner, scope, names)
        return value.with_args(tuple(args)), scope
    if not signature.is_environment(sort):
        return value, scope
    whole, entries = entries_of(value)
    known, scope = _in_the_source(entries, names), list(scope)
    binds = {entry.name: entry.args[0] for entry in signature.sorts.entries(sort)}
    ordered = signature.sorts.is_telescope(sort)
    for at, entry in reversed(list(enumerate(entries))):
        if not (isinstance(entry, Struct) and (variable := binds.get(entry.name))):
            continue
        if not ordered and (
            scope
            or signature.sorts.has_free_variables(variable)
            or entry.fields[0] != Bound(len(entries) - 1 - at)
        ):
            entries[: at + 1] = [
                e.named(()) if isinstance(e, Node) else e for e in entries[: at + 1]
            ]
            break  # such keys keep the names that they have outside
        name = next((n for n in scope if getattr(n, "sort", variable.name) == variable.name), None)
        if name is not None:
            del scope[next(n for n, each in enumerate(scope) if each is name)]
        entries[at] = entry.named((name or next(hints_of(entry), None) or known.get(at),))
    for entry in entries:
        whole = build(CONS, (entry, whole))
    return whole, scope


def scope_under(
    environment: Value, sort: Shape, scope: Scope, names: Names, taken: Collection[str] = ()
) -> tuple[str, ...]:
    """A name for each variable that it binds. A `scope` that lacks some has the outermost."""
    signature, alphabets = names.signature, letters(names.signature)
    if scope and not signature.sorts.is_telescope(sort):
        return tuple(scope)
    binds = {entry.name: entry.args[0].name for entry in signature.sorts.entries(sort)}
    outer, found = list(scope), tuple[str, ...]()
    for entry in entries_of(with_named_entries(environment, sort, (), names)[0])[1]:
        if isinstance(entry, Struct) and entry.hints:
            variable = binds[entry.name]
            same = outer and getattr(outer[-1], "sort", variable) == variable
            hint, alphabet = outer.pop() if same else entry.hints[0], alphabets.get(variable)
            name = fresh(hint, {*found, *outer, *taken}, alphabet or ALPHABETS[0])
            found = (Binder(name, variable), *found)
    return found


def _in_the_source(entries: list[Value], names: Names) -> dict[int, str | None]:
    """An environment grows from the one that the user wrote, so places count from outside."""
    for source in names.environments:
        pairs = list(zip(entries, source[::-1], strict=False))
        if pairs and all(_functor(entry) == _functor(written) for entry, written in pairs):
            return {at: written.hints[0] for at, (_, written) in enumerate(pairs)}
    return {}


def _functor(value: Value) -> str | None:
    return value.functor if isinstance(value, Node) else None


def _columns(signature: Signature, value: Value, sort: Shape) -> list[tuple[int, Shape]]:
    constructor = constructor_of(signature, value, sort) if isinstance(value, Node) else None
    binding = signature.environment_columns(constructor) if constructor else ()
    return [(at, constructor.fields[at]) for at in binding if constructor]


def parts_in_order(
    signature: Signature, value: Value, sort: Shape
) -> Iterator[tuple[Value, Shape]]:
    """The value in the parts whose binders a layout meets one after the other."""
    if _columns(signature, value, sort):
        assert isinstance(value, Node)
        constructor = signature.of(sort)[value.functor, len(value.args)]
        for at in signature.columns_in_scope_order(constructor):
            yield from parts_in_order(signature, value.args[at], constructor.fields[at])
    elif signature.is_environment(sort) and (item := signature.items(sort)):
        yield from ((entry, item) for entry in entries_of(value)[1])
    else:
        yield value, sort

"""The one form of a value: its multisets, sets and additive collections are in ascending order."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from ..datalog.sorts import Sorts
from ..datalog.syntax import Shape
from ..values import Node, Value, by_order


def in_one_form(sorts: Sorts, value: Value, sort: Shape) -> Value:
    """A ground value, at any depth. Binders keep their names, and an ill-sorted part stays."""
    unsettled = {each for each in sorts.within(sort) if sorts.holds_ordered(each)}
    done: dict[tuple[int, Shape], Value] = {}
    pending = [(value, sort.bare)]
    while pending:
        whole, shape = pending[-1]
        parts = _parts(sorts, whole, shape) if shape in unsettled else []
        if waiting := [(part, of) for part, of in parts if (id(part), of) not in done]:
            pending += waiting
            continue
        pending.pop()
        new = tuple([done[id(part), of] for part, of in parts])
        if parts and isinstance(whole, tuple):
            new = collected(sorts, new, shape)
        if len(new) == len(parts) and all(a is b for a, (b, _) in zip(new, parts, strict=True)):
            done[id(whole), shape] = whole
        else:
            done[id(whole), shape] = whole.with_args(new) if isinstance(whole, Node) else new
    return done[id(value), sort.bare]


def collected(sorts: Sorts, items: Iterable[Value], sort: Shape) -> tuple[Value, ...]:
    """The collection of these items, each of which is in its one form already."""
    match sorts.collection(sort):
        case Shape("multiset"):
            return tuple(sorted(items, key=by_order))
        case Shape("set"):
            return tuple(sorted(dict.fromkeys(items), key=by_order))
        case Shape("additive", (entry,)):
            groups = groupby(sorted(items, key=by_order), key=_key)
            return tuple(each for _, same in groups for each in _summed(sorts, list(same), entry))
    return tuple(items)


def is_unused(sorts: Sorts, item: Value, sort: Shape) -> bool:
    """In an additive collection, a key with the empty multiset is the same as no entry."""
    collection = sorts.collection(sort)
    additive = collection is not None and collection.name == "additive"
    return additive and isinstance(item, Node) and item.args[-1:] == ((),)


def _key(item: Value) -> object:
    """An additive entry is `e(Key, Multiset)`. Anything else is summed with nothing."""
    if isinstance(item, Node) and item.args and isinstance(item.args[-1], tuple):
        return item.functor, item.args[:-1]
    return object()


def _summed(sorts: Sorts, same: Sequence[Value], sort: Shape) -> Sequence[Value]:
    entries = [each for each in same if isinstance(each, Node)]
    shape = sorts.constructor(sort, entries[0].functor, len(entries[0].args)) if entries else None
    if not (shape and shape.args and isinstance(entries[0].args[-1], tuple)):
        return same
    used = [(each, last) for each in entries if isinstance(last := each.args[-1], tuple) and last]
    if len(used) <= 1:
        return [each for each, _ in used]
    total = collected(sorts, [item for _, items in used for item in items], shape.args[-1])
    return [used[0][0].with_args((*entries[0].args[:-1], total))]


def _parts(sorts: Sorts, value: Value, sort: Shape) -> list[tuple[Value, Shape]]:
    if isinstance(value, tuple) and (collection := sorts.collection(sort)):
        return [(item, collection.args[0].bare) for item in value]
    if isinstance(value, Node) and (
        shape := sorts.constructor(sort, value.functor, len(value.args))
    ):
        return [(arg, field.bare) for arg, field in zip(value.args, shape.args, strict=True)]
    return []

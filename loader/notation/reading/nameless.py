"""Environments and contexts as written, in terms of the constructors that store them."""

from collections.abc import Callable, Sequence
from typing import Any

from ...datalog.sorts import frame
from ...datalog.syntax import EMPTY_CONTEXT, EXTENDED, PLUGGED, Shape
from ..declared.forms import Constructor
from ..declared.signature import ANY, Signature
from ..spelling import is_numeral


def binders_of(field: Any) -> tuple[list[Any], Any]:  # noqa: ANN401
    """The names that a field binds, and what stands under them."""
    names: list[Any] = []
    while not isinstance(field, str) and field[0] == "under":
        names.append(field[2])
        field = field[3]
    return names, field


def environment(written: Any, signature: Signature) -> Any:  # noqa: ANN401
    """`G, x:S, y:T` as a list. Where its entries bind, each stands over those after it."""
    sort, (rest, entries) = written[1], _entries(written)
    binders = _binders(written, signature)
    if signature.sorts.is_telescope(sort):
        items = [
            ("hinted", key[1], _beneath(binders[:at], ("node", name, fields)))
            if key[0] == "entered"
            else ("node", name, [key, *fields])
            for at, (_, name, (key, *fields)) in enumerate(entries)
        ]
        return ("cons", sort, [*reversed(items), rest])
    items = [
        ("hinted", key[1], entry) if key in binders else entry
        for _, name, (key, *fields) in entries
        for entry in [("node", name, [_used(key), *fields])]
    ]
    return _beneath(binders, ("cons", sort, [*items, rest]))


def over_the_columns(call: Any, predicate: Constructor, signature: Signature) -> Any:  # noqa: ANN401
    """A judgement's other columns stand under the entries of its environments."""
    columns, binders = list(call[2]), list[Any]()
    binding = signature.environment_columns(predicate)
    for at in signature.columns_in_scope_order(predicate):
        columns[at] = _beneath(binders, call[2][at])
        binders += _binders(call[2][at], signature) if at in binding else ()
    return (*call[:2], columns)


def _entries(written: Any) -> tuple[Any, list[Any]]:  # noqa: ANN401
    """What is extended, and the entries from the outermost."""
    entries: list[Any] = []
    while written[0] == EXTENDED:
        written, entry = written[2]
        entries.append(entry)
    return written, entries[::-1]


def _binders(written: Any, signature: Signature) -> list[Any]:  # noqa: ANN401
    """An additive environment binds its names only if they cannot be free variables."""
    sorts, keys = signature.sorts, [entry[2][0] for entry in _entries(written)[1] if entry[2]]
    return [
        key
        for key in keys
        if key[0] == "entered"
        and (
            sorts.is_telescope(written[1])
            or not (sorts.has_free_variables(key[2]) or _is_no_binder(key[1]))
        )
    ]


def _is_no_binder(name: str) -> bool:
    return name[0].isupper() or (name[0] == "_" and (name == "_" or is_numeral(name[1:])))


def _used(key: Any) -> Any:  # noqa: ANN401
    return ("name", *key[1:]) if key[0] == "entered" else key


def _beneath(binders: Sequence[Any], body: Any) -> Any:  # noqa: ANN401
    for _, token, sort in reversed(binders):
        body = ("beneath", Shape("binder", (sort, ANY)), token, body)
    return body


def framed(written: Any, is_context: Callable[[Any], bool]) -> Any:  # noqa: ANN401
    """With a frame for each constructor above the hole, or None unless there is just one hole.

    What `is_context` stands for a hole too.
    """
    found: list[Any] = []
    pending: list[Any] = [(written, None)]  # each with the way up to the root
    while pending:
        node, above = path = pending.pop()
        if node[0] == "hole" or is_context(node):
            found.append(path)
        elif node[0] == "under":
            pending.append((node[3], (node, 0, above)))
        elif node[0] in ("node", "items"):
            fields = list(enumerate(node[2]))[node[1] == PLUGGED :]
            pending += [(field, (node, at, above)) for at, field in fields]
    if len(found) != 1:
        return None
    whole, above = found[0]
    whole = ("node", EMPTY_CONTEXT, []) if whole[0] == "hole" else whole
    while above:
        node, at, above = above
        if node[0] == "under":
            whole = (*node[:3], whole)
        elif node[0] == "items":
            if not above or above[0][0] != "node":
                return None
            sides = [("items", node[1], part) for part in (node[2][:at], node[2][at + 1 :])]
            (_, name, fields), at, above = above
            fields = [*fields[:at], whole, *fields[at + 1 :], *sides]
            whole = ("node", frame(name, at, in_list=True), fields)
        else:
            name = node[1] if node[1] == PLUGGED else frame(node[1], at)
            whole = ("node", name, [*node[2][:at], whole, *node[2][at + 1 :]])
    return whole

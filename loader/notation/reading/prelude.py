"""The prelude of named terms, kept in the cache so that using it needs no parser."""

import marshal
import os
import zlib
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from .... import rules
from ...errors import Source
from ...files.cache import cache_folder
from ...values import BLACK, WHITE, App, Bound, Lam, Term
from ..expansion import bottom_up

_FORMAT = 1


def prelude() -> Mapping[str, Term]:
    """The definitions of `rules/prelude.lam`, in its order."""
    return dict(_load())


@cache
def _load() -> dict[str, Term]:
    text = Path(rules.__file__).with_name("prelude.lam").read_bytes()
    folder = cache_folder()
    kept = folder and folder / f"prelude-{_FORMAT}-{marshal.version}-{zlib.crc32(text):08x}"
    if kept and (terms := _restore(kept)):
        return terms
    from .reader import Reader  # it reads with the prelude by default

    terms = Reader({}, "words").definitions_in(Source("prelude.lam", text.decode()))
    if kept:
        _keep(kept, terms)
    return terms


def _keep(path: Path, terms: dict[str, Term]) -> None:
    """A row for each node, children first. Unlike a pickle, this keeps the binders' names."""
    rows: list[tuple[object, ...]] = []
    row_of: dict[int, int] = {}
    for node in bottom_up(*terms.values()):
        row_of[id(node)] = len(rows)
        match node:
            case Bound(index):
                rows.append(("bound", index))
            case Lam(colour, body, hint):
                rows.append(("lam", colour == WHITE, row_of[id(body)], hint))
            case App(colour, function, argument):
                rows.append(("app", colour == WHITE, row_of[id(function)], row_of[id(argument)]))
            case _:
                return  # an open term: someone has edited the prelude
    data = marshal.dumps((rows, {name: row_of[id(term)] for name, term in terms.items()}))
    draft = path.with_name(f"{path.name}.{os.urandom(6).hex()}")
    with suppress(OSError):
        draft.write_bytes(_checksum(data) + data)
        draft.replace(path)


def _restore(path: Path) -> dict[str, Term] | None:
    try:
        data = path.read_bytes()
    except OSError:
        return None
    if not data[4:] or data[:4] != _checksum(data[4:]):
        return None
    rows, roots = marshal.loads(data[4:])
    nodes: list[Term] = []
    for row in rows:
        nodes.append(_node(row, nodes))
    return {name: nodes[row] for name, row in roots.items()}


def _node(row: tuple[Any, ...], nodes: list[Term]) -> Term:
    if row[0] == "bound":
        return Bound(row[1])
    kind, white, first, second = row
    colour = WHITE if white else BLACK
    if kind == "lam":
        return Lam(colour, nodes[first], second)
    return App(colour, nodes[first], nodes[second])


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4)

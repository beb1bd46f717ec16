"""The prelude of named terms, kept in the cache so that using it needs no parser."""

from collections.abc import Mapping
from functools import cache

from ....rules import FOLDER
from ...errors import Source
from ...files.cache import kept
from ..classes import Term
from .language import Definitions
from .term_files import entries_in
from .term_reader import TermReader


def prelude() -> Mapping[str, Term]:
    """The definitions of `rules/prelude.lam`, in its order."""
    return dict(_cached())


@cache
def _cached() -> dict[str, Term]:
    return kept("prelude", _read, FOLDER)


def _read() -> dict[str, Term]:
    source = Source("prelude.lam", (FOLDER / "prelude.lam").read_text(encoding="utf-8"))
    entries = entries_in(source, TermReader(Definitions({}), "words", lambda _: None, {}), True)
    return {entry.name: entry.term for entry in entries if entry.name}

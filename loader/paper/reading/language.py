"""What reading depends on: the named terms, the declared syntax and the user's flags."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ...notation.declared.signature import Signature
from ...notation.reading.resolver import InRule
from ..classes import Term
from ..painting import Paint, as_the_paper_paints
from ..signature import NOTHING_ADDED
from ..terms import size_and_depth


class Expanded(NamedTuple):
    term: Term
    size: int
    depth: int


@dataclass
class Definitions:
    """Named terms, each measured once, when it is first used."""

    terms: Mapping[str, Term]
    _measured: dict[str, Expanded] = field(default_factory=dict)

    def expanded(self, name: str) -> Expanded:
        term, known = self.terms[name], self._measured.get(name)
        if known is None or known.term is not term:
            known = self._measured[name] = Expanded(term, *size_and_depth(term))
        return known

    def remember(self, name: str, expanded: Expanded) -> None:
        self._measured[name] = expanded


class Language(NamedTuple):
    """What the rules in force and the user's flags add to reading."""

    signature: Signature = NOTHING_ADDED
    paint: Paint = as_the_paper_paints
    in_rule: InRule | None = None
    let_rec: bool = False  # every definition is as if marked `rec`
    fixed_point: Term | None = None

"""What reading depends on: the named terms, the declared syntax and the user's flags."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from ...datalog.syntax import Quote, Shape
from ...values import (
    Colour,
    Term,
    Value,
)
from ..declared.signature import (
    NOTHING_ADDED,
    Signature,
)
from ..expansion import as_the_paper_paints, size_and_depth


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


Paint: TypeAlias = Callable[[Colour, Term], Term]


class InRule(NamedTuple):
    """How a quote reads the names that may be a rule's variables, and a quote inside it."""

    is_variable: Callable[[str, Shape], bool]
    inner: Callable[[Quote, Shape], Value]


class Language(NamedTuple):
    """What the rules in force and the user's flags add to reading."""

    signature: Signature = NOTHING_ADDED
    paint: Paint = as_the_paper_paints
    in_rule: InRule | None = None
    let_rec: bool = False  # every definition is as if marked `rec`
    fixed_point: Term | None = None

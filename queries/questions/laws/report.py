"""What `laws` gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from ....loader import Value
from ...result import Result

Status: TypeAlias = Literal["holds", "refuted", "inconclusive"]


@dataclass(frozen=True)
class Example:
    """An instance. `size` is that of the terms and types that the law enumerates."""

    values: Mapping[str, Value]
    size: int
    sorts: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    scopes: Mapping[str, tuple[str, ...]] = field(default_factory=dict, compare=False, repr=False)


@dataclass(frozen=True)
class LawReport:
    """One law, tried up to `size`; that is None for a law whose premises fix their own size.

    `instances` met the premises, `random` of them drawn at random. Of the `undecided` ones, whose
    conclusion `cut_by` left open, `open_instance` is the smallest. `premises_cut_by` names the
    bounds that may have hidden more instances. `command` shows the counterexample again.
    A law is `remembered` if all this is from an earlier run on the same rules and bounds.
    """

    name: str
    comment: str
    statement: str
    tried: bool = False
    size: int | None = None
    instances: int = 0
    random: int = 0
    counterexample: Example | None = None
    command: str | None = None
    shrunk: bool = False
    undecided: int = 0
    open_instance: Example | None = None
    cut_by: frozenset[str] = frozenset()
    premises_cut_by: frozenset[str] = frozenset()
    remembered: bool = field(default=False, compare=False)
    premises_left_open: frozenset[str] = frozenset()  # by a gap or an ill-sorted value

    @property
    def status(self) -> Status:
        if self.counterexample:
            return "refuted"
        settled = self.instances and not self.undecided and not self.premises_left_open
        return "holds" if settled else "inconclusive"


@dataclass(frozen=True)
class Laws(Result):
    """`unused_rules` are the named rules that no instance used.

    `skipped` are the paper's laws, if the user's rules cannot have changed what they say.
    """

    laws: tuple[LawReport, ...]
    size: int
    unused_rules: tuple[str, ...]
    every_law: bool
    skipped: tuple[str, ...] = field(default=(), kw_only=True)

    def __getitem__(self, name: str) -> LawReport:
        return {law.name: law for law in self.laws}[name]

    @property
    def refuted(self) -> tuple[LawReport, ...]:
        return tuple(law for law in self.laws if law.status == "refuted")

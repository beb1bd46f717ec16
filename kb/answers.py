"""What a question gives back."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ..loader import Value


@dataclass(frozen=True)
class Answers:
    """The solutions of a goal, each a value for every variable, in a fixed order.

    Every solution is true. `cut_by` names the bounds that may have hidden others, or is
    "method" if the rules have no way to decide, "gap" if they leave out a case that was met,
    "sample" if a variable ranged over two numbers or names, or "sort" if a value was ill-sorted.
    Only `complete` answers show that a goal is false.
    """

    variables: tuple[str, ...]
    rows: tuple[tuple[Value, ...], ...]
    cut_by: frozenset[str] = frozenset()
    sorts: Mapping[str, str] = field(default_factory=dict, compare=False)
    fired: frozenset[str] = field(default=frozenset(), compare=False, repr=False)
    bounds: Mapping[str, int] = field(default_factory=dict, compare=False, repr=False)  # as run
    work: int = field(default=0, compare=False, repr=False)  # in facts, for all the rows

    @property
    def complete(self) -> bool:
        return not self.cut_by

    def __iter__(self) -> Iterator[dict[str, Value]]:
        return (dict(zip(self.variables, row, strict=True)) for row in self.rows)

    def __len__(self) -> int:
        return len(self.rows)

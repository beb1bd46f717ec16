"""What running two terms in contexts has shown."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from .....loader import Value
from ....result import Result, Truth
from ....runs.run import Run, Stage


@dataclass(frozen=True)
class Trial:
    """A context, the runs of both terms in it, and the preorders that they refute.

    Each of those has the two costs, where None is proved divergence.
    """

    context: Stage
    left: Run
    right: Run
    refutes: Mapping[str, tuple[int, int | None]]


@dataclass(frozen=True)
class Difference:
    """In this context the terms end in different constants, which no preorder observes."""

    context: Stage
    left: Stage
    right: Stage


@dataclass(frozen=True)
class Verdict:
    """`fails` has a `context`, with both costs and runs. `unknown` has how many were `tried`."""

    verdict: Truth
    because: str | None = None
    context: Value | None = None
    left_cost: int | None = None
    right_cost: int | None = None
    left_run: Run | None = None
    right_run: Run | None = None
    cut_by: frozenset[str] = frozenset()
    tried: int | None = None


@dataclass(frozen=True)
class Contrast(Result):
    """`trials` refute something, in the order that they were found, or are of the `given` context.

    All the contexts up to `size` were `tried`, and perhaps some `larger`. In so many the runs were
    `cut` short. The `measure` of a run is its "cost" or its "steps", and None if all are free.
    """

    left: Stage
    right: Stage
    by: str
    measure: str | None
    judgement: str | None
    at: Stage | None
    given: bool = False
    holding: tuple[str, ...] = ()
    trials: tuple[Trial, ...] = ()
    difference: Difference | None = None
    tried: int = 0
    size: int | None = None
    larger: bool = False
    cut: int = 0
    cut_by: frozenset[str] = frozenset()

    @property
    def preorders(self) -> Mapping[str, Verdict]:
        return {name: self[name] for name in ("imp", "int", "ctx")}

    def __getitem__(self, preorder: str) -> Verdict:
        if preorder not in ("imp", "int", "ctx"):
            raise KeyError(preorder)
        for trial in (each for each in self.trials if preorder in each.refutes):
            left, right = trial.refutes[preorder]
            return Verdict("fails", None, trial.context.term, left, right, trial.left, trial.right)
        if preorder in self.holding:
            return Verdict("holds", "reflexivity")
        return Verdict("unknown", cut_by=self.cut_by, tried=self.tried)

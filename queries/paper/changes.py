"""What `diff` looks at in the paper's calculus, and its words for what it finds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from ...kb.program.derived.reductions import reduction
from ...loader import Judgement, Struct, Term, Typing
from ...loader.values import by_order
from ..drawing.style import Style
from ..result import Truth, truth
from ..runs.changes import Fact, Observer, ReductionChange

_RELATIONS = ("step", "head_step", "hnf")


@dataclass(frozen=True)
class TypingChange:
    """A typing that the term has `gained`, or else lost."""

    term: Term
    typing: Typing
    gained: bool

    def text(self, style: Style) -> str:
        typing = self.typing
        return style.judgement(Judgement(typing.env, self.term, typing.type, typing.index))

    def json(self, style: Style) -> dict[str, Any]:
        return {"term": style.printer.term(self.term), "typing": style.typing_json(self.typing)}


@dataclass(frozen=True)
class VerdictChange:
    preorder: str
    left: Term
    right: Term
    before: Truth
    after: Truth

    @property
    def reversed(self) -> bool:
        return "unknown" not in (self.before, self.after)


def reductions(observer: Observer) -> Iterator[ReductionChange | None]:
    program = observer.after.program
    for name in (name for name in _RELATIONS if name in program.affected):
        yield observer.reduction(reduction(program, name), _terms(observer))


def typings(observer: Observer) -> Iterator[TypingChange]:
    program = observer.after.program
    for gained in (False, True) if "typing" in program.affected else ():
        if change := observer.judgement(program.predicates["typing"], gained, _terms(observer)):
            yield TypingChange(change.fact[0], Typing(*change.fact[1:]), gained)


def has_verdicts(observer: Observer) -> bool:
    return "below" in observer.after.program.affected


def verdicts(observer: Observer, preorders: Sequence[str]) -> Iterator[VerdictChange]:
    """For each preorder, the smallest reversal; failing that, the smallest other change."""
    if not has_verdicts(observer):
        return
    size = observer.size
    pairs = {*_pairs(observer, "lambda", size), *_pairs(observer, "checkers", size - 1)}
    ordered = sorted(pairs, key=observer.smallness)
    asked = [(name, t, u) for name in preorders for t, u in ordered]
    rows = [{"P": Struct(name.replace("-", "_")), "T": t, "U": u} for name, t, u in asked]
    changes = [
        VerdictChange(*question, truth(old), truth(new))
        for question, (old, new) in zip(asked, observer.both("below(P, T, U)", rows), strict=True)
        if truth(old) != truth(new)
    ]
    for _, alike in groupby(changes, lambda change: change.preorder):
        yield min(alike, key=lambda change: not change.reversed)


def _terms(observer: Observer) -> Iterator[list[Fact]]:
    """Those whose one free variable is x."""
    for size in range(observer.size + 1):
        old, new = observer.both("of_family(checkers, N, T)", [{"N": size}])[0]
        yield sorted({*old.rows, *new.rows}, key=by_order)


def _pairs(observer: Observer, family: str, size: int) -> Iterator[Fact]:
    goal, rows = "small_pair(F, 0, T, U)", [{"F": Struct(family)}]
    for kb in (observer.before, observer.after):
        yield from kb.solve(goal, rows, defaults={"instances": size})[0].rows

"""Where a derivation that the user wrote goes wrong: the innermost step that is no rule's."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from ....kb import Answers, KnowledgeBase
from ....loader import Node, Struct, Value
from ....loader.datalog.syntax import Call, Const, Var


@dataclass(frozen=True)
class Step:
    """`by(rule, conclusion, premises)`, at a `path` of premises, each counted from 1."""

    value: Value
    path: tuple[int, ...] = ()

    @property
    def parts(self) -> tuple[str, Node, tuple[Value, ...]] | None:
        match self.value:
            case Struct("by", (Struct(rule, ()), Node() as conclusion, tuple(premises))):
                return rule, conclusion, premises
        return None

    @property
    def premises(self) -> list["Step"]:
        below = self.parts[2] if self.parts else ()
        return [Step(value, (*self.path, number)) for number, value in enumerate(below, 1)]

    def claim(self, kb: KnowledgeBase, plain: bool) -> Call | None:
        """That this step proves its own conclusion, if that is a call of a predicate."""
        if not self.parts:
            return None
        conclusion = self.parts[1]
        known = kb.program.predicates.get(kb.program.resolve(conclusion.functor))
        if not known or known.arity != len(conclusion.args):
            return None
        return Call(known.name, tuple(map(Const, conclusion.args)), None, plain, Const(self.value))


def innermost_wrong(
    kb: KnowledgeBase, derivation: Value, plain: bool
) -> tuple[Step, frozenset[str]] | None:
    """A step that is not shown right though its premises are, with any bounds that cut its check.

    None if the derivation is right.
    """
    checks = _checks(kb, Step(derivation), plain)

    def wrong(steps: list[Step]) -> Step | None:
        bad = [step for step in steps if not checks.get(step.value)]
        return min(bad, key=lambda step: bool(cut_by(step)), default=None)

    def cut_by(step: Step) -> frozenset[str]:
        return checks[step.value].cut_by if step.value in checks else frozenset()

    step = wrong([Step(derivation)])
    while step and (inner := wrong(step.premises)) and (cut_by(step) or not cut_by(inner)):
        step = inner
    return step and (step, cut_by(step))


def _checks(kb: KnowledgeBase, root: Step, plain: bool) -> dict[Value, Answers]:
    """The engine's verdict on every step, in one run for each predicate."""
    steps: dict[tuple[str, int], list[Value]] = defaultdict(list)
    for step in _within(root):
        if claim := step.claim(kb, plain):
            steps[claim.predicate, len(claim.args)].append(step.value)
    checks: dict[Value, Answers] = {}
    for (predicate, arity), values in steps.items():
        goal = Call(predicate, tuple(Var(f"_{i}") for i in range(arity)), None, plain, Var("D"))
        checks |= zip(values, kb.solve((goal,), [{"D": value} for value in values]), strict=True)
    return checks


def _within(root: Step) -> Iterator[Step]:
    pending = [root]
    while pending:
        yield (step := pending.pop())
        pending += step.premises

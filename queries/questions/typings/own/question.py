"""What any judgement derives for a term."""

from dataclasses import dataclass

from .....kb import KnowledgeBase
from ....proofs.steps import Step
from ....result import Result, common
from ...derive.own.asking import Goal
from ...derive.own.reading import Asked


@dataclass(frozen=True)
class Judgements(Result):
    """The instances of what was `asked` that are derived. `cut_by` may have hidden others."""

    asked: Step
    typings: tuple[Step, ...]
    cut_by: frozenset[str]

    @property
    def complete(self) -> bool:
        return not self.cut_by


def listed(kb: KnowledgeBase, asked: Asked) -> Judgements:
    goal = Goal.of(asked)
    answers, steps = goal.answers(kb), goal.steps()
    found = tuple(goal.instance(steps, answer) for answer in answers)
    cut_by = frozenset[str]() if answers and not answers.variables else answers.cut_by
    return Judgements(steps.answer(asked.call), found, cut_by, **common(kb, *steps.terms))

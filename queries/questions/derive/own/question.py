"""A derivation by any judgement, or else where its rules fail."""

from dataclasses import dataclass, replace

from .....kb import Answers, KnowledgeBase
from ....proofs.proof import Proof
from ....proofs.proving import first_inference, proofs_of, question_of
from ....proofs.steps import Step, Steps
from ....result import Result, Truth, common, truth
from ...why_not.failures import Attempt
from ...why_not.search import diagnosed
from .asking import Goal
from .reading import Asked

_DEPTH = 150  # levels of rules that a failure is followed down


@dataclass(frozen=True)
class Judged(Result):
    """The `derivation` of the first of the `answers` to what was `asked`, or the `attempt`."""

    verdict: Truth
    asked: Step
    answers: Answers
    derivation: Proof | None = None
    attempt: Attempt | None = None

    @property
    def cut_by(self) -> frozenset[str]:
        return frozenset() if self.derivation else self.answers.cut_by


def judged(kb: KnowledgeBase, asked: Asked) -> Judged:
    goal = Goal.of(asked)
    rules, steps, given = asked.rules, goal.steps(), goal.given
    claim = steps.answer(asked.call)
    within, answers = goal.smallest_answers(kb)
    if not answers:
        attempt = None
        if not goal.open:
            question = question_of(kb, goal.text, given)
            attempt = diagnosed(kb, question, given, answers, rules, steps, _DEPTH)
        return Judged(truth(answers), claim, answers, None, attempt, **common(kb, *steps.terms))
    first = answers
    if goal.open:
        given, first = given | next(iter(answers)), replace(answers, rows=((),))
    inference = first_inference(within, question_of(kb, goal.text, given), given, first, rules)
    (derivation,) = proofs_of(inference, rules, steps)
    # A premise may have named a binder that the rules below it went under first.
    if lent := steps.lent():
        steps = Steps(rules, asked.call, asked.scope, [*steps.terms, *lent])
        (derivation,) = proofs_of(inference, rules, steps)
    return Judged("holds", claim, answers, derivation, **common(kb, *steps.terms))

"""why-not: the rules that came closest to deriving a goal, and where each of them failed."""

from dataclasses import dataclass

from ....kb import Answers, KnowledgeBase
from ....loader import InputError, Value
from ...paper.explaining import PapersClaims
from ...proofs.folding import Folding
from ...proofs.proving import question_of
from ...result import Result, Truth, common, or_default, truth
from .failures import Attempt
from .search import diagnosed

DEPTH = 6  # levels of rules


@dataclass(frozen=True)
class Diagnosis(Result):
    """`attempt` is at the goal itself. There is none if the goal holds after all."""

    verdict: Truth
    answers: Answers
    attempt: Attempt | None = None


def why_not(
    goal: str,
    /,
    *,
    depth: int = DEPTH,
    full: bool = False,
    kb: KnowledgeBase | None = None,
    **given: Value,
) -> Diagnosis:
    """Say where the rules fail, `depth` levels down. With `full`, look into bookkeeping too."""
    if depth < 0:
        raise InputError("--depth must be 0 or more")
    kb = or_default(kb)
    with kb.one_question():
        answers = kb.ask(goal, **given)
        question = question_of(kb, goal, given)
        kb = kb.about(question)
        claims = PapersClaims(kb.program, [*given.values(), *question.constants.values()])
        if answers:
            return Diagnosis("holds", answers, **common(kb, *claims.terms))
        attempt = diagnosed(kb, question, given, answers, Folding(kb.program, full), claims, depth)
    return Diagnosis(truth(answers), answers, attempt, **common(kb, *claims.terms))

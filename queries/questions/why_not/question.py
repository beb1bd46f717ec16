"""why-not: the rules that came closest to deriving a goal, and where each of them failed."""

from dataclasses import dataclass

from ....kb import Answers, KnowledgeBase
from ....kb.explaining.near_misses import Trials
from ....loader import InputError, Value
from ....loader.datalog.syntax import Const
from ...result import Result, Truth, common, or_default
from ..why.folding import Folding
from ..why.literals import Claims, question_of
from .failures import Attempt
from .search import Search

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
        values = {**given, **question.constants}
        claims = Claims(kb.program, values.values())
        if answers:
            return Diagnosis("holds", answers, **common(kb, *claims.terms))
        trials = Trials(kb, answers.bounds)
        expected = {name: Const(value) for name, value in values.items()}
        (progress,) = trials.run([trials.of_goal(question, expected)])
        search = Search(kb, trials, claims, Folding(kb.program, full), answers.complete)
        attempt = search.attempt(progress, (), depth, frozenset())
    verdict = "fails" if answers.complete else "unknown"
    return Diagnosis(verdict, answers, attempt, **common(kb, *claims.terms))

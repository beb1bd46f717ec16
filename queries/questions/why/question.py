"""why: a proof of a goal from the rules."""

from dataclasses import dataclass, field

from ....kb import Answers, KnowledgeBase
from ....loader import Value
from ....loader.datalog.syntax import Literal
from ...paper.explaining import PapersClaims
from ...proofs.folding import Folding
from ...proofs.proof import Proof
from ...proofs.proving import first_inference, proofs_of, question_of
from ...result import Result, Truth, common, or_default, truth
from ..query.question import literals_of


@dataclass(frozen=True)
class Explanation(Result):
    """A proof of each literal of the goal, for the first of `answers` if there is one."""

    verdict: Truth
    answers: Answers
    proofs: tuple[Proof, ...] = ()
    goal: tuple[Literal, ...] = field(default=(), kw_only=True, compare=False, repr=False)
    full: bool = field(default=False, kw_only=True, compare=False, repr=False)


def why(
    goal: str, /, *, full: bool = False, kb: KnowledgeBase | None = None, **given: Value
) -> Explanation:
    """Prove a goal, by the plain rules if they can. With `full`, bookkeeping is unfolded too."""
    kb = or_default(kb)
    with kb.one_question():
        answers = kb.ask(goal, **given)
        question = question_of(kb, goal, given)
        kb = kb.about(question)
        claims = PapersClaims(kb.program, [*question.constants.values(), *given.values()])
        if not answers:
            return Explanation(truth(answers), answers, **common(kb, *claims.terms))
        folding = Folding(kb.program, full)
        inference = first_inference(kb, question, given, answers, folding)
    proofs = proofs_of(inference, folding, claims)
    written = literals_of(kb, goal) if kb.program.signature.has_scopes else ()
    return Explanation(
        "holds", answers, proofs, goal=written, full=full, **common(kb, *claims.terms)
    )

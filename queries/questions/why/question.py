"""why: a proof of a goal from the rules."""

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

from ....kb import Answers, EngineError, KnowledgeBase, LimitExceeded
from ....kb.compiler import Question
from ....kb.explaining.proofs import Inference, prove
from ....loader import Place, Value
from ....loader.datalog.syntax import Call, Comparison, Const, Not
from ...result import Result, Truth, common, or_default
from .folding import Folding
from .literals import PATIENCE, Claim, Claims, question_of

Ground: TypeAlias = Literal["rule", "fact", "test", "absence", "aggregate", "folded", "repeated"]


@dataclass(frozen=True)
class Proof:
    """A claim and what it rests on: a `rule` with its `premises`, or a `fact`, or else a leaf.

    `folded` is bookkeeping, whose proof is left out; `repeated` is proved earlier in the tree.
    """

    claim: Claim
    ground: Ground
    rule: str | None = None
    place: Place | None = None
    shortcut: bool = False
    premises: list["Proof"] = field(default_factory=list)


@dataclass(frozen=True)
class Explanation(Result):
    """A proof of each literal of the goal, for the first of `answers` if there is one."""

    verdict: Truth
    answers: Answers
    proofs: tuple[Proof, ...] = ()


def why(
    goal: str, /, *, full: bool = False, kb: KnowledgeBase | None = None, **given: Value
) -> Explanation:
    """Prove a goal, by the plain rules if they can. With `full`, bookkeeping is unfolded too."""
    kb = or_default(kb)
    with kb.one_question():
        answers = kb.ask(goal, **given)
        question = question_of(kb, goal, given)
        claims = Claims(kb.program, [*question.constants.values(), *given.values()])
        if not answers:
            verdict = "fails" if answers.complete else "unknown"
            return Explanation(verdict, answers, **common(kb, *claims.terms))
        folding = Folding(kb.program, full)
        inference = _inference(kb, question, given, answers, folding)
    proofs = _Tree(folding, claims).of(inference)
    return Explanation("holds", answers, proofs, **common(kb, *claims.terms))


def _inference(
    kb: KnowledgeBase,
    question: Question,
    given: Mapping[str, Value],
    answers: Answers,
    folding: Folding,
) -> Inference:
    row = (*given.values(), *question.constants.values(), *answers.rows[0])
    if kb.shortcuts_on():
        # Given the answer, the plain rules have only to check it, and need not search.
        checking = replace(question, given=(*question.given, *question.wanted), wanted=())
        with contextlib.suppress(LimitExceeded), kb.at_most(min(PATIENCE, kb.time_left / 2)):
            plain = kb.but(shortcuts=False)
            if found := prove(plain, checking, row, answers.bounds, folding.unfolds):
                return found
    found = prove(kb, question, row, answers.bounds, folding.unfolds)
    if found is None:
        raise EngineError("the engine derived this goal, but then found no proof of it")
    return found


class _Tree:
    """Builds proofs from the root down, with no recursion: they may be thousands deep."""

    def __init__(self, folding: Folding, claims: Claims) -> None:
        self._folding, self._claims = folding, claims
        self._proved: set[Inference] = set()

    def of(self, goal: Inference) -> tuple[Proof, ...]:
        roots: list[Proof] = []
        pending = [(roots, *premise) for premise in self._premises(goal, None)][::-1]
        while pending:
            siblings, claim, inference = pending.pop()
            siblings.append(proof := self._node(claim, inference))
            if inference and proof.ground == "rule":
                below = [(proof.premises, *each) for each in self._premises(inference, claim)]
                pending += reversed(below)
                self._proved |= {inference} if inference.proofs else set()
        return tuple(roots)

    def _premises(
        self, inference: Inference, conclusion: Claim | None
    ) -> Iterator[tuple[Claim, Inference | None]]:
        """The premises to show. Those of an iteration are its steps, side by side and in order."""
        chain = [inference]
        while self._folding.iterates(chain[-1].rule) and 0 in chain[-1].proofs:
            chain.append(chain[-1].proofs[0])
        for link in reversed(chain):
            claims = self._claims.of(
                link.rule, link.bindings, conclusion.scopes if conclusion else ()
            )
            for position, premise in enumerate(link.rule.premises):
                earlier = position == 0 and link is not chain[-1]
                if not earlier and self._folding.tells(
                    link.rule, premise.literal, claims[position]
                ):
                    yield claims[position], link.proofs.get(position)

    def _node(self, claim: Claim, inference: Inference | None) -> Proof:
        program, literal = self._folding.program, claim.literal
        if not isinstance(literal, Call):
            kinds: dict[type, Ground] = {Comparison: "test", Not: "absence"}
            return Proof(claim, kinds.get(type(literal), "aggregate"))
        if inference is None:
            return Proof(claim, "fact" if literal.predicate == "limit" else "folded")
        if inference in self._proved:
            return Proof(claim, "repeated")
        if clause := inference.rule.clause:
            ground = "rule" if clause.body or clause.name else "fact"
            shortcut = program.shortcut_of(clause) is not None
            return Proof(claim, ground, clause.name, clause.origin.place, shortcut)
        fact = tuple(arg.value for arg in literal.args if isinstance(arg, Const))
        origin = program.facts.get(program.resolve(literal.predicate), {}).get(fact)
        return Proof(claim, "fact", place=origin and origin.place)

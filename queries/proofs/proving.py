"""Making proofs of the rule instances that the engine has found."""

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import replace

from ...kb import Answers, EngineError, KnowledgeBase, LimitExceeded
from ...kb.compiler import Question, checked
from ...kb.explaining.proofs import Inference, prove
from ...loader import Value, parse_goal
from ...loader.datalog.syntax import Call, Comparison, Const, Not
from .claims import Claim
from .folding import Folding
from .proof import Ground, Proof
from .scoping import Claims

PATIENCE = 10.0  # seconds for an attempt that an explanation can do without
_LEAVES: dict[type, Ground] = {Comparison: "test", Not: "absence"}


def question_of(kb: KnowledgeBase, goal: str, given: Mapping[str, Value]) -> Question:
    """The goal, checked again once it has been asked, and so with no second round of notes."""
    reader = kb.reader.but(note=lambda _: None)
    return checked(kb.program, reader, parse_goal(goal), given, True, lambda _: None)


def first_inference(
    kb: KnowledgeBase,
    question: Question,
    given: Mapping[str, Value],
    answers: Answers,
    folding: Folding,
) -> Inference:
    """How the first answer is derived: by the plain rules, if they can."""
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


def proofs_of(goal: Inference, folding: Folding, claims: Claims) -> tuple[Proof, ...]:
    """A proof of each literal. They may be thousands deep, so they grow with no recursion."""
    root = Proof(Claim(Call("", ()), ()), "rule")
    proved, size = set[Inference](), 0
    pending = [(root, *premise) for premise in _premises(goal, None, folding, claims)][::-1]
    while pending:
        parent, claim, inference = pending.pop()
        if (
            inference
            and inference.rule.clause
            and folding.program.is_each(inference.rule.clause.head)
        ):
            items = _premises(inference, claim, folding, claims)  # they stand in its place
            pending += [(parent, *each) for each in items][::-1]
            continue
        size += 1
        repeated = inference in proved and size > folding.repeats
        proof = Proof(claim, "repeated") if repeated else _node(claim, inference, folding)
        apart = folding.conditions and proof.is_aside and parent is not root
        (parent.conditions if apart else parent.premises).append(proof)
        if inference and proof.ground == "rule":
            pending += [(proof, *each) for each in _premises(inference, claim, folding, claims)][
                ::-1
            ]
            proved |= {inference} if inference.proofs else set()
    return tuple(root.premises)


def _premises(
    inference: Inference, conclusion: Claim | None, folding: Folding, claims: Claims
) -> Iterator[tuple[Claim, Inference | None]]:
    """The premises to show. Those of an iteration are its steps, side by side and in order."""
    chain = [inference]
    while folding.iterates(chain[-1].rule) and 0 in chain[-1].proofs:
        chain.append(chain[-1].proofs[0])
    for link in reversed(chain):
        made = claims.of(link.rule, link.bindings, conclusion)
        for position, premise in enumerate(link.rule.premises):
            earlier = position == 0 and link is not chain[-1]
            if not earlier and folding.tells(link.rule, premise.literal, made[position]):
                yield made[position], link.proofs.get(position)


def _node(claim: Claim, inference: Inference | None, folding: Folding) -> Proof:
    program, literal = folding.program, claim.literal
    if not isinstance(literal, Call):
        return Proof(claim, _LEAVES.get(type(literal), "aggregate"))
    if inference is None:
        return Proof(claim, "fact" if literal.predicate == "limit" else "folded")
    if clause := inference.rule.clause:
        ground = "rule" if clause.body or clause.name else "fact"
        shortcut = program.shortcut_of(clause) is not None
        return Proof(claim, ground, clause.name, clause.origin.place, shortcut)
    fact = tuple(arg.value for arg in literal.args if isinstance(arg, Const))
    origin = program.facts.get(program.resolve(literal.predicate), {}).get(fact)
    return Proof(claim, "fact", place=origin and origin.place)

"""Proofs of derived facts. The engine finds the rule instances; this picks a smallest tree.

Beside each procedure goes one with the same inputs that also gives a rule's number and the values
of its variables. Starting from the goal, `needed` says which facts such instances are wanted for,
so only those that bear on the goal are read back.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from ..loader.syntax import Apply, Call, Const, Pattern, Var
from ..loader.values import Node, by_order
from .cuts import needed
from .engines.protocol import ROW
from .instances import Bindings, instantiate
from .knowledge_base import KnowledgeBase
from .patterns import names
from .plan import Goal, Plan, Procedure, Rule, mentioned
from .planner import ROW_NUMBER, Planner
from .program import Fact
from .questions import Question, runnable
from .settings import Bounds

Unfolds: TypeAlias = Callable[[Rule, Call], bool]  # whether a rule's premise is to be proved too
_USED = Procedure("used", (True, False, False))


@dataclass(frozen=True, eq=False)
class Inference:
    """An instance of a rule. `proofs` has, by position, those of the premises that unfold."""

    rule: Rule
    bindings: Bindings
    proofs: dict[int, "Inference"] = field(default_factory=dict)


def prove(
    kb: KnowledgeBase, question: Question, row: Fact, bounds: Bounds, unfolds: Unfolds
) -> Inference | None:
    """A smallest proof of a goal, if there is one within the bounds.

    `row` has the values of the question's given variables, and then those of the answer to prove.
    """
    planner = Planner(kb.program, kb.shortcuts_on())
    answer = planner.answer(question.body, question.given, (), own=True)
    variables = (ROW_NUMBER, *map(Var, (*question.given, *question.wanted)))
    planner.data[ROW] = Procedure("rows", (False,) * len(variables))
    answer = replace(answer, body=(Goal(planner.data[ROW], variables), *answer.body[1:]))
    rules = _explained(answer, planner.reached(), unfolds)
    recording = [answer, *_recording(rules)]
    plan = planner.plan(recording, [_USED])
    plan = Plan(needed(plan.rules, [_USED]), plan.data, [_USED])
    (used,), _ = kb.run(runnable(plan, kb.settings.engine), plan.data, [(0, *row)], bounds)
    instances = []
    for _, number, values in sorted(used, key=by_order):
        assert isinstance(number, int) and isinstance(values, Node)
        rule, goals = rules[number]
        bindings = dict(zip(_variables(rule), map(Const, values.args), strict=True))
        instances.append((Inference(rule, bindings), goals))
    return _smallest(instances, answer)


def _explained(
    answer: Rule, rules: list[Rule], unfolds: Unfolds
) -> list[tuple[Rule, dict[int, Goal]]]:
    """The rules that a proof can use, each with the goals of the premises that unfold."""
    by_head: dict[Procedure, list[Rule]] = defaultdict(list)
    for rule in rules:
        by_head[rule.head.procedure].append(rule)
    defined, found, pending = set(by_head), [], [answer]
    for rule in pending:
        goals = {
            position: goal
            for position, premise in enumerate(rule.premises)
            if isinstance(premise.literal, Call) and unfolds(rule, premise.literal)
            if isinstance(goal := premise.steps[-1], Goal) and goal.procedure in defined
        }
        found.append((rule, goals))
        for goal in goals.values():
            pending += by_head.pop(goal.procedure, ())
    return found


def _variables(rule: Rule) -> list[str]:
    return sorted(names(*rule.head.args).union(*map(mentioned, rule.body)))


def _recording(rules: list[tuple[Rule, dict[int, Goal]]]) -> Iterator[Rule]:
    for number, (rule, goals) in enumerate(rules):
        instance = (Const(number), Apply("values", tuple(map(Var, _variables(rule)))))
        yield Rule(_support(rule.head, *instance), rule.body)
        for goal in goals.values():
            yield Rule(_needed(goal), (Goal(_USED, (ROW_NUMBER, *instance)),))
    for procedure in dict.fromkeys(rule.head.procedure for rule, _ in rules):
        fact = Goal(procedure, tuple(Var(f"#{i}") for i in range(len(procedure.mode))))
        instance = (Var("#number"), Var("#values"))
        if procedure == rules[0][0].head.procedure:  # the goal itself
            body = (_support(Goal(procedure, (ROW_NUMBER,)), *instance),)
        else:
            body = (_needed(fact), _support(fact, *instance))
        yield Rule(Goal(_USED, (ROW_NUMBER, *instance)), body)


def _support(goal: Goal, *instance: Pattern) -> Goal:
    name, mode = goal.procedure.name, goal.procedure.mode
    return Goal(Procedure(f"{name} support", (*mode, False, False)), (*goal.args, *instance))


def _needed(goal: Goal) -> Goal:
    mode = (True,) + (False,) * len(goal.args)
    return Goal(Procedure(f"{goal.procedure.name} needed", mode), (ROW_NUMBER, *goal.args))


def _smallest(instances: list[tuple[Inference, dict[int, Goal]]], answer: Rule) -> Inference | None:
    """Knuth's generalisation of Dijkstra's algorithm. A fact is proved only from facts that were
    proved before it, so the proof is well founded even where the instances form cycles."""

    def ground(goal: Goal, inference: Inference) -> Goal:
        return replace(goal, args=tuple(instantiate(a, inference.bindings) for a in goal.args))

    waiting: dict[Goal, list[tuple[int, int]]] = defaultdict(list)
    for number, (inference, goals) in enumerate(instances):
        for position, goal in goals.items():
            waiting[ground(goal, inference)].append((number, position))
    sizes = [1] * len(instances)
    ready = [(1, number) for number, (_, goals) in enumerate(instances) if not goals]
    while ready:
        size, number = heapq.heappop(ready)
        proof = instances[number][0]
        if proof.rule is answer:
            return proof
        for user, position in waiting.pop(ground(proof.rule.head, proof), ()):
            inference, goals = instances[user]
            inference.proofs[position] = proof
            sizes[user] += size
            if len(inference.proofs) == len(goals):
                heapq.heappush(ready, (sizes[user], user))
    return None

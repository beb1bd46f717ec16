"""Proofs of derived facts. The engine finds the rule instances; this picks a small tree of them."""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from ...loader.datalog.syntax import Const, Var
from ...loader.values import Node, by_order
from ..compiler import Question, runnable
from ..knowledge_base import KnowledgeBase
from ..planning.cuts import needed
from ..planning.plan import Goal, Plan, Procedure, Rule
from ..planning.planner import ROW_NUMBER, Planner
from ..program.program import ROW, Fact
from ..program.unification import Bindings, instantiate
from ..settings import Bounds
from . import recording
from .recording import COUNTED, READ, Explained, Unfolds

# A dense relation has far more instances than facts, and low proofs. Beyond so many instances,
# the engine is asked to pick among them, which it can do for proofs up to this height.
MOST_READ = 5000
LOW = 12


@dataclass(frozen=True, eq=False)
class Inference:
    """An instance of a rule. `proofs` has, by position, those of the premises that unfold."""

    rule: Rule
    bindings: Bindings
    proofs: dict[int, "Inference"] = field(default_factory=dict)


def prove(
    kb: KnowledgeBase, question: Question, row: Fact, bounds: Bounds, unfolds: Unfolds
) -> Inference | None:
    """A small proof of a goal, if there is one within the bounds.

    `row` has the values of the question's given variables, and then those of the answer to prove.
    """
    planner = Planner(kb.program, kb.shortcuts_on())
    answer = planner.answer(question.body, question.given, (), own=True)
    variables = (ROW_NUMBER, *map(Var, (*question.given, *question.wanted)))
    planner.data[ROW] = Procedure("rows", (False,) * len(variables))
    answer = replace(answer, body=(Goal(planner.data[ROW], variables), *answer.body[1:]))
    rules = recording.explained(answer, planner.reached(), unfolds)

    def read(selection: Iterable[Rule], *wanted: Procedure) -> list[list[Fact]]:
        plan = planner.plan([*recording.rules_for(rules), *selection], [*wanted])
        plan = Plan(needed(plan.rules, [*wanted]), plan.data, [*wanted])  # cuts do not matter
        return kb.run(runnable(plan, kb.settings.engine), plan.data, [(0, *row)], bounds)[0]

    instances, counted = read(recording.if_at_most(MOST_READ), READ, COUNTED)
    if instances or counted == [(0, 0)]:
        return _smallest(rules, instances)
    low = _smallest(rules, *read(recording.lowest(rules, LOW), READ))
    return low or _smallest(rules, *read(recording.every_instance(), READ))


def _smallest(rules: list[Explained], rows: list[Fact]) -> Inference | None:
    """Knuth's generalisation of Dijkstra's algorithm. A fact is proved only from facts that were
    proved before it, so the proof is well founded even where the instances form cycles."""
    variables = [each.variables for each in rules]
    instances: list[tuple[Inference, dict[int, Goal]]] = []
    waiting: dict[Goal, list[tuple[int, int]]] = defaultdict(list)
    for _, number, values in sorted(rows, key=by_order):
        assert isinstance(number, int) and isinstance(values, Node)
        _, rule, goals = rules[number]
        bindings = dict(zip(variables[number], map(Const, values.args), strict=True))
        for position, goal in goals.items():
            waiting[_ground(goal, bindings)].append((len(instances), position))
        instances.append((Inference(rule, bindings), goals))
    sizes = [1] * len(instances)
    ready = [(1, number) for number, (_, goals) in enumerate(instances) if not goals]
    while ready:
        size, number = heapq.heappop(ready)
        proof = instances[number][0]
        if proof.rule is rules[0].rule:
            return proof
        for user, position in waiting.pop(_ground(proof.rule.head, proof.bindings), ()):
            inference, goals = instances[user]
            inference.proofs[position] = proof
            sizes[user] += size
            if len(inference.proofs) == len(goals):
                heapq.heappush(ready, (sizes[user], user))
    return None


def _ground(goal: Goal, bindings: Bindings) -> Goal:
    return Goal(goal.procedure, tuple(instantiate(arg, bindings) for arg in goal.args))

"""The third truth value: following a bound's cuts up to the question.

For a procedure p that a bound can cut, `p cut(Inputs, Bound)` says that answers to this call may
be missing. Whatever makes the call inherits the cut, and `not` and aggregates over a cut call do
not fire. So every answer is true, and a question with no cut has all its answers.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...loader.datalog.syntax import Clause, Const, Pattern, Var
from ...loader.values import Struct
from ..graphs import reachable
from ..program.patterns import names
from .plan import Absent, Fold, Goal, Plan, Procedure, Rule, Step, Test, goals_of, mentioned

BOUND = Var("#bound")


@dataclass
class Doubts:
    """The planned `unknown` and `settled` clauses, by procedure."""

    unknown: dict[Procedure, list[Rule]] = field(default_factory=dict)
    settled: dict[Procedure, list[Rule]] = field(default_factory=dict)
    # The library's `settled` cannot vouch for what a user has added: these keep their cuts.
    unvouched: dict[Procedure, set[Clause]] = field(default_factory=dict)

    def add(
        self,
        clause: Clause,
        procedure: Procedure,
        inputs: tuple[Pattern, ...],
        body: tuple[Step, ...],
    ) -> None:
        if clause.unknown_by is None:
            head = _about(procedure, "settled", inputs)
            self.settled.setdefault(procedure, []).append(Rule(head, body))
        else:
            self.cut(procedure, inputs, clause.unknown_by, body, clause)

    def cut(
        self,
        procedure: Procedure,
        inputs: tuple[Pattern, ...],
        reason: str,
        body: tuple[Step, ...],
        clause: Clause | None = None,
    ) -> None:
        head = _about(procedure, "cut", inputs, Const(Struct(reason)))
        self.unknown.setdefault(procedure, []).append(Rule(head, body, clause))

    def never(self, procedure: Procedure) -> bool:
        """Whether every call is settled."""
        return procedure not in self.unvouched and any(
            not rule.body
            and len(names(*args)) == len(args) == sum(isinstance(a, Var) for a in args)
            for rule in self.settled.get(procedure, ())
            for args in [rule.head.args]
        )


def _about(procedure: Procedure, role: str, inputs: tuple[Pattern, ...], *more: Pattern) -> Goal:
    mode = (True,) * len(inputs) + (False,) * len(more)
    return Goal(Procedure(f"{procedure.name} {role}", mode, procedure.name), (*inputs, *more))


def with_cuts(plan: Plan, doubts: Doubts) -> Plan:
    callers: dict[str, list[str]] = defaultdict(list)
    for rule in plan.rules:
        if not doubts.never(rule.head.procedure):
            for goal in (goal for step in rule.body for goal in goals_of(step)):
                callers[goal.procedure.name].append(rule.head.procedure.name)
    cuttable = reachable(callers, [p.name for p in doubts.unknown if not doubts.never(p)])

    def guarded(rule: Rule) -> Rule:
        return replace(rule, body=tuple(s for step in rule.body for s in _guard(step, cuttable)))

    rules = list(map(guarded, plan.rules))
    cuts = {procedure: list(declared) for procedure, declared in doubts.unknown.items()}
    for rule in plan.rules:
        if rule.head.procedure.name in cuttable:
            cuts.setdefault(rule.head.procedure, []).extend(map(guarded, _inherit(rule, cuttable)))
    for procedure, found in cuts.items():
        inputs = tuple(Var(f"#{i}") for i in range(sum(procedure.mode)))
        cut = _about(procedure, "cut", inputs, BOUND)
        if settled := doubts.settled.get(procedure):
            raw = _about(procedure, "raw", inputs, BOUND)
            kept = doubts.unvouched.get(procedure, ())
            found = [
                r if r.clause in kept else Rule(replace(r.head, procedure=raw.procedure), r.body)
                for r in found
            ]
            found += map(guarded, settled)
            found.append(Rule(cut, (raw, Absent((_about(procedure, "settled", inputs),)))))
        rules += [*found, Rule(_about(procedure, "doubt", inputs), (cut,))]
    wanted = plan.wanted + [_about(p, "cut", (BOUND,), BOUND).procedure for p in plan.wanted]
    return Plan(needed(rules, wanted), plan.data, wanted)


def _guard(step: Step, cuttable: set[str]) -> tuple[Step, ...]:
    match step:
        case Absent((goal,), True) if goal.procedure.name in cuttable:
            return (Absent((goal, _about(goal.procedure, "doubt", goal.inputs))),)
        case Fold(_, function, goal, _, True) if goal.procedure.name in cuttable:
            if function != "first":
                return (Absent((_about(goal.procedure, "doubt", goal.inputs),)), step)
    return (step,)


def _inherit(rule: Rule, cuttable: set[str]) -> Iterator[Rule]:
    """A rule is cut where its body gets as far as a call that is cut."""
    head = _about(rule.head.procedure, "cut", rule.head.inputs, BOUND)
    bound = names(*rule.head.inputs)
    for position, step in enumerate(rule.body):
        for goal in goals_of(step):
            if goal.procedure.name in cuttable:
                body = [*rule.body[:position], _about(goal.procedure, "cut", goal.inputs, BOUND)]
                if names(*goal.args) <= bound:  # a ground call that succeeds lacks nothing
                    body.append(Absent((goal,)))
                elif isinstance(step, Fold) and step.function == "first":
                    body.append(Fold(Var("#found"), "count", goal, None, False))
                    body.append(Test("=", Var("#found"), Const(0)))
                yield Rule(head, tuple(body), rule.clause)
        bound |= mentioned(step)


def needed(rules: list[Rule], wanted: list[Procedure]) -> list[Rule]:
    graph: dict[str, list[str]] = defaultdict(list)
    for rule in rules:
        graph[rule.head.procedure.name] += [
            g.procedure.name for s in rule.body for g in goals_of(s)
        ]
    reached = reachable(graph, [procedure.name for procedure in wanted])
    return [rule for rule in rules if rule.head.procedure.name in reached]

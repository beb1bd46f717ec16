"""Leaving out the rules that no call can match: `run(normal, ...)`, if only `head` is asked."""

from collections import defaultdict
from dataclasses import replace
from typing import TypeAlias

from ....loader.datalog.syntax import Const, Pattern, Var
from ...planning.plan import Plan, Rule, goals_of

Values: TypeAlias = frozenset[Pattern] | None  # the constants that an input can be; None for any


def pruned(plan: Plan) -> Plan:
    rules: dict[str, list[Rule]] = defaultdict(list)
    for rule in plan.rules:
        rules[rule.head.procedure.name].append(rule)
    asked: dict[str, list[Values]] = {p.name: [None] * sum(p.mode) for p in plan.wanted}
    pending, used = dict.fromkeys(asked), set[int]()
    while pending:
        name, _ = pending.popitem()
        for rule in rules[name]:
            given = list(zip(rule.head.inputs, asked[name], strict=True))
            if any(
                isinstance(arg, Const) and values and arg not in values for arg, values in given
            ):
                continue
            used.add(id(rule))
            known = {arg.name: values for arg, values in given if isinstance(arg, Var)}
            for goal in (goal for step in rule.body for goal in goals_of(step)):
                callee, passed = goal.procedure.name, [_values(arg, known) for arg in goal.inputs]
                both = zip(asked.get(callee, passed), passed, strict=True)
                if (wider := [a and b and a | b for a, b in both]) != asked.get(callee):
                    asked[callee], pending[callee] = wider, None
    return replace(plan, rules=[rule for rule in plan.rules if id(rule) in used])


def _values(arg: Pattern, known: dict[str, Values]) -> Values:
    if isinstance(arg, Var):
        return known.get(arg.name)
    return frozenset({arg}) if isinstance(arg, Const) else None

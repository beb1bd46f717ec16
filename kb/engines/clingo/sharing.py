"""Procedures that are always wanted on the same inputs, and so need one demand between them."""

from collections import defaultdict
from collections.abc import Callable

from ....loader.datalog.syntax import Var
from ...planning.plan import Plan, Procedure, goals_of


def shared_demands(plan: Plan) -> Callable[[Procedure], str]:
    """For each procedure, the name of the one whose demand it uses.

    With `p(X, Z) :- q(X, Y), ...`, whatever is asked of p is asked of q. If nothing else is, the
    two demands are one.
    """
    callers: dict[str, set[str | None]] = defaultdict(set)  # None for one that passes other inputs
    opened: set[str] = set()
    for rule in plan.rules:
        caller, inputs = _name(rule.head.procedure), rule.head.inputs
        general = len({arg for arg in inputs if isinstance(arg, Var)}) == len(inputs)
        for position, step in enumerate(rule.body):
            for goal in goals_of(step):
                callee, same = _name(goal.procedure), goal.inputs == inputs
                if not same or callee != caller:
                    callers[callee].add(caller if same else None)
                    if same and general and position == 0:
                        opened.add(callee)
    owners: dict[str, str] = {}

    def owner(name: str) -> str:
        while name in owners:
            name = owners[name]
        return name

    for name in sorted(opened - set(map(_name, plan.wanted))):
        match list(callers[name]):
            case [str(only)] if owner(only) != name:
                owners[name] = only
    return lambda procedure: owner(_name(procedure))


def _name(procedure: Procedure) -> str:
    return procedure.follows or procedure.name

"""Separating the strata that demand has tied together.

In `p(X) :- p(Y), e(Y, X), not q(X)`, the demand for q comes from p, which needs all of q: a cycle
through negation that the source did not have. Its negations are held back. The rest is grounded,
then the negations of the lowest stratum that has any to decide, then what follows from those, and
so on. Each is therefore decided after everything below it is complete.
"""

from collections import defaultdict
from itertools import groupby

from ....loader.errors import Place
from ...graphs import components
from ...planning.plan import Goal, Rule, goals_of
from ..protocol import Grounding, Line, Stage

_STAGED = "held_"


def strata(rules: list[Rule]) -> dict[str, int]:
    edges: dict[str, list[tuple[str, bool]]] = defaultdict(list)
    for rule in rules:
        edges[rule.head.procedure.name] += [
            (goal.procedure.name, not isinstance(step, Goal))
            for step in rule.body
            for goal in goals_of(step)
        ]
    component = components({name: [used for used, _ in out] for name, out in edges.items()})
    level: dict[int, int] = defaultdict(int)
    for name in sorted(edges, key=component.__getitem__):
        for used, closed in edges[name]:
            level[component[name]] = max(level[component[name]], level[component[used]] + closed)
    return {name: level[number] for name, number in component.items()}


def schedule(
    lines: list[Line],
    arities: dict[str, int],
    wanted: list[tuple[str, int]],
    checks: list[tuple[str, Place | None]],
) -> Grounding:
    graph: dict[str, list[str]] = defaultdict(list)
    for line in lines:
        graph[line.head] += [*line.uses, *line.negated]
    component = components(graph)

    def held(line: Line) -> bool:
        return any(component[name] == component[line.head] for name in line.negated)

    tied = {component[line.head] for line in lines if held(line)}
    stages: list[Stage] = []
    in_order = sorted(lines, key=lambda line: component[line.head])
    for knot, group in groupby(
        in_order, lambda x: component[x.head] if component[x.head] in tied else -1
    ):
        members = list(group)
        if knot not in tied:
            stages.append(Stage(members, [], []))
            continue
        free = [line for line in members if not held(line)]
        waiting: dict[int, list[Line]] = defaultdict(list)
        read = {(name, line.stratum) for line in filter(held, members) for name in line.uses}
        for line in filter(held, members):
            if (line.head, line.stratum) in read:
                free.append(_passing_on(line.head, arities))
                line = line._replace(text=_STAGED + line.text, head=_STAGED + line.head)
            waiting[line.stratum].append(line)
        before = stages.pop().once if stages and not stages[-1].held else []
        stages.append(Stage(before, free, [waiting[stratum] for stratum in sorted(waiting)]))
    return Grounding(stages, arities, wanted, checks)


def _passing_on(head: str, arities: dict[str, int]) -> Line:
    """One held rule may not feed another directly: the second would decide its negation at once,
    before the demand for it had been met. So the first has a head of its own, which this copies."""
    arity = arities[_STAGED + head] = arities[head]
    atom = f"{head}({','.join(f'V{i}' for i in range(arity))})"
    return Line(f"{atom} :- {_STAGED}{atom}.", head, (_STAGED + head,), (), 0)

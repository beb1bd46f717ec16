"""The rules behind some steps."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, TypeAlias

from ...kb import KnowledgeBase
from ...kb.program.derived.reductions import Reduction
from ...loader import Value

Edge: TypeAlias = tuple[Value, Value, int]  # from, to and cost, as a run holds them


def goal_on(relation: str, predicate: str, columns: str) -> str:
    return f'{predicate}("{relation}", {columns})'


def rules_of(
    kb: KnowledgeBase, relation: Reduction, edges: Iterable[Edge]
) -> dict[Edge, tuple[str, ...]]:
    """For each step, the rules of a shortest derivation, from the outermost to the axiom."""
    edges, name = list(dict.fromkeys(edges)), relation.predicate.name
    outermost = goal_on(name, "run_call", "U, V, K, Step")
    goal = f"{outermost}, {goal_on(name, 'run_reason', 'U, V, K, Call, Rule, Inner')}"
    found = kb.solve(goal, [dict(zip("UVK", edge, strict=True)) for edge in edges])
    # A step that is a plain fact, or that only a shortcut derives, has no rule to its name.
    unnamed = (relation.predicate.written,)
    return {edge: _path(it.rows) or unnamed for edge, it in zip(edges, found, strict=True)}


def _path(reasons: tuple[tuple[Any, ...], ...]) -> tuple[str, ...]:
    by_call: dict[Value, list[tuple[str, tuple[Value, ...]]]] = defaultdict(list)
    for _, call, rule, inner in reasons:
        by_call[call].append((rule.name, inner))
    pending: list[tuple[Value, tuple[str, ...]]] = [(step, ()) for step, *_ in reasons[:1]]
    known = {call for call, _ in pending} | by_call.keys()
    for call, above in pending:
        for rule, inner in by_call.pop(call, ()):
            if not known.intersection(inner):
                return (*above, rule)
            pending.append((inner[0], (*above, rule)))
    return ()

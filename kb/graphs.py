"""The two graph algorithms that the compiler needs."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

Graph: TypeAlias = Mapping[str, Iterable[str]]


def reachable(graph: Graph, starts: Iterable[str]) -> set[str]:
    found = set(starts)
    pending = list(found)
    while pending:
        for node in graph.get(pending.pop(), ()):
            if node not in found:
                found.add(node)
                pending.append(node)
    return found


def components(graph: Graph) -> dict[str, int]:
    """Number the strongly connected components so that no edge leads to a higher number."""
    component: dict[str, int] = {}
    low: dict[str, int] = {}
    unplaced: list[str] = []
    count = 0
    for root in graph:
        if root in low:
            continue
        low[root] = len(low)
        unplaced.append(root)
        path = [(root, low[root], iter(graph[root]))]
        while path:
            node, entered, successors = path[-1]
            for successor in successors:
                if successor not in low:
                    low[successor] = len(low)
                    unplaced.append(successor)
                    path.append((successor, low[successor], iter(graph.get(successor, ()))))
                    break
                if successor not in component:
                    low[node] = min(low[node], low[successor])
            else:
                path.pop()
                if low[node] == entered:
                    while node not in component:
                        component[unplaced.pop()] = count
                    count += 1
                else:
                    low[path[-1][0]] = min(low[path[-1][0]], low[node])
    return component

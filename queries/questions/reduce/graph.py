"""reduction_graph: the reducts of a term by steps anywhere, as many as a picture can show."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from ....kb import KnowledgeBase
from ....loader import InputError, Struct, Term
from ...result import Result, as_term, common, or_default, parts
from .question import Strategy

TERMS = 24
MOST_TERMS = 500
_LONGEST_STRIDE = 6


@dataclass(frozen=True, order=True)
class Contraction:
    """A step between two positions in `terms`. `taken` says that the strategy takes it."""

    source: int
    target: int
    cost: int
    taken: bool


@dataclass(frozen=True)
class ReductionGraph(Result):
    """`terms` begins with the start, nearest first.

    Those at `border` have steps to terms beyond the bound. The `oversized` were not reduced.
    """

    strategy: Strategy
    terms: tuple[Term, ...]
    steps: tuple[Contraction, ...]
    border: frozenset[int]
    oversized: frozenset[int]
    cut_by: frozenset[str]


def reduction_graph(
    term: str | Term,
    strategy: Strategy = "head",
    *,
    terms: int = TERMS,
    kb: KnowledgeBase | None = None,
) -> ReductionGraph:
    """At most so many `terms`: the strategy's path, and whole levels of the other reducts."""
    if strategy not in ("head", "normal"):
        raise InputError(f"unknown strategy {strategy}; choose head or normal")
    if not 1 <= terms <= MOST_TERMS:
        raise InputError(f"--terms must be from 1 to the limit of {MOST_TERMS}")
    kb = or_default(kb)
    start = as_term(kb, term)
    # A long path would leave no room for the alternatives to it.
    length = min(2 * terms // 3, kb.settings.bounds.get("fuel", terms))
    with kb.one_question():
        graph, radius, stride = _view(kb, start, strategy, 0, length), 0, 1
        while graph.border and radius < terms:
            wider = _view(kb, start, strategy, radius + stride, length)
            if len(wider.terms) <= terms:
                # Only a graph that is far out and still small is trusted not to explode.
                graph, radius = wider, radius + stride
                stride = min(1 + radius // 8, _LONGEST_STRIDE)
            elif stride == 1:
                break
            else:
                stride //= 2
    return graph


def _view(
    kb: KnowledgeBase, start: Term, strategy: Strategy, radius: int, length: int
) -> ReductionGraph:
    view = Struct("view", (Struct(strategy), radius, length))
    (answers,) = kb.solve("reduction_graph(View, T, Feature)", [{"View": view, "T": start}])
    found: dict[str, list[tuple[Any, ...]]] = defaultdict(list)
    for (feature,) in answers.rows:
        found[parts(feature)[0]].append(parts(feature)[1:])
    nearest = sorted(found["vertex"], key=lambda vertex: vertex[1])
    number = {term: n for n, term in enumerate(dict.fromkeys([start, *(t for t, _ in nearest)]))}
    taken = set(found["taken"])
    steps = [
        Contraction(number[before], number[after], cost, (before, after, cost) in taken)
        for before, after, cost in taken.union(found["edge"])
    ]
    border = frozenset(number[term] for (term,) in found["border"])
    oversized = frozenset(number[term] for (term,) in found["oversized"])
    cut_by = answers.cut_by | ({"terms"} if border else set())
    return ReductionGraph(
        strategy,
        tuple(number),
        tuple(sorted(steps)),
        border,
        oversized,
        cut_by,
        **common(kb, start),
    )

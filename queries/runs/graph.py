"""The reducts of a term, as many as a picture can show."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ...kb import KnowledgeBase
from ...kb.program.derived.reductions import Reduction
from ...loader import InputError, Struct, Value
from ...loader.datalog.syntax import Shape
from ..result import Result, by_kind, common
from .reasons import Edge, goal_on, rules_of
from .run import Stage, unwrapped

TERMS = 24
MOST_TERMS = 500
_LONGEST_STRIDE = 6


class Course(NamedTuple):
    """A strategy to show within a graph, and the words for it and for steps, free and paid."""

    strategy: str
    relation: str
    title: str
    kinds: tuple[str, str]


@dataclass(frozen=True, order=True)
class Contraction:
    """A step between two positions in `terms`. `taken` says that the strategy takes it."""

    source: int
    target: int
    cost: int
    taken: bool
    rule: str | None = None


@dataclass(frozen=True)
class ReductionGraph(Result):
    """`terms` begins with the start, nearest first. A graph has a `strategy`, or names its rules.

    Those at `border` have steps to terms beyond the bound. The `oversized` were not reduced, and
    of the `stuck` the rules do not say what steps they take.
    """

    strategy: str | None
    terms: tuple[Any, ...]
    steps: tuple[Contraction, ...]
    border: frozenset[int]
    oversized: frozenset[int]
    cut_by: frozenset[str]
    stuck: frozenset[int] = field(default=frozenset(), kw_only=True)
    sorts: tuple[Shape, ...] = field(default=(), kw_only=True, compare=False, repr=False)
    course: Course | None = field(default=None, kw_only=True, compare=False, repr=False)

    @property
    def stages(self) -> list[Stage]:
        return list(map(Stage, self.terms, self.sorts))


class _View(NamedTuple):
    """What `run_graph` has to draw, by the kind of feature."""

    found: dict[str, list[tuple[Any, ...]]]
    cut_by: frozenset[str]

    @property
    def distances(self) -> dict[Value, int]:
        distances: dict[Value, int] = {}
        for term, distance in sorted(self.found["vertex"], key=lambda vertex: vertex[1]):
            distances.setdefault(term, distance)
        return distances


def explored(
    kb: KnowledgeBase, relation: Reduction, start: Value, terms: int, course: Course | None = None
) -> ReductionGraph:
    """At most so many `terms`: the strategy's path, and whole levels of the other reducts."""
    if not 1 <= terms <= MOST_TERMS:
        raise InputError(f"--terms must be from 1 to the limit of {MOST_TERMS}")
    name, fuel = relation.predicate.name, kb.settings.bounds.get("fuel", terms)
    with kb.one_question():
        # A long path would leave no room for the alternatives to it.
        path, taken = _path(kb, course, start, min(2 * terms // 3, fuel)) if course else ((), set())
        view, radius, stride = _view(kb, name, start, 0, path), 0, 1
        farthest = terms if course else min(terms, fuel)
        while view.found["border"] and radius < farthest:
            wider = _view(kb, name, start, min(radius + stride, farthest), path)
            if len(wider.distances) <= terms:
                # Only a graph that is far out and still small is trusted not to explode.
                view, radius = wider, radius + stride
                stride = min(1 + radius // 8, _LONGEST_STRIDE)
            elif stride == 1:
                break
            else:
                stride //= 2
        edges = taken.union(view.found["edge"])
        rules = {} if course else rules_of(kb, relation, edges)
    if view.found["border"]:
        bound = "fuel" if radius >= fuel and fuel < terms and not course else "terms"
        view = view._replace(cut_by=view.cut_by | {bound})
    number = {term: n for n, term in enumerate(view.distances)}
    steps = [Contraction(number[e[0]], number[e[1]], e[2], e in taken) for e in edges]
    if rules:
        steps = [replace(step, rule=rules[e][-1]) for step, e in zip(steps, edges, strict=True)]
    border, oversized, stuck = (
        frozenset(number[term] for (term,) in view.found[kind])
        for kind in ("border", "oversized", "untold")
    )
    values, sorts = zip(*(unwrapped(relation, term) for term in number), strict=True)
    return ReductionGraph(
        course and course.strategy,
        (start, *values[1:]),  # the start has the user's names
        tuple(sorted(steps)),
        border,
        oversized,
        view.cut_by,
        stuck=stuck,
        sorts=sorts,
        course=course,
        **common(kb, start),
    )


def _path(
    kb: KnowledgeBase, course: Course, start: Value, length: int
) -> tuple[tuple[Value, ...], set[Edge]]:
    view = _view(kb, course.relation, start, length, ())
    distances = view.distances
    path = tuple(Struct("vertex", vertex) for vertex in distances.items())
    return path, {edge for edge in view.found["edge"] if distances[edge[0]] < length}


def _view(
    kb: KnowledgeBase, relation: str, start: Value, radius: int, path: tuple[Value, ...]
) -> _View:
    goal = goal_on(relation, "run_graph", "View, T, Feature")
    (answers,) = kb.solve(goal, [{"View": Struct("view", (radius, path)), "T": start}])
    return _View(by_kind(feature for (feature,) in answers.rows), answers.cut_by)

"""reduce: where a term's steps lead, by the paper's strategies or by any relation."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from ....kb import KnowledgeBase
from ....kb.program.derived.reductions import Reduction as Relation
from ....kb.program.derived.reductions import reduction
from ....loader import InputError, Value
from ... import roles
from ...paper.reduction import question as paper
from ...paper.reduction.graph import graph_of
from ...paper.reduction.question import Reduction, Strategy
from ...result import or_default, raise_stop
from ...runs.graph import TERMS, ReductionGraph, explored
from ...runs.run import Run

Reduced: TypeAlias = Reduction | Run


def reduce(
    term: str | Value,
    strategy: Strategy = "head",
    *,
    by: str | None = None,
    trace: bool = False,
    kb: KnowledgeBase | None = None,
) -> Reduced:
    """Reduce a term to its head normal form, or with strategy "normal" to its normal form.

    Under a `.reduction` of one's own, or `by` a relation, it gives a `Run`.
    """
    return reduce_all([term], strategy, by=by, trace=trace, kb=kb)[0]


def reduce_all(
    terms: Iterable[str | Value],
    strategy: Strategy = "head",
    *,
    by: str | None = None,
    trace: bool = False,
    kb: KnowledgeBase | None = None,
) -> list[Reduced]:
    """`reduce` for many terms. At a limit, the error's `partial` has them as far as they went."""
    kb, results = or_default(kb), list[Reduced]()
    relation = chosen(kb, None if strategy == "head" else strategy, by)
    raise_stop(reduce_each(kb, relation, terms, results.append, trace), results)
    return results


def reduction_graph(
    term: str | Value,
    strategy: Strategy = "head",
    *,
    by: str | None = None,
    terms: int = TERMS,
    kb: KnowledgeBase | None = None,
) -> ReductionGraph:
    """At most so many `terms`: the strategy's path, and whole levels of the other reducts."""
    kb = or_default(kb)
    return graph(kb, chosen(kb, None if strategy == "head" else strategy, by), term, terms)


def chosen(kb: KnowledgeBase, strategy: Strategy | None, by: str | None) -> Relation | Strategy:
    if strategy and by:
        raise InputError("--strategy is for the paper's reduction, and --by names another")
    if strategy or not (by or roles.is_own(kb, "reduction")):
        return strategy or "head"
    return reduction(kb.program, roles.relation(kb, "reduction", by).name)


def reduce_each(
    kb: KnowledgeBase,
    relation: Relation | Strategy,
    terms: Iterable[Any],
    report: Callable[[Reduced], None],
    trace: bool,
) -> BaseException | None:
    if isinstance(relation, str):
        return paper.reduce_each(terms, relation, report, trace=trace, kb=kb)
    from ...runs.running import run_each  # the paper's strategies start sooner without it

    return run_each(kb, relation, [_subject(kb, relation, t) for t in terms], report, trace)


def graph(
    kb: KnowledgeBase,
    relation: Relation | Strategy,
    term: Any,  # noqa: ANN401 (the relation says of what sort)
    terms: int,
) -> ReductionGraph:
    if isinstance(relation, str):
        return graph_of(kb, term, relation, terms)
    return explored(kb, relation, _subject(kb, relation, term), terms)


def _subject(kb: KnowledgeBase, relation: Relation, term: str | Value) -> Value:
    if isinstance(term, str):
        return paper.as_value(kb, term, relation.subject)
    return kb.admitted(term, relation.subject, f"a term of {relation.predicate.written}")

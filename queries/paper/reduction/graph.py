"""The graph of a term's steps anywhere, with the path of one of the paper's strategies."""

from ....kb import KnowledgeBase
from ....kb.program.derived.reductions import reduction
from ....kb.program.library import kept, library
from ....loader import Term
from ...runs.graph import Course, ReductionGraph, explored
from ..given import as_term
from .question import Strategy, check_strategy

_KINDS = ("silent step", "interaction")
_COURSES = {
    "head": Course("head", "head_step", "head reduction", _KINDS),
    "normal": Course("normal", "leftmost_step", "leftmost-outermost reduction", _KINDS),
}


def graph_of(kb: KnowledgeBase, term: str | Term, strategy: Strategy, terms: int) -> ReductionGraph:
    check_strategy(strategy)
    step = kept("step as a reduction", lambda: reduction(library(), "step"))  # saves reading it all
    return explored(kb, step, as_term(kb, term), terms, _COURSES[strategy])

"""query: the answers to a goal, as a result that can show itself."""

from dataclasses import dataclass

from ....kb import Answers, KnowledgeBase
from ....kb.program.patterns import all_patterns
from ....loader import InputError, Reader, Term, Value, parse_goal
from ....loader.datalog.syntax import Quote
from ...result import Result, common, or_default


@dataclass(frozen=True)
class Solutions(Result):
    answers: Answers


def query(goal: str, /, *, kb: KnowledgeBase | None = None, **given: Value) -> Solutions:
    """Ask a goal of the rule language. Keywords give variables, as in `KnowledgeBase.ask`."""
    kb = or_default(kb)
    return Solutions(kb.ask(goal, **given), **common(kb, *_quoted_terms(kb, goal)))


def _quoted_terms(kb: KnowledgeBase, goal: str) -> list[Term]:
    """The goal's own terms lend their variable names to the answers."""
    reader, terms = Reader(kb.definitions), []
    for pattern in all_patterns(parse_goal(goal)):
        try:
            terms += [reader.term(pattern.text)] if isinstance(pattern, Quote) else []
        except InputError:  # a type or an environment
            continue
    return terms

"""query: the answers to a goal, as a result that can show itself."""

from contextlib import suppress
from dataclasses import dataclass

from ....kb import Answers, KnowledgeBase
from ....kb.program.notation import unquoted
from ....kb.program.patterns import all_patterns
from ....loader import InputError, Term, Value, parse_goal
from ....loader.datalog.syntax import Const, Quote
from ....loader.notation.reading.quotes import Quotes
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
    if "{" not in goal:
        return []
    reader, terms = kb.reader.but(note=lambda _: None), []
    for pattern in all_patterns(unquoted(parse_goal(goal), reader, goal=True)):
        with suppress(InputError):  # it needs its sort to be read
            read = (
                Quotes(reader, True).pattern(pattern, None)
                if isinstance(pattern, Quote)
                else pattern
            )
            terms += (
                [read.value] if isinstance(read, Const) and isinstance(read.value, Term) else []
            )
    return terms

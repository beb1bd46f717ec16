"""query: the answers to a goal, as a result that can show itself."""

from contextlib import suppress
from dataclasses import dataclass, field

from ....kb import Answers, KnowledgeBase
from ....kb.program.notation import unquoted
from ....kb.program.patterns import all_patterns
from ....loader import InputError, Node, Value, parse_goal
from ....loader.datalog.syntax import Const, Quote
from ....loader.notation.reading.quotes import Quotes
from ...result import Result, common, or_default


@dataclass(frozen=True)
class Solutions(Result):
    """The `enumerated` variables ranged over their sorts, up to `size`."""

    answers: Answers
    enumerated: tuple[str, ...] = field(default=(), kw_only=True)
    size: int | None = field(default=None, kw_only=True)


def query(
    goal: str, /, *, enumerate: bool = False, kb: KnowledgeBase | None = None, **given: Value
) -> Solutions:
    """Ask a goal of the rule language. Keywords give variables, as in `KnowledgeBase.ask`.

    With `enumerate`, a variable that nothing binds ranges over its sort, up to the size of `kb`.
    """
    kb = or_default(kb)
    if not enumerate:
        return Solutions(kb.ask(goal, **given), **common(kb, *_quoted(kb, goal)))
    from .enumeration import enumerated

    answers, variables, size = enumerated(kb, goal, given)
    rest = common(kb, *_quoted(kb, goal))
    return Solutions(answers, enumerated=variables, size=size if variables else None, **rest)


def _quoted(kb: KnowledgeBase, goal: str) -> list[Node]:
    """The goal's own values lend their variable names to the answers."""
    if "{" not in goal:
        return []
    reader, values = kb.reader.but(note=lambda _: None), list[Node]()
    for each in all_patterns(unquoted(parse_goal(goal), reader, goal=True)):
        with suppress(InputError):  # it needs its sort to be read
            read = Quotes(reader, True).pattern(each, None) if isinstance(each, Quote) else each
            if isinstance(read, Const) and isinstance(read.value, Node):
                values.append(read.value)
    return values

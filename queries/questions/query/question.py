"""query: the answers to a goal, as a result that can show itself."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from ....kb import Answers, KnowledgeBase
from ....kb.program.notation import unquoted
from ....kb.program.patterns import all_patterns
from ....loader import InputError, Node, Struct, Value, parse_goal
from ....loader.datalog.syntax import Apply, Const, Literal, Quote
from ....loader.notation.reading.quotes import Quotes
from ...result import Result, common, or_default


@dataclass(frozen=True)
class Solutions(Result):
    """The `enumerated` variables ranged over their sorts, up to `size`."""

    answers: Answers
    enumerated: tuple[str, ...] = field(default=(), kw_only=True)
    size: int | None = field(default=None, kw_only=True)
    goal: tuple[Literal, ...] = field(default=(), kw_only=True, compare=False, repr=False)


def query(
    goal: str, /, *, enumerate: bool = False, kb: KnowledgeBase | None = None, **given: Value
) -> Solutions:
    """Ask a goal of the rule language. Keywords give variables, as in `KnowledgeBase.ask`.

    With `enumerate`, a variable that nothing binds ranges over its sort, up to the size of `kb`.
    """
    kb = or_default(kb)
    if not enumerate:
        return Solutions(kb.ask(goal, **given), **_as_written(kb, goal))
    from .enumeration import enumerated

    answers, variables, size = enumerated(kb, goal, given)
    rest = _as_written(kb, goal)
    return Solutions(answers, enumerated=variables, size=size if variables else None, **rest)


def literals_of(kb: KnowledgeBase, goal: str) -> tuple[Literal, ...]:
    return unquoted(parse_goal(goal), kb.reader.but(note=lambda _: None), goal=True)


def _as_written(kb: KnowledgeBase, goal: str) -> dict[str, Any]:
    """The goal's own values and binders lend their variable names to the answers."""
    if "{" not in goal:
        return {**common(kb)}
    reader, values = kb.reader.but(note=lambda _: None), list[Value]()
    patterns = list(all_patterns(body := literals_of(kb, goal)))
    for each in patterns:
        patterns += each.args if isinstance(each, Apply) and kb.program.scoped else ()
        with suppress(InputError):  # it needs its sort to be read
            read = Quotes(reader, True).pattern(each, None) if isinstance(each, Quote) else each
            if isinstance(read, Const) and (isinstance(read.value, Node) or _binds(read.value)):
                values.append(read.value)
    return {**common(kb, *values), "goal": body}


def _binds(value: Value) -> bool:
    """Whether it is an environment whose entries have names."""
    return isinstance(value, tuple) and any(isinstance(e, Struct) and e.hints for e in value)

"""query --enumerate: the variables that nothing binds range over their sorts, as in a law."""

from collections.abc import Mapping
from dataclasses import replace

from ....kb import Answers, KnowledgeBase
from ....kb.compiler import checked, compiled, enumerating
from ....kb.program.derived.grammar import Grammar
from ....kb.program.facts import check_values
from ....kb.settings import BOUNDS
from ....loader import Value, parse_goal


def enumerated(
    kb: KnowledgeBase, goal: str, given: Mapping[str, Value]
) -> tuple[Answers, tuple[str, ...], int]:
    """The answers, smallest first; the variables that ranged; and up to what size."""
    check_values(given.values())
    question = checked(kb.program, kb.reader, parse_goal(goal), given, True, kb.note)
    program, question, ranges = enumerating(kb.program, question)
    code = compiled(program, question, kb.shortcuts_on(), kb.settings.engine, True, False)
    size = BOUNDS["instances"] if kb.settings.size is None else kb.settings.size
    (answers,) = kb.solve(code, [{**given, **question.constants}], defaults={"instances": size})

    grammar = Grammar(program)

    def total(row: tuple[Value, ...]) -> int:
        pairs = zip(answers.variables, row, strict=True)
        return sum(grammar.size(v, ranges[name].sort) for name, v in pairs if name in ranges)

    names = tuple(dict.fromkeys("_" if "#" in name else name for name in ranges))
    return replace(answers, rows=tuple(sorted(answers.rows, key=total))), names, size

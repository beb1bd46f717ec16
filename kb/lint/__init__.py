"""Warnings for rules and goals that are legal, but cannot be what was meant."""

from collections.abc import Iterator, Sequence

from ...loader.datalog.syntax import Literal
from ..program.patterns import calls
from ..program.program import Program
from .columns import declared_late, undeclared_values
from .constants import lowercase_variables, wrong_kinds
from .functions import predicates_as_functions
from .usage import Usage


def in_load(base: Program, program: Program) -> Iterator[str]:
    """About what `program` has and `base` has not. A predicate's first facts may show up a rule."""
    usage, old = Usage(program), set(map(id, base.clauses))
    filled = program.facts.keys() - base.facts.keys()
    for clause in usage.clauses:
        body = clause.body
        if id(clause) not in old:
            yield from lowercase_variables(usage, clause) or wrong_kinds(usage, body)
            yield from predicates_as_functions(usage, body, clause)
            yield from undeclared_values(program, body)
        elif on_new := [call for call, _ in calls(body) if call.predicate in filled]:
            if not lowercase_variables(Usage(base), clause):
                yield from lowercase_variables(usage, clause) or wrong_kinds(usage, on_new)
            yield from undeclared_values(program, body)
    yield from declared_late(base, program)


def in_goal(program: Program, body: Sequence[Literal]) -> Iterator[str]:
    usage = Usage(program)
    yield from wrong_kinds(usage, body, letters=True)
    yield from predicates_as_functions(usage, body, None)
    yield from undeclared_values(program, body)

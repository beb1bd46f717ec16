"""A context has the sort of what fills it, but only a column named `context` may be given one."""

from collections.abc import Iterable

from ...loader.datalog.syntax import Const, Literal, Shape
from ..program.derived.signature import HOLE
from ..program.patterns import all_patterns, calls
from ..program.program import Program
from ..program.unification import mentions


def refuses_holes(program: Program, column: Shape) -> bool:
    return column.label != "context" and HOLE in program.sorts.constructors(column)


def meets_contexts(program: Program, goal: Iterable[Literal]) -> bool:
    """Whether a goal, or a predicate of the user's, writes a context or asks for one."""
    own = [name for name, predicate in program.predicates.items() if not predicate.library]
    clauses = [clause for name in own for clause in program.definitions.get(name, ())]
    literals = [*goal, *(literal for each in clauses for literal in (each.head, *each.body))]
    nodes = (v for name in own for fact in program.facts.get(name, ()) for v in fact)
    values = [Const(value) for value in nodes if not isinstance(value, int | str)]
    return mentions((*all_patterns(literals), *values), HOLE) or any(
        sort and sort.label == "context" and not given
        for call, _ in calls(literals)
        for about in [program.predicates[call.predicate]]
        for sort, given in zip(about.sorts, about.modes[0], strict=True)
    )

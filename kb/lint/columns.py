"""Facts that were loaded before their declaration, and so were not read by its sorts."""

from collections.abc import Iterator, Sequence

from ...loader import Printer
from ...loader.datalog.syntax import Literal, Var
from ...loader.errors import located
from ..program.patterns import calls
from ..program.program import Program
from ..program.sorts import inhabits


def undeclared_values(program: Program, body: Sequence[Literal]) -> Iterator[str]:
    """An undeclared column holds strings, which are no values of a sort that has constructors."""
    used = [(call, program.predicates[call.predicate]) for call, _ in calls(body)]
    sorts = {
        arg: sort
        for call, known in used
        for arg, sort in zip(call.args, known.sorts, strict=True)
        if known.declared and isinstance(arg, Var) and sort and program.sorts.constructors(sort)
    }
    for call, known in used:
        first = () if known.declared else next(iter(program.facts.get(known.name, ())), ())
        for number, (arg, value) in enumerate(zip(call.args, first, strict=False), 1):
            if isinstance(value, str) and arg in sorts:
                yield located(
                    f"warning: column {number} of {known.written} holds strings; to read it as "
                    f"{sorts[arg]}, give {known.written} a .decl before its facts are loaded",
                    arg.place,
                )


def declared_late(base: Program, program: Program) -> Iterator[str]:
    for name, rows in base.facts.items():
        was, now = base.predicates.get(name), program.predicates.get(name)
        if not now or not now.declared or (was and was.declared):
            continue
        cells = (cell for row in rows for cell in zip(row, now.sorts, strict=True))
        if misfit := next((cell for cell in cells if not inhabits(program, *cell)), None):
            yield located(
                f"warning: {now.written} already holds {Printer().pattern(misfit[0])}, which is "
                f"not of sort {misfit[1]}; declare a predicate before its facts are loaded",
                now.origin.place,
            )

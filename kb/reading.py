"""Reading under the rules in force: `white(t)` is whatever they say that `paint` gives."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

from ..loader import Reader, Source, Value, prelude
from ..loader.datalog.syntax import RuleFile
from ..loader.files.tables import Table
from ..loader.paper.painting import PAINT, Paint, by_the_rules, paints
from .answers import Answers
from .program.program import Program

Solve: TypeAlias = Callable[[str, Sequence[Mapping[str, Value]]], list[Answers]]
Terms: TypeAlias = dict[str, Any]  # by their names


def painter(solve: Solve) -> Paint:
    return by_the_rules(lambda goal, given: solve(goal, [given])[0].rows)


def loaded(
    base: Program,
    given: Sequence[RuleFile | Table],
    earlier: Sequence[Source],
    sources: Sequence[Source],
    reader: Reader,
    note: Callable[[str], None],
    solver: Callable[[Program], Solve],
) -> tuple[Program, Terms]:
    """Load rule files, tables and `sources` of definitions. Each may use what another declares.

    If either paints, a first reading that paints nothing gives the rules to ask for a second.
    The `earlier` definitions are read again if the rules for painting are not the paper's.
    """
    from .data.loading import with_tables
    from .lint import in_load
    from .program.notation import unquoted_file, with_syntax
    from .program.scoping.declarations import with_contexts, with_environments, with_scoped
    from .program.shadowing import with_own_sorts
    from .program.spellings import with_constructors_named_set, with_foreign_sorts

    tables = [each for each in given if isinstance(each, Table)]
    files = with_scoped(base, [each for each in given if isinstance(each, RuleFile)])
    files = with_environments(base, files)
    files = with_own_sorts(base, with_constructors_named_set(with_foreign_sorts(base, files)))
    files = with_contexts(base, files)
    for remark in (remark for file in files for remark in file.notes):
        note(remark)
    base = with_syntax(base, files)

    def read(
        known: Mapping[str, Any],
        sources: Sequence[Source],
        paint: Paint,
        note: Callable[[str], None],
    ) -> tuple[Program, Terms]:
        terms = dict(known)
        under = reader.but(terms, note, signature=base.signature, paint=paint)
        for source in sources:
            terms |= under.definitions_in(source)
        unquoted = [unquoted_file(file, under) for file in files]
        return with_tables(base, unquoted, tables, under, note), terms

    waiting: list[Value] = []
    program, terms = read(reader.definitions, sources, lambda _, t: waiting.append(t) or t, note)
    for warning in in_load(base, program):
        note(warning)
    if any(paints(source.text) for source in earlier) and PAINT in program.affected:
        return read(prelude(), [*earlier, *sources], painter(solver(program)), lambda _: None)
    if waiting:
        return read(reader.definitions, sources, painter(solver(program)), lambda _: None)
    return program, terms

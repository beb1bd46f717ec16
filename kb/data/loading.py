"""Loading tables together with the rules that declare and use them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...loader import Reader
from ...loader.datalog.syntax import Call, Clause, Const, Declaration, RuleFile, Sort
from ...loader.errors import InputError
from ...loader.files.tables import Table
from ...loader.parsing.gc_pause import collector_paused
from ..program.assemble import assemble
from ..program.facts import is_name
from ..program.program import Program
from .columns import facts_of


@collector_paused()
def with_tables(
    base: Program,
    files: Sequence[RuleFile],
    tables: Sequence[Table],
    reader: Reader,
    note: Callable[[str], None],
) -> Program:
    """`base` with the files and the tables loaded. On an error, `base` is as it was.

    Of each table only the first fact is assembled, which settles its arity and whose predicate
    it is. The others have been checked cell by cell, and join it afterwards.
    """
    if not tables:
        return assemble(base, files, reader, note)
    declared = assemble(base, list(map(_declarations, files)), reader, lambda _: None)
    notes: list[str] = []
    read = [(_named(table), facts_of(table, declared, reader, notes.append)) for table in tables]
    start, firsts = base.copy(), []
    for table, facts in read:
        name = declared.resolve(table.predicate)
        for fact, origin in list(facts.items())[:1]:
            head = Call(table.predicate, tuple(Const(v, origin.place) for v in fact), origin.place)
            firsts.append(RuleFile(table.source.name, "", (Clause(head, (), origin),)))
        if not facts and not (name in base.predicates and base.predicates[name].library):
            start.facts.setdefault(name, {})
    try:
        program = assemble(start, [*firsts, *files], reader, note)
    except InputError as error:
        if error.place and any(error.place.file == first.name for first in firsts):
            message = f"{error.message}; NAME=FILE loads a file under another name"
            raise InputError(f"{error.place.file}: {message}") from None
        raise
    for table, facts in read:
        name = program.resolve(table.predicate)
        if facts:
            program.facts[name] = facts | program.facts[name]
        notes += _remarks(table, program, bool(facts))
    for message in notes:
        note(message)
    return program


def _declarations(file: RuleFile) -> RuleFile:
    kept = (each for each in file.statements if isinstance(each, Sort | Declaration))
    return replace(file, statements=tuple(kept))


def _named(table: Table) -> Table:
    if not is_name(table.predicate):
        raise InputError(
            f"{table.source.name}: `{table.predicate}` is not the name of a predicate; "
            f"give one that starts with a lower-case letter, as in data={table.source.name}"
        )
    return table


def _remarks(table: Table, program: Program, has_facts: bool) -> list[str]:
    known = program.predicates.get(program.resolve(table.predicate))
    expected = known and known.declared and table.is_souffles  # it wants a file for each input
    remarks = {
        "it has no facts": not (has_facts or expected),
        f"its facts are those of {table.predicate}": table.renamed,
        f"its facts are added to the library's {table.predicate}": has_facts
        and known
        and known.library,
        "it is not UTF-8, so it is read as Windows-1252": table.encoding == "cp1252",
    }
    return [f"{table.source.name}: note: {text}" for text, applies in remarks.items() if applies]

"""The sorts that `.environment` and `.context` declare."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import dropwhile

from ....loader.datalog.sorts import CONTEXTS, frame
from ....loader.datalog.syntax import (
    EMPTY_CONTEXT,
    Clause,
    Context,
    Declaration,
    Environment,
    Law,
    RuleFile,
    Scoped,
    Shape,
    Sort,
    Statement,
)
from ....loader.errors import InputError
from ..program import Program
from ..sorts import check_known, declare_sort, expand
from ..spellings import own_name, renamed

TYPED = "<input>"  # the name of whatever is typed in a session


def is_scoped(file: RuleFile) -> bool:
    return any(isinstance(each, Scoped) for each in file.statements)


def with_scoped(base: Program, files: Sequence[RuleFile]) -> list[RuleFile]:
    """`.scoped` stands before a file's rules. In a session it holds for what is typed after it."""
    for file in files:
        ruled = dropwhile(lambda each: not isinstance(each, Clause | Law), file.statements)
        for late in (each for each in ruled if isinstance(each, Scoped)):
            raise InputError(
                ".scoped goes at the top, as it is for the whole file", late.origin.place
            )
    return [
        replace(file, statements=(Scoped(file.statements[0].origin), *file.statements))
        if file.name == TYPED and TYPED in base.scoped and file.statements
        else file
        for file in files
    ]


def with_environments(base: Program, files: Sequence[RuleFile]) -> list[RuleFile]:
    """The files, with the two sorts of each environment after its declaration."""
    if not any(isinstance(each, Environment) for file in files for each in file.statements):
        return list(files)
    draft = _with_sorts(base, files)

    def declared(statement: Statement) -> Iterator[Statement]:
        yield statement
        if isinstance(statement, Environment):
            yield from _environment(draft, statement)

    return [
        replace(f, statements=tuple(s for e in f.statements for s in declared(e))) for f in files
    ]


def _environment(draft: Program, environment: Environment) -> Iterator[Sort]:
    name, entries, origin = environment.name, environment.entries, environment.origin
    for entry in entries:
        if not entry.args:
            message = f"an entry starts with the sort of its variable, as in {entry.name}(ex, ty)"
            raise InputError(message, entry.place)
        first = entry.args[0]
        variable = replace(first, name=own_name(draft, first))
        check_known(draft, variable)
        if not draft.sorts.has_variables(variable):
            advice = f"add bound(nat) to the sort {variable}"
            raise InputError(f"{variable} has no variables to bind; {advice}", first.place)
    match entries:
        case (Shape(_, (_, held)),) if expand(draft, held).name == "multiset":
            kind = "additive"
        case _:
            kind = "telescope"
            entries = tuple(replace(e, args=e.args[1:], variable=e.args[0]) for e in entries)
    yield Sort(f"{name}_entry", entries, origin)
    yield Sort(name, (Shape(kind, (Shape(f"{name}_entry"),)),), origin)


def with_contexts(base: Program, files: Sequence[RuleFile]) -> list[RuleFile]:
    """The files, with each context's predicate, and a frame for each new field that can hold one.

    All the contexts of a sort are values of one sort, so one kind can be part of another.
    """
    new = [each for file in files for each in file.statements if isinstance(each, Context)]
    if not (new or base.contexts):
        return list(files)
    draft = _with_sorts(base, files)
    sorts = {c.name: own_name(draft, c.sort) for c in (*base.contexts, *new)}

    def declared(statement: Statement) -> Iterator[Statement]:
        if isinstance(statement, Context):
            sort = replace(statement.sort, name=sorts[statement.name])
            check_known(draft, sort)
            if statement.name in draft.sorts:
                message = f"{statement.name} is a sort already; give the context another name"
                raise InputError(message, statement.origin.place)
            contexts = _contexts(draft, sort)
            yield Sort(sort.name + CONTEXTS, contexts, statement.origin)
            column = Shape(sort.name + CONTEXTS)
            yield Declaration(statement.name, (column,), (True,), statement.origin)
            yield replace(statement, sort=sort)
            return
        yield statement
        if isinstance(statement, Sort) and base.sorts.contexts(sort := Shape(statement.name)):
            yield Sort(sort.name + CONTEXTS, _contexts(draft, sort), statement.origin)

    def name(sort: Shape) -> str:
        return sorts[sort.name] + CONTEXTS if sort.name in sorts else sort.name

    return [
        renamed(replace(f, statements=tuple(s for e in f.statements for s in declared(e))), name)
        for f in files
    ]


def _contexts(draft: Program, sort: Shape) -> tuple[Shape, ...]:
    def open_field(field: Shape) -> Shape:
        if not field.binders:
            return Shape(sort.name + CONTEXTS)
        return Shape(field.name, (draft.sorts.binds(field)[0], open_field(field.args[-1])))

    frames = (
        Shape(frame(name, at), (*fields[:at], open_field(field), *fields[at + 1 :]))
        for name, fields in ((each.name, each.args) for each in draft.sorts.constructors(sort))
        for at, field in enumerate(fields)
        if field.bare == sort
    )
    in_lists = (
        Shape(
            frame(each.name, at, in_list=True),
            (*each.args[:at], Shape(sort.name + CONTEXTS), *each.args[at + 1 :], field, field),
        )
        for each in draft.sorts.constructors(sort)
        for at, field in enumerate(each.args)
        if not field.binders and draft.sorts.collection(field) == Shape("list", (sort,))
        if draft.sorts.counter(each) is None
    )
    return Shape(EMPTY_CONTEXT), *frames, *in_lists


def _with_sorts(base: Program, files: Sequence[RuleFile]) -> Program:
    draft = replace(base, sort_origins={})
    for sort in (each for file in files for each in file.statements if isinstance(each, Sort)):
        declare_sort(draft, sort)
    return draft

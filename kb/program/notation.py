"""What rule files declare about reading and printing, and the literals written in that notation."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product

from ...loader import InputError, Reader
from ...loader.datalog.sorts import BUILT_IN
from ...loader.datalog.syntax import (
    QUOTED,
    Call,
    Clause,
    Declaration,
    Law,
    Literal,
    Metavariables,
    Notation,
    Quote,
    RuleFile,
    Scoped,
    Shape,
    Sort,
    Statement,
    Trait,
)
from ...loader.errors import suggestion
from ...loader.notation.declared.signature import ForScoped, Signature
from ...loader.notation.reading.quotes import Quotes
from ...loader.paper.signature import signature_of
from .patterns import map_calls
from .program import Program
from .sorts import check_known, declare_sort
from .spellings import own_name


def with_syntax(base: Program, files: Sequence[RuleFile]) -> Program:
    """`base` with the signature that it will have, so that the files can use what they declare."""
    statements = [statement for file in files for statement in file.statements]
    scoped = base.signature.scoped.columns or any(isinstance(each, Scoped) for each in statements)
    declares = Sort | Notation | Scoped | Declaration if scoped else Sort | Notation
    if not base.library_files or not any(isinstance(each, declares) for each in statements):
        return base
    draft = replace(base, sort_origins={})
    columns = {
        predicate.written: tuple(filter(None, predicate.sorts))
        for predicate in base.predicates.values()
        if predicate.declared
    }
    for statement in statements:
        if isinstance(statement, Sort):
            declare_sort(draft, statement)
        elif isinstance(statement, Declaration):
            columns[statement.predicate] = tuple(sort.bare for sort in statement.sorts)
    notations = (*base.notations, *(each for each in statements if isinstance(each, Notation)))
    signature = signature_of(draft.sorts, base.library_files, notations, columns)
    if scoped:
        signature.scoped = _for_scoped(base, columns)
    return replace(base, signature=signature, notations=notations)


def _for_scoped(base: Program, columns: Mapping[str, tuple[Shape, ...]]) -> ForScoped:
    """A generic predicate has no one sort, and `V = T[N := U]` is only for figures."""

    def is_the_librarys(name: str) -> bool:
        known = base.predicates.get(name)
        return bool(known and known.library and known.sorts == columns.get(name))

    library = [
        notation
        for name, notation in base.papers_notation.items()
        if is_the_librarys(name) and not re.match(r"\w+ = ", notation.unicode.text)
    ]
    sorted_ = {name: sorts for name, sorts in columns.items() if name not in base.generic}
    return ForScoped(sorted_, tuple(library))


def signature_for_figures(program: Program, predicate: str | None) -> Signature:
    """The user's constructors, and the notation of one predicate, which may be the paper's.

    Nothing is read with it. So two judgements may look alike, and their words stay free as names.
    """
    adding = program.signature.adding
    notations = [each for each in program.notations if any(adding(each.name, len(each.fields)))]
    columns = {}
    if known := program.predicates.get(predicate or ""):
        own = [each for each in program.notations if each.name == known.written]
        own = own if program.resolve(known.written) == known.name else []
        notations += own or filter(None, [program.papers_notation.get(known.name)])
        columns = {known.written: tuple(filter(None, known.sorts))} if known.declared else {}
    return signature_of(program.sorts, program.library_files, notations, columns)


def declare_for_figures(program: Program, file: RuleFile) -> None:
    """Take in a file's `.hide` and `.metavariables`, once all that they may name is known."""
    for each in file.statements:
        if isinstance(each, Trait) and each.kind == "hide":
            known = {about.written for about in program.predicates.values()} | program.laws.keys()
            known |= {clause.name for clause in program.clauses if clause.name}
            known |= {str(Shape(name)) for name in program.sorts}
            for name in (name for name in each.names if name not in known):
                message = f"no predicate, rule, law or sort is {name}{suggestion(name, known)}"
                raise InputError(message, each.origin.place)
            program.hidden |= set(each.names)
        elif isinstance(each, Metavariables):
            said = replace(each, of=_described(program, each.of))
            others = [other for other in program.metavariables if other.of != said.of]
            for letter, other in product(said.letters, others):
                if letter in other.letters:
                    raise InputError(f"{letter} stands for {other.of} already", each.origin.place)
            program.metavariables = (*others, said)


def _described(program: Program, of: Shape) -> Shape:
    """A sort, or else a predicate of one column, by the name that the program has for it."""
    sort = replace(
        of, name=own_name(program, of), args=tuple(_described(program, a) for a in of.args)
    )
    about = program.predicates.get(program.resolve(of.name))
    if about and about.arity == 1 and not of.args and sort.name not in (*program.sorts, *BUILT_IN):
        return Shape(about.name)
    check_known(program, sort)
    return sort


def unquoted(body: Iterable[Literal], reader: Reader, goal: bool = False) -> tuple[Literal, ...]:
    """The literals, with a call for each `{Γ ⊢ e : τ}`.

    A goal that has a scoped form gets named patterns for all its quotes.
    """
    if goal and reader.signature.scoped.columns:
        from ...loader.notation.reading.scoped_rules import as_a_scoped_goal

        body = tuple(body)
        body = as_a_scoped_goal(body, reader) or body

    def read(call: Call) -> Call:
        match call:
            case Call(predicate, (Quote() as quote,)) if predicate == QUOTED:
                return replace(Quotes(reader, goal).call(quote), plain=call.plain, proof=call.proof)
        return call

    return map_calls(body, read)


def unquoted_file(file: RuleFile, reader: Reader) -> RuleFile:
    """With its literals read. In a scoped file every quote is, into a named pattern."""
    literals = unquoted
    if scoped := any(isinstance(each, Scoped) for each in file.statements):
        from ...loader.notation.reading.scoped_rules import in_named_patterns as literals

    def read(statement: Statement) -> Statement:
        match statement:
            case Clause(head, body) if body or scoped or head.predicate == QUOTED:
                head, *rest = literals((head, *body), reader)
                return replace(statement, head=head, body=tuple(rest))
            case Law(_, premises, conclusions):
                both, split = literals((*premises, *conclusions), reader), len(premises)
                return replace(statement, premises=both[:split], conclusions=both[split:])
        return statement

    return replace(file, statements=tuple(map(read, file.statements)))

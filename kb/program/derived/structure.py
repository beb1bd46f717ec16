"""All that follows from the declarations, as a rule file, and where a user's clause goes first."""

from collections.abc import Iterator
from dataclasses import replace

from ....loader import Source, parse_rules
from ....loader.datalog.syntax import Clause, RuleFile, Statement
from ..program import DERIVED, Program
from . import enumerators
from .gaps import is_made_by
from .signature import TERM, Derived, added, applied, has_variables, own_sorts
from .walks import RELATIONS, SHIFT, SUBSTITUTE, WALKS, Walker


def structure(program: Program) -> RuleFile | None:
    """Take the derived clauses out of a program under assembly, and write them anew."""
    if not (statements := list(dict.fromkeys(_statements(program)))):
        return None
    program.clauses = [each for each in program.clauses if each.origin.place.file != DERIVED]
    kept: list[Statement] = []
    for each in statements:
        if isinstance(each, Derived):
            (read,) = parse_rules(Source(DERIVED, each.text)).statements
            each = replace(read, subject=each.constructor) if isinstance(read, Clause) else read
        if not isinstance(each, Clause) or each.name not in program.removed:
            kept.append(each)
    return RuleFile(DERIVED, "", tuple(kept))


def _statements(program: Program) -> Iterator[Derived | Statement]:
    for constructor in added(program, TERM):
        blanks = ["_"] * len(constructor.args)
        yield Derived(f"new_former({applied(constructor, blanks)}).")
    for walk in WALKS:
        yield from Walker(program).statements(walk)
    for root in (sort for sort in own_sorts(program) if has_variables(program, sort)):
        for walk in (SUBSTITUTE, SHIFT):
            yield from Walker(program, root).statements(walk)
    yield from enumerators.statements(program)


def without_superseded(program: Program) -> Program:
    """Drop the derived clauses for the cases that the user has written out."""

    def superseded(clause: Clause) -> bool:
        constructor, predicate = clause.subject, clause.head.predicate
        if clause.origin.place.file != DERIVED or not constructor or predicate in RELATIONS:
            return False
        subject = [i for i, arg in enumerate(clause.head.args) if is_made_by(arg, constructor)][:1]
        heads = (head for head, _ in program.written(predicate))
        return any(is_made_by(head.args[i], constructor) for head in heads for i in subject)

    return replace(program, clauses=[each for each in program.clauses if not superseded(each)])

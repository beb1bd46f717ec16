"""All that follows from the declarations, as a rule file, and where a user's clause goes first."""

from collections.abc import Iterator
from dataclasses import replace

from ....loader.datalog.syntax import Call, Clause, Const, RuleFile, Shape, Statement, Var
from ....loader.values import Struct
from ..program import DERIVED, Program
from ..unification import is_made_by
from . import enumerators, instances
from .clauses import applied, clause
from .walks import Walker, root_of


def structure(program: Program) -> RuleFile:
    """Take the derived clauses out of a program under assembly, and write them anew."""
    statements = list(dict.fromkeys(_statements(program)))
    program.clauses = [each for each in program.clauses if each.origin.place.file != DERIVED]
    kept = (s for s in statements if not isinstance(s, Clause) or s.name not in program.removed)
    return RuleFile(DERIVED, "", tuple(kept))


def _statements(program: Program) -> Iterator[Statement]:
    for name, walk in program.walks.items():
        if name not in program.generic:
            yield from Walker(program, walk, root_of(program, walk)).statements()
    for name in program.generic:
        yield from instances.statements(program, name)
    for sort in program.sorts.within(*map(Shape, program.sorts), *instances.in_use(program)):
        if (collection := program.sorts.collection(sort)) and collection.name == "additive":
            (entry,) = program.sorts.constructors(collection.args[0])
            parts = (Var("Key"), Var("Items"))
            whole = (Const(Struct(entry.name)), applied(entry, parts))
            yield clause(None, Call("entry_parts", (*whole, *parts)), keeps_order=True)
    yield from enumerators.statements(program)


def without_superseded(program: Program) -> Program:
    """Drop the derived clauses for the cases that the user has written out."""

    def superseded(clause: Clause) -> bool:
        constructor, predicate = clause.subject, clause.head.predicate
        if not constructor:
            return False
        subject = [i for i, arg in enumerate(clause.head.args) if is_made_by(arg, constructor)][:1]
        heads = (head for head, _ in program.written(predicate))
        return any(is_made_by(head.args[i], constructor) for head in heads for i in subject)

    return replace(program, clauses=[each for each in program.clauses if not superseded(each)])

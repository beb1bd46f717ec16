"""Calls as a user writes them, where the compiler has chosen an instance or made a helper."""

from dataclasses import replace

from ...loader.datalog.syntax import Apply, Call
from ..program.derived.instances import instances
from ..program.derived.runs import DECLARED, NAMED, is_copy
from ..program.program import Program
from ..program.scoping.sorting import VARIABLE


def generic_of(program: Program, predicate: str) -> str:
    """The predicate that this is an instance of, as `substitute__ex` is, or else itself."""
    stem, about = predicate.partition("__")[0], program.predicates.get(predicate)
    has_instances = stem in program.generic or stem in program.walks or stem == VARIABLE
    return stem if has_instances and about and about.library else predicate


def as_called(program: Program, call: Call) -> Call:
    """Under the name that a goal would have, and with a sort only where that needs one."""
    if (about := program.predicates.get(call.predicate)) is None:
        return call
    generic, args = generic_of(program, about.name), call.args
    name = generic.rpartition(":")[2]
    if is_copy(about) and name == NAMED and about.name == f"by:{_reduction(program)}:{NAMED}":
        name, args = DECLARED, args[1:]
    elif generic == "shift" != about.name:
        every = instances(program, generic)
        own = next(each for each in every if each.name == about.name)
        if own.root != own.sort and sum(each.sort == own.sort for each in every) > 1:
            args = (Apply(str(own.root), ()), *args)
    return replace(call, predicate=name, args=args)


def _reduction(program: Program) -> str:
    return program.roles["reduction"].predicate

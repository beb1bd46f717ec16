"""Calls as a user writes them, where the compiler has chosen an instance or made a helper."""

from dataclasses import replace

from ...loader.datalog.syntax import Apply, Call
from ..program.derived.instances import instances
from ..program.derived.runs import DECLARED, NAMED, is_copy
from ..program.program import Predicate, Program


def is_derived(program: Program, about: Predicate) -> bool:
    """Whether the compiler has named it after another, as `substitute__ex` is."""
    return "__" in about.name and (about.library or program.shipped(about.origin))


def generic_of(program: Program, predicate: str) -> str:
    """The predicate that this is an instance of, or else itself."""
    stem = predicate.partition("__")[0]
    derived = predicate in program.predicates and is_derived(program, program.predicates[predicate])
    return stem if derived and stem in program.predicates else predicate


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

"""Whose predicate a name means. A user's `path` is their own, even if the library has one."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...loader.datalog.syntax import Call, Clause, Declaration, Origin, RuleFile
from ...loader.errors import InputError, located, suggestion
from .patterns import calls
from .program import OWN, Program


class Use(NamedTuple):
    name: str
    arity: int
    origin: Origin
    defines: bool


def taken(program: Program, file: RuleFile) -> dict[str, Use]:
    """The library's names that a file uses for predicates of its own, each at its first use."""
    meant = {
        statement.head.predicate
        for statement in file.statements
        if isinstance(statement, Clause) and (statement.overrides or statement.extends)
    }
    found: dict[str, Use] = {}
    for use in _uses(file):
        known = program.predicates.get(use.name)
        if not known or not known.library or use.name in meant or use.name in found:
            continue
        if known.open:
            # Where there are rules to override, another arity is more likely a slip.
            named = any(clause.name for clause in program.definitions.get(use.name, ()))
            own = use.defines and use.arity != known.arity and not named
        else:
            own = use.defines or use.arity != known.arity
        if own:
            found[use.name] = use
    return found


def _uses(file: RuleFile) -> Iterator[Use]:
    for statement in file.statements:
        match statement:
            case Declaration(name, sorts, _, origin):
                yield Use(name, len(sorts), origin, True)
            case Clause(head, body, origin):
                yield Use(head.predicate, len(head.args), origin, True)
                for call, _ in calls(body):
                    yield Use(call.predicate, len(call.args), origin, False)


def surprises(program: Program, use: Use) -> Iterator[str]:
    """Warnings for taking a name that the user may have meant to share."""
    if OWN + use.name in program.predicates:
        return
    known = program.predicates[use.name]
    hides = f"warning: this {use.name} hides the library's {known.signature(known.modes[0])}"
    earlier = (
        clause.origin.place
        for clause in program.clauses
        if not program.shipped(clause.origin) and not is_variant(clause.origin.place.file)
        if any(call.predicate == use.name for call, _ in calls(clause.body))
    )
    if place := next(earlier, None):
        yield located(f"{hides}, which the rule at {place} goes on using", use.origin.place)
    elif known.open:
        yield located(hides, use.origin.place)


def check_extensible(program: Program, head: Call, resolve: Callable[[str], str]) -> None:
    library = [name for name, predicate in program.predicates.items() if predicate.library]
    name = head.predicate
    if name not in library:
        raise InputError(
            f"the library has no {name} to extend{suggestion(name, library)}", head.place
        )
    if resolve(name) != name:
        own = program.predicates[resolve(name)].origin.place
        raise InputError(f"the library's {name} is hidden by the one at {own}", head.place)


def is_variant(file: str) -> bool:
    return file.startswith("rules/variants/")

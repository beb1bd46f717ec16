"""Whose predicate a name means. A user's `path` is their own, even if the library has one."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ...loader.datalog.syntax import (
    Call,
    Clause,
    Declaration,
    Law,
    Origin,
    Quote,
    RuleFile,
    Shape,
    Sort,
)
from ...loader.errors import InputError, located, suggestion
from .derived.overloading import names_its_sort
from .derived.signature import added, is_own
from .patterns import all_patterns, calls
from .program import OWN, Predicate, Program, variant_of
from .spellings import own_name, renamed
from .unification import mentions


class Use(NamedTuple):
    name: str
    arity: int
    origin: Origin
    defines: bool
    apart: bool = False  # it is declared on a sort of the user's, so it is none of the library's


def taken(program: Program, file: RuleFile) -> dict[str, Use]:
    """The library's names that a file uses for predicates of its own, each at its first use."""
    meant = {
        statement.head.predicate
        for statement in file.statements
        if isinstance(statement, Clause) and (statement.overrides or statement.extends)
    }
    found: dict[str, Use] = {}
    for use in _uses(program, file):
        known = program.predicates.get(use.name)
        if not known or not known.library or use.name in found:
            continue
        if use.apart or use.name in meant:
            own = use.apart
        elif known.open:
            # Where there are rules to override, another arity is more likely a slip.
            named = any(clause.name for clause in program.definitions.get(use.name, ()))
            own = use.defines and use.arity != known.arity and not named
        else:
            own = use.defines or use.arity != known.arity
        if own:
            found[use.name] = use
    return found


def _uses(program: Program, file: RuleFile) -> Iterator[Use]:
    for statement in file.statements:
        match statement:
            case Declaration(name, sorts, _, origin):
                apart = any(is_own(program, sort) for sort in sorts) and name != "limit"
                yield Use(name, len(sorts), origin, True, apart)
            case Clause(head, body, origin):
                yield Use(head.predicate, len(head.args), origin, True)
                for call, _ in calls(body):
                    arity = len(call.args) - names_its_sort(program, call)
                    yield Use(call.predicate, arity, origin, False)


def surprises(program: Program, file: RuleFile, use: Use) -> Iterator[str]:
    """Warnings for taking a name that the user may have meant to share."""
    if OWN + use.name in program.predicates:
        return
    known = program.predicates[use.name]
    hides = f"warning: this {use.name} hides the library's {known.signature(known.modes[0])}"
    earlier = (
        clause.origin.place
        for clause in program.clauses
        if not program.shipped(clause.origin) and not variant_of(clause.origin.place.file)
        if any(call.predicate == use.name for call, _ in calls(clause.body))
    )
    if place := next(earlier, None):
        yield located(f"{hides}, which the rule at {place} goes on using", use.origin.place)
    elif known.open and not use.apart:
        yield located(hides, use.origin.place)
    elif use.defines and use.arity == known.arity and _likely_meant(program, file, known):
        yield located(f"{hides}; to add to that one, write `extend` first", use.origin.place)


def _likely_meant(program: Program, file: RuleFile, known: Predicate) -> bool:
    """An undeclared predicate that is on the calculus's values, or that a changed rule calls."""
    if any(isinstance(s, Declaration) and s.predicate == known.name for s in file.statements):
        return False
    clauses = [each for each in file.statements if isinstance(each, Clause)]
    replaced = {clause.name for clause in clauses if clause.overrides}
    return any(
        sort.name in program.open_sorts
        and (isinstance(arg, Quote) or any(mentions([arg], c) for c in added(program, sort)))
        for clause in clauses
        if clause.head.predicate == known.name
        for arg, sort in zip(clause.head.args, known.sorts, strict=False)
        if sort
    ) or any(
        call.predicate == known.name
        for clause in program.clauses
        if clause.name in replaced
        for call, _ in calls(clause.body)
    )


@contextmanager
def explained(program: Program, clause: Clause) -> Iterator[None]:
    """A clause that was written for the library's modes is unsafe as a predicate of one's own."""
    try:
        yield
    except InputError as error:
        own = program.predicates[clause.head.predicate]
        if own.name == own.written or own.declared:
            raise
        hint = f". To add to the library's {own.written}, write `extend` before the clause"
        raise InputError(error.message + hint, error.place) from None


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


def with_own_sorts(program: Program, files: Sequence[RuleFile]) -> list[RuleFile]:
    """A user's `.sort type` or `.sort env` is their own, unless they use the library's as well."""
    written = [file for file in files if not variant_of(file.name)]
    sorts = [each for file in written for each in file.statements if isinstance(each, Sort)]
    shared = [
        s for s in sorts if s.name not in program.open_sorts and not is_own(program, Shape(s.name))
    ]
    mine = {
        sort.name
        for sort in shared
        if not _repeats(program, sort) and not _uses_sort(program, written, Shape(sort.name))
    }
    for sort in shared:  # `.sort env = list(binding)` is theirs if `binding` is
        if any(field.bare.name in mine for each in sort.alternatives for field in each.args):
            mine.add(sort.name)

    def name(sort: Shape) -> str:
        return OWN + sort.name if sort.name in mine else own_name(program, sort)

    return [file if variant_of(file.name) else renamed(file, name) for file in files]


def _repeats(program: Program, sort: Sort) -> bool:
    known = program.sorts.get(sort.name, sort.alternatives)
    kind = program.sorts.collection(Shape(sort.name))
    return set(sort.alternatives) <= {*known, *([Shape("list", kind.args)] if kind else ())}


def _uses_sort(program: Program, files: Sequence[RuleFile], sort: Shape) -> bool:
    """Whether they use a library predicate on the sort, or a constructor that they leave to it."""
    statements = [each for file in files for each in file.statements]
    literals = [x for s in statements if isinstance(s, Clause) for x in (s.head, *s.body)]
    literals += [x for s in statements if isinstance(s, Law) for x in (*s.premises, *s.conclusions)]
    own = {name for file in files for name in taken(program, file)}
    own |= {each.predicate for each in statements if isinstance(each, Declaration)}
    for name in {call.predicate for call, _ in calls(literals)} - own:
        known = program.predicates.get(program.resolve(name))
        if known and known.library and sort in program.sorts.within(*filter(None, known.sorts)):
            return True
    declared = {c.name for s in statements if isinstance(s, Sort) for c in s.alternatives}
    left = [each for each in program.sorts[sort.name] if each.name not in declared]
    return any(mentions(all_patterns(literals), each) for each in left)

"""A checked set of rules: the library's, with whatever a user has loaded over it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ...loader.datalog.sorts import CONTEXTS, Sorts
from ...loader.datalog.syntax import (
    Call,
    Cases,
    Clause,
    Const,
    Context,
    Counted,
    Each,
    Enumerator,
    Law,
    Literal,
    Metavariables,
    Not,
    Notation,
    Origin,
    Role,
    Shape,
    Shortcut,
    Var,
    Walk,
)
from ...loader.notation.declared.signature import Signature
from ...loader.paper.signature import NOTHING_ADDED
from ...loader.values import Struct, Value
from ..graphs import components, reachable
from .patterns import calls

Mode: TypeAlias = tuple[bool, ...]  # for each argument, whether the caller gives it
Fact: TypeAlias = tuple[Value, ...]

# A user's predicate that shadows one of the library's private ones is known by this prefix.
OWN = "own:"
DERIVED = "<derived from the sorts>"  # the file of the clauses that follow from declarations
ROW = "row:"  # the data relation that holds a question's inputs, numbered
SUPPLIED = ("limit", "size_limit", "definition")  # their facts come with each question


class Meaning(NamedTuple):
    """The literal that a user wrote, where the program has a call with these parameters.

    An `each` takes in the calls of `sum_of` on its lists, which are its `sums`.
    """

    parameters: tuple[Var, ...]
    literal: Literal
    sums: tuple[Literal, ...] = ()


@dataclass(frozen=True)
class Predicate:
    """`sorts` are declared, or else inferred where they can be, for reading and printing."""

    name: str
    sorts: tuple[Shape | None, ...]
    modes: tuple[Mode, ...]
    origin: Origin
    declared: bool = False
    public: bool = False
    open: bool = False  # a user's clause extends it, with no need to say so
    library: bool = False
    generates: bool = False  # the compiler wrote it, to list values by size
    stands_for: Meaning | None = None  # the compiler wrote it, for an `each`, an `any` or the like

    @property
    def arity(self) -> int:
        return len(self.sorts)

    @property
    def written(self) -> str:
        return self.name.rpartition(":")[2]

    def signature(self, mode: Mode) -> str:
        columns = [
            ("+" if given else "-") + _sort_text(sort)
            for given, sort in zip(mode, self.sorts, strict=True)
        ]
        return f"{self.written}({', '.join(columns)})" if columns else self.written


def _sort_text(sort: Shape | None) -> str:
    text = str(sort or "any")
    return f"context of {text.removesuffix(CONTEXTS)}" if text.endswith(CONTEXTS) else text


@dataclass
class Program:
    """Never changed once assembled: loading more makes a `copy`."""

    predicates: dict[str, Predicate] = field(default_factory=dict)
    clauses: list[Clause] = field(default_factory=list)
    facts: dict[str, dict[Fact, Origin]] = field(default_factory=dict)
    laws: dict[str, Law] = field(default_factory=dict)
    sorts: Sorts = field(default_factory=Sorts)
    enumerators: tuple[Enumerator, ...] = ()
    sort_origins: dict[str, tuple[Origin, ...]] = field(default_factory=dict)
    shortcuts: dict[str, Shortcut] = field(default_factory=dict)
    roles: dict[str, Role] = field(default_factory=dict)  # the last of each kind
    open_sorts: frozenset[str] = frozenset()  # a user's `.sort` of these adds to the library's
    walks: dict[str, Walk] = field(default_factory=dict)  # by predicate
    cases: tuple[Cases, ...] = ()
    generic: dict[str, tuple[Clause, ...]] = field(default_factory=dict)  # as first written
    # The sort and the binders of each use of `any` and its like, by the predicate written for it.
    by_sort: Mapping[str, tuple[Shape, tuple[Shape, ...], tuple[Counted, ...]]] = field(
        default_factory=dict
    )
    files: dict[str, str] = field(default_factory=dict)  # name to opening comment
    bookkeeping: dict[str, str] = field(default_factory=dict)  # file to "hidden" or "folded"
    hidden: frozenset[str] = frozenset()  # from figures: predicates, rules, laws and sorts
    metavariables: tuple[Metavariables, ...] = ()
    library_files: frozenset[str] = frozenset()
    touched: frozenset[str] = frozenset()  # library predicates that a user has changed
    # For a shortcut that is not the library's: the changes other than those that came with it.
    disturbed: dict[str, frozenset[str]] = field(default_factory=dict)
    removed: frozenset[str] = frozenset()  # names of rules, which are not to be derived again
    notations: tuple[Notation, ...] = ()
    papers_notation: dict[str, Notation] = field(default_factory=dict)  # for figures alone
    contexts: tuple[Context, ...] = ()
    scoped: frozenset[str] = frozenset()  # the files that are
    signature: Signature = NOTHING_ADDED  # for reading and printing

    def copy(self) -> "Program":
        return replace(
            self,
            predicates=dict(self.predicates),
            clauses=list(self.clauses),
            facts=dict(self.facts),
            laws=dict(self.laws),
            roles=dict(self.roles),
            walks=dict(self.walks),
            generic=dict(self.generic),
            sort_origins=dict(self.sort_origins),
            shortcuts=dict(self.shortcuts),
            files=dict(self.files),
            bookkeeping=dict(self.bookkeeping),
        )

    def plus(self, predicates: Mapping[str, Predicate], clauses: Sequence[Clause]) -> "Program":
        """With new predicates, which those here do not call. Much quicker to use than a `copy`."""
        more = replace(self, predicates={**self.predicates, **predicates})
        more.clauses, more.live = [*self.clauses, *clauses], [*self.live, *clauses]
        more.uses = self.uses | _uses(clauses)
        return more

    def resolve(self, name: str) -> str:
        """The predicate that a user means by this name."""
        return OWN + name if OWN + name in self.predicates else name

    def is_each(self, literal: Literal) -> bool:
        """Whether this is the call that an `each` has become."""
        about = self.predicates.get(literal.predicate) if isinstance(literal, Call) else None
        return bool(about and about.stands_for and isinstance(about.stands_for.literal, Each))

    def is_written(self, clause: Clause) -> bool:
        """Whether it is a rule itself, and no helper for an `each`, a run or a context."""
        return not self.is_helper(clause.head.predicate)

    def is_helper(self, predicate: str) -> bool:
        about = self.predicates[predicate]
        return bool(about.stands_for or "__plug" in about.name or about.name.startswith("by:"))

    def is_hidden(self, predicate: str) -> bool:
        return self.predicates[predicate].written in self.hidden

    def shipped(self, origin: Origin) -> bool:
        return origin.place.file in self.library_files

    def shortcut_of(self, clause: Clause) -> str | None:
        """A clause belongs to the shortcut that has its name and is declared in its file."""
        shortcut = self.shortcuts.get(clause.name or "")
        same_file = shortcut and shortcut.origin.place.file == clause.origin.place.file
        return clause.name if same_file else None

    def written(self, predicate: str) -> Iterator[tuple[Call, tuple[Literal, ...]]]:
        """The heads and bodies that a user has given a predicate."""
        for clause in self._own_clauses.get(predicate, ()):
            yield clause.head, clause.body
        for fact in self.facts.get(predicate, ()):
            yield Call(predicate, tuple(map(Const, fact))), ()

    @cached_property
    def _own_clauses(self) -> dict[str, list[Clause]]:
        own: dict[str, list[Clause]] = {}
        for clause in self.clauses:
            if derives(clause) and not self.shipped(clause.origin):
                own.setdefault(clause.head.predicate, []).append(clause)
        return own

    @property
    def changed(self) -> list[str]:
        return sorted(name for name in self.touched if self.predicates[name].library)

    @cached_property
    def live(self) -> list[Clause]:
        """The clauses, without those of the library that wait on what is known not to hold.

        A hook is a predicate that is left empty for users, or whose clauses all wait on one.
        """
        changes = [Call("changed", (Const(Struct(name)),)) for name in self.changed]
        clauses = self.clauses + [Clause(c, (), self.predicates["changed"].origin) for c in changes]
        uses, library = _uses(clauses), {n for n, about in self.predicates.items() if about.library}
        defined, hooks = {*self.facts, *SUPPLIED, *self.touched}, set[str]()

        def holds(call: Call) -> bool | None:
            """What the rules themselves decide."""
            values = [arg.value if isinstance(arg, Const) else None for arg in call.args]
            match call.predicate, values:
                case "changed", [Struct(name)] if name not in self.touched:
                    return False
                case "derived_from", [Struct(user), Struct(used)]:
                    return used in reachable(uses, [user])
            return False if call.predicate in hooks else None

        def empty() -> set[str]:
            return library - defined - hooks - {each.head.predicate for each in clauses}

        new = empty() | {"changed", "derived_from"}
        while new:
            hooks |= new & empty()
            waiting = {head for head, used in uses.items() if not new.isdisjoint(used)}
            decided = (
                self._without(c, holds) if c.head.predicate in waiting else c for c in clauses
            )
            clauses = list(filter(None, decided))
            new = empty()
        return clauses

    def _without(self, clause: Clause, holds: Callable[[Call], bool | None]) -> Clause | None:
        """A clause of the library's without the calls that are decided, if it can still fire."""

        def truth(literal: Literal) -> bool | None:
            if isinstance(literal, Not):
                inner = [truth(each) for each in literal.body]
                return True if False in inner else False if all(inner) else None
            return holds(literal) if isinstance(literal, Call) else None

        if not self.shipped(clause.origin):
            return clause
        truths: list[bool | None] = []
        for literal in clause.body:
            if (found := truth(literal)) is False:
                return None
            truths.append(found)
        if True not in truths:
            return clause
        body = (each for each, found in zip(clause.body, truths, strict=True) if found is None)
        return replace(clause, body=tuple(body))

    @cached_property
    def definitions(self) -> dict[str, list[Clause]]:
        by_head: dict[str, list[Clause]] = defaultdict(list)
        for clause in self.live:
            by_head[clause.head.predicate].append(clause)
        return dict(by_head)

    def dependencies(self, shortcuts: bool = True) -> dict[str, list[str]]:
        """The predicates that each one's answers are derived from."""
        return {
            name: [
                call.predicate
                for clause in clauses
                if derives(clause) and (shortcuts or not self.shortcut_of(clause))
                for call, _ in calls(clause.body)
            ]
            for name, clauses in self.definitions.items()
        }

    @cached_property
    def recursion(self) -> dict[str, int]:
        """Predicates with the same number are defined by mutual recursion."""
        return components(self.dependencies())

    @cached_property
    def affected(self) -> set[str]:
        """The predicates whose answers a user's change may have changed."""
        return self.above(self.touched)

    @cached_property
    def above_shortcuts(self) -> set[str]:
        """The predicates for which `plain` makes a difference."""
        return self.above(c.head.predicate for c in self.clauses if self.shortcut_of(c))

    @cached_property
    def uses(self) -> dict[str, set[str]]:
        """What each predicate calls, in clauses of any kind."""
        return _uses(self.live)

    def above(self, names: Iterable[str]) -> set[str]:
        users: dict[str, list[str]] = defaultdict(list)
        for head, used in self.uses.items():
            for name in used:
                users[name].append(head)
        return reachable(users, names)


def _uses(clauses: Iterable[Clause]) -> dict[str, set[str]]:
    uses: dict[str, set[str]] = {}
    for clause in clauses:
        used = uses.setdefault(clause.head.predicate, set())
        used.update(call.predicate for call, _ in calls(clause.body))
    return uses


def variant_of(file: str) -> str | None:
    """The shipped variant that a file belongs to."""
    inside = file.removeprefix("rules/variants/")
    return None if inside == file else inside.partition("/")[0].removesuffix(".dl")


def derives(clause: Clause) -> bool:
    """Whether a clause derives answers, as opposed to saying when they are all there."""
    return clause.unknown_by is None and not clause.settled

"""What the walks over one scoped rule share: its sorts, its binders and their scopes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal as OneOf

from ....loader.datalog.syntax import (
    BINDER,
    EXTENDED,
    ONE_ENTRY,
    SUBSTITUTED,
    Apply,
    Call,
    Comparison,
    Const,
    Literal,
    Pattern,
    Shape,
    Var,
)
from ....loader.errors import InputError
from ....loader.values import CONS
from ..patterns import all_patterns
from ..program import Program
from ..unification import opened
from .rows import LIST
from .scopes import UNNAMED, Binder, Scope, Scopes, Site, ask_under, misfit, under
from .sorting import Sorting, literals_in, name_of, nodes_in
from .support import bound_by

Kind = OneOf["clause", "law", "goal"]
# The library's predicates that are about indices. Their arguments are left as they are.
BY_INDEX = ("substitute", "shift", "unshift", "extend")


def is_by_index(literal: Literal) -> bool:
    return isinstance(literal, Call) and literal.predicate.partition("__")[0] in BY_INDEX


@dataclass
class Rule:
    program: Program
    kind: Kind
    literals: Sequence[Literal]
    sorting: Sorting
    scopes: Scopes = field(default_factory=Scopes)
    solved: bool = False
    levels: dict[tuple[int, ...], set[str]] = field(default_factory=dict)  # and their variables
    outside: list[tuple[Binder, Site]] = field(
        default_factory=list
    )  # names that are not bound there
    referring: set[int] = field(default_factory=set)  # entries, by `id`, that bind nothing
    lone_names: dict[Shape, str] = field(default_factory=dict)  # for binders written with none

    @property
    def is_goal(self) -> bool:
        return self.kind == "goal"

    @property
    def is_clause(self) -> bool:
        return self.kind == "clause"

    @cached_property
    def nodes(self) -> list[Apply]:
        return list(nodes_in(*all_patterns(self.literals)))

    def level_of(self, variable: Var, level: tuple[int, ...]) -> tuple[int, ...]:
        outer = (level[:depth] for depth in range(len(level)))
        return next((each for each in outer if variable.name in self.levels[each]), level)

    def binder(self, name: Pattern | None, sort: Shape, scope: Scope, firm: bool = False) -> Binder:
        """One with no name is told by how many of its sort stand over it."""
        if name is None:
            position = sum(each.sort == sort and not each.of for each in scope)
            return Binder(sort, self.lone_names.get(sort, f"{UNNAMED}{position}"), firm)
        written = name.name if isinstance(name, Var) else name_of(name)
        if items := self.sorting.rows.get(name_of(name) or ""):
            return Binder(sort, written or "", firm, of=(items, LIST))
        return Binder(sort, f"_#{id(name)}" if written in (None, "_") else written, firm)

    def row(self, name: Pattern | None, sort: Shape, items: Var) -> Binder:
        """The binders for the items of a list. With no name, they have that which the list has."""
        named = (each for each, its in self.sorting.rows.items() if its == items)
        written = name and name_of(name)
        written = written if written in self.sorting.rows else next(named, UNNAMED + items.name)
        return Binder(
            sort, written or "", True, of=(self.sorting.rows.get(written or "", items), LIST)
        )

    def name_the_unnamed(self) -> bool:
        """`fun(S, M)` binds the x of the rest of the rule, if there is no other that it could."""
        scopes = [scope for site in self.scopes.sites for scope in site.scopes]
        single = [each for each in self.scopes.binders() if not each.of]
        for sort in {each.sort for each in single if each.name.startswith(UNNAMED)}:
            names = {b.name for b in single if b.sort == sort and not b.name.startswith(UNNAMED)}
            nested = any(sum(b.sort == sort and not b.of for b in each) > 1 for each in scopes)
            if len(names) <= 1 and not nested:
                self.lone_names[sort] = next(iter(names), "the variable of its binder")
        return bool(self.lone_names)

    def solve(self) -> None:
        for binder, site in self.outside if not self.is_goal else ():
            elsewhere = not any(binder in scope for scope in site.scopes)
            if elsewhere and binder in self.scopes.binders():
                ask_under(site, [binder])
        self.scopes.solve()
        self.solved = True

    def entry(self, entry: Pattern, sort: Shape) -> Shape:
        if isinstance(entry, Var):
            raise InputError(ONE_ENTRY, entry.place)
        if not (declared := self.sorting.entry(entry, sort)):
            raise InputError(f"wrong sort: this is no entry of an environment {sort}", entry.place)
        return declared

    @cached_property
    def bound_names(self) -> set[str | None]:
        """Those that a term, a substitution or the extension of an environment binds."""
        places = {BINDER: 0, SUBSTITUTED: 1}
        found = [node.args[places[node.functor]] for node in self.nodes if node.functor in places]
        for node in (each for each in self.nodes if each.functor == EXTENDED):
            sort = self.sorting.of(node)
            if not _is_listed(node) or (sort and self.program.sorts.is_telescope(sort)):
                found += top.args[:1] if (top := opened(node.args[1])) else ()
        return set(map(name_of, found))

    def binds(self, extension: Apply, sort: Shape) -> bool:
        """Whether an additive entry is for a new variable, and not for one that has a meaning."""
        top, key = opened(extension.args[1]), self.entry(extension.args[1], sort).args[0]
        if not (top and (name := name_of(top.args[0]))) or id(extension) in self.referring:
            return False
        meant = name in self.bound_names or self.program.sorts.has_free_variables(key)
        return not (meant and _is_listed(extension))

    def entered(self, environment: Pattern, sort: Shape, scope: Scope) -> Scope:
        """The scope under the entries of an environment."""
        sorts = self.program.sorts
        if isinstance(environment, Var) and sorts.is_telescope(sort):
            if (equal := self.equations.get(environment)) is not None:
                return self.entered(equal, sort, scope)
            name, of = environment.name, (environment, sort)
            roots = bound_by(self.program, sort)
            return under(scope, *(Binder(r, name, of=of, is_environment=True) for r in roots))
        match opened(environment):
            case Apply(functor, (rest, entry)) as node if functor == EXTENDED:
                scope, top = self.entered(rest, sort, scope), opened(entry)
                if top and (sorts.is_telescope(sort) or self.binds(node, sort)):
                    return under(
                        scope, self.binder(top.args[0], self.entry(entry, sort).args[0], scope)
                    )
            case Apply(functor, (entry, rest)) if functor == CONS and sorts.is_telescope(sort):
                scope, top = self.entered(rest, sort, scope), opened(entry)
                kinds = [
                    each for each in sorts.entries(sort) if not top or top.functor == each.name
                ]
                if len(roots := {each.args[0] for each in kinds}) != 1:
                    raise misfit(
                        "nothing says which sort of variable this entry binds", entry.place
                    )
                return under(scope, self.binder(None, roots.pop(), scope))
        return scope

    @cached_property
    def equations(self) -> dict[Pattern, Pattern]:
        """The environments that a premise spells out, as `H = {G, x:S}` does."""
        found: dict[Pattern, Pattern] = {}
        for each in (x for x in self.literals if isinstance(x, Comparison) and x.operator == "="):
            for name, other in ((each.left, each.right), (each.right, each.left)):
                if isinstance(name, Var) and name not in found and not _reaches(other, name, found):
                    found[name] = other
                    break
        return found

    @cached_property
    def by_hand(self) -> str | None:
        """What shows that the rule counts binders itself, if anything does."""
        for literal in filter(is_by_index, literals_in(self.literals)):
            return literal.predicate if isinstance(literal, Call) else None
        indices = (
            node.args[0] for node in self.nodes if (node.functor, len(node.args)) == ("bound", 1)
        )
        return "bound" if any(not (isinstance(i, Var) and i.anonymous) for i in indices) else None

    def movable(self, variable: Var, sort: Shape | None, home: Scope, here: Scope) -> Shape:
        """The sort of a variable that stands in another scope than its own, if it can."""
        name, place = variable.name, variable.place
        moves = f"{name} stands under other binders here than elsewhere in the rule"
        if self.by_hand:
            advice = "write the whole rule with names, as in {λx. M} and {M[x := V]}"
            raise misfit(
                f"{moves}, which counts them itself with `{self.by_hand}`; {advice}", place
            )
        if any(each.name.startswith(UNNAMED) for each in (*home, *here)):
            raise misfit(f"{moves}, and not all of them have names; name them in quotes", place)
        if sort is None:
            raise misfit(f"{moves}, and nothing tells its sort; declare the predicate", place)
        if self.lists(sort, {each.sort for each in (*home, *here)}):
            raise misfit(f"{moves}, but an environment lists all that it is under", place)
        return sort

    def lists(self, sort: Shape, roots: set[Shape]) -> bool:
        """Whether it can hold an ordered environment of such variables, which no walk can move."""
        inner = filter(self.program.sorts.is_telescope, self.program.sorts.within(sort))
        return any(not roots.isdisjoint(bound_by(self.program, each)) for each in inner)


def _is_listed(extension: Pattern) -> bool:
    """Whether all of an environment's entries are written out."""
    while isinstance(extension, Apply) and extension.functor == EXTENDED:
        extension = extension.args[0]
    return extension == Const(())


def _reaches(pattern: Pattern, variable: Var, equations: dict[Pattern, Pattern]) -> bool:
    if isinstance(pattern, Apply):
        return any(_reaches(arg, variable, equations) for arg in pattern.args)
    return pattern == variable or (
        pattern in equations and _reaches(equations[pattern], variable, equations)
    )

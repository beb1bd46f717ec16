"""Which binders each variable of a rule may use, and under which each premise is asked.

Each sort of variable counts its own binders, so each is worked out apart from the others.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import TypeAlias

from ....loader.datalog.syntax import Shape, Var
from ....loader.errors import InputError, Place

UNNAMED = "#"  # starts the name of a binder that is written with none, as in `fun(S, M)`


@dataclass(frozen=True)
class Binder:
    """One binder of a variable of `sort`, or all those of an environment, a context or a row: `of`.

    A premise has to list those that are `firm`. It may leave out the others, and is then about
    values that do not use them.
    """

    sort: Shape
    name: str
    firm: bool = field(default=False, compare=False)
    of: tuple[Var, Shape] | None = field(default=None, compare=False)
    is_environment: bool = field(default=False, compare=False)

    def __str__(self) -> str:
        if self.of and self.of[1].name == "list":
            return "variables that have no name here" if self.name[0] == UNNAMED else self.name
        if self.of:
            return f"the variables of {'_' if self.of[0].anonymous else self.name}"
        if self.name.startswith(UNNAMED):
            return "a variable that has no name here"
        return self.name.partition("#")[0].rstrip("^")


Scope: TypeAlias = tuple[Binder, ...]  # outermost first


def under(scope: Scope, *binders: Binder) -> Scope:
    """A binder that is hidden by another of its name stays in the scope, with a mark."""
    for binder in binders:
        hidden = (binder.sort, binder.name)
        scope = tuple(
            replace(each, name=f"{each.name}^")
            if (each.sort, each.name.rstrip("^")) == hidden
            else each
            for each in scope
        )
        scope = (*scope, binder)
    return scope


@dataclass(eq=False)
class Site:
    """A conclusion or a premise. Of the sorts that it has `listed`, it names all the binders."""

    level: tuple[int, ...]  # the `not`s and the like that it stands in
    concludes: bool = False
    listed: set[Shape] = field(default_factory=set)
    scopes: list[Scope] = field(default_factory=list)  # all that occur in it
    asked_under: Scope = ()


@dataclass(frozen=True)
class Use:
    """An occurrence of a variable, whose value may hold variables of the sorts `holds`."""

    variable: Var
    level: tuple[int, ...]  # where the variable belongs
    site: Site
    scope: Scope
    holds: Sequence[Shape] | None  # None if its sort is unknown

    @property
    def key(self) -> object:
        return self.variable.name, self.level

    def own(self, scope: Iterable[Binder]) -> Scope:
        return tuple(each for each in scope if self.holds is None or each.sort in self.holds)

    @property
    def whole_scope(self) -> Scope:
        """With the binders that its premise is asked under."""
        asked = self.site.asked_under
        outer = (replace(b, name=f"^{b.name}") if b in self.scope else b for b in asked)
        return self.own((*outer, *self.scope))


@dataclass
class Scopes:
    """What a first walk over a rule has met. `solve` gives each variable its `homes`."""

    sites: list[Site] = field(default_factory=list)
    uses: list[Use] = field(default_factory=list)
    homes: dict[object, Scope] = field(default_factory=dict)

    def binders(self) -> list[Binder]:
        every = (binder for site in self.sites for scope in site.scopes for binder in scope)
        return list(dict.fromkeys(every))

    def solve(self) -> None:
        by_variable: dict[object, list[Use]] = defaultdict(list)
        for use in self.uses:
            by_variable[use.key].append(use)
        before = None
        while before != (now := [len(site.asked_under) for site in self.sites]):
            before = now
            for key, uses in by_variable.items():
                self.homes[key] = home = _home(uses)
                for use in uses:
                    ask_under(use.site, [each for each in home if each not in use.scope])
        for key, uses in by_variable.items():
            _check_environments(uses, [scope for site in self.sites for scope in site.scopes])
            for use in uses:
                self._check(use, self.homes[key])

    def _check(self, use: Use, home: Scope) -> None:
        name, place = use.variable.name, use.variable.place
        for binder in (each for each in home if each.firm and each not in use.whole_scope):
            raise misfit(
                f"{name} may use {binder}, which the environment of this premise does not list",
                place,
            )
        scopes = [scope for site in self.sites for scope in site.scopes]
        asked = [each for each in use.site.asked_under if not each.of]
        for needed, other in product(asked, asked):
            ours = needed in home and needed not in use.scope and needed.sort == other.sort
            if ours and not any(needed in scope and other in scope for scope in scopes):
                raise misfit(
                    f"{name} may use {needed}, but this premise is also about {other}, and neither "
                    "is bound under the other; if they are one variable, give them one name",
                    place,
                )


def misfit(message: str, place: Place | None) -> InputError:
    return InputError(f"the scopes do not fit: {message}", place)


def ask_under(site: Site, binders: Iterable[Binder]) -> None:
    if not site.concludes:
        site.asked_under = _merged(
            site.asked_under, [b for b in binders if b.sort not in site.listed]
        )


def _home(uses: Sequence[Use]) -> Scope:
    """The binders over all the occurrences in the conclusion, or else over all the others.

    A premise that does not list its binders can be asked under any, so it takes none away.
    """
    if concluded := [use for use in uses if use.site.concludes]:
        return tuple(b for b in concluded[0].whole_scope if all(b in u.scope for u in concluded))
    wanted: Scope = ()
    for use in uses:
        wanted = _merged(wanted, use.own((*use.site.asked_under, *use.scope)))
    return tuple(binder for binder in wanted if all(_allows(use, binder) for use in uses))


def _allows(use: Use, binder: Binder) -> bool:
    site = use.site
    if binder in use.scope or binder in site.asked_under:
        return True
    if binder.sort in site.listed:
        return site.level != use.level
    return not any(binder in scope for scope in site.scopes)


def _check_environments(uses: Sequence[Use], scopes: Sequence[Scope]) -> None:
    """Two may list one sort of variable if one stands under the other, as in `D ; G ⊢ M : T`."""
    seen: dict[Shape, Binder] = {}
    for use in uses:
        for binder in (each for each in use.own(use.scope) if each.is_environment):
            first = seen.setdefault(binder.sort, binder)
            if not any(first in scope and binder in scope for scope in (use.scope, *scopes)):
                raise misfit(
                    f"{use.variable.name} stands under {first} and here under {binder}, and "
                    "nothing says that they are the same",
                    use.variable.place,
                )


def _merged(scope: Scope, more: Sequence[Binder]) -> Scope:
    """With the others put in, each before what follows it there. Any order would be right."""
    merged, at = list(scope), len(scope)
    for binder in reversed(more):
        if binder in merged:
            at = merged.index(binder)
        else:
            merged.insert(at, binder)
    return tuple(merged)

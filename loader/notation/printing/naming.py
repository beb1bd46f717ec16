"""Choosing a name for every variable of a value, so that no binder, of any sort, captures one."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, count, repeat
from typing import Self, TypeAlias

from ...datalog.syntax import Shape
from ...parsing.strings import show_string
from .. import spelling
from ..declared.signature import Signature
from .table import ALPHABETS, letters
from .tokens import CLOSE, OPEN, Formula, Token

_NOTHING = re.compile("(?!)")
_TRIES = 30
is_name = lru_cache(maxsize=1024)(spelling.is_name)


class Binder(str):
    """The name of a variable of one sort, in a scope."""

    sort: str

    def __new__(cls, name: str, sort: str = "") -> Self:
        binder = super().__new__(cls, name)
        binder.sort = sort
        return binder


# The names of the binders above a value, innermost first. Each sort counts only its own `Binder`s,
# and a plain string counts in every sort.
Scope: TypeAlias = Sequence[str]


@dataclass(eq=False, slots=True)
class Variable:
    """One variable of a value. Positions count the occurrences of variables from the left."""

    sort: str = ""
    hint: str | None = None
    name: str = ""
    uses: list[int] = field(default_factory=list)
    start: int = 0  # the positions under its binder
    end: int = 0
    parent: "Variable | None" = None
    fixed: bool = False  # a hole below has recorded the name
    entry: bool = False  # an entry of an environment binds it
    quoted: bool = False  # it is free, and its name alone would be read as something else

    def is_used_in(self, binder: "Variable") -> bool:
        first = bisect_left(self.uses, binder.start)
        return first < len(self.uses) and self.uses[first] < binder.end


def quoted(constructor: str, name: str) -> Formula:
    return (Token("word", constructor), OPEN, Token("string", show_string(name, True)), CLOSE)


def loose_name(index: int, sort: str, scope: Scope, taken: Collection[str]) -> str:
    """The name of a variable that is bound outside what is being printed."""
    own = [at for at, name in enumerate(scope) if getattr(name, "sort", sort) == sort]
    if index >= len(own):
        name = f"_{index - len(own)}"
    elif (name := scope[own[index]]) in scope[: own[index]] or name in taken:
        name = f"{name}_{own[index]}"
    else:
        return str(name)
    while name in taken or name in scope:
        name += "'"
    return name


def fresh(hint: str | None, taken: Collection[str], alphabet: str = ALPHABETS[0]) -> str:
    """The hint, or a letter, with a number after it if it is taken."""
    for name in [hint] if hint else alphabet:
        if name not in taken:
            return name
    stem = (hint or "").rstrip("0123456789") or alphabet[0]
    return next(name for number in count(1) if (name := f"{stem}{number}") not in taken)


class Naming:
    """The variables of a value, which a layout reports as it meets them, and then their names.

    A binder keeps its hint, even if that shadows, unless its body uses what would be hidden.
    Each sort counts its own binders, but all sorts share their names.
    """

    def __init__(
        self,
        scope: Scope,
        declared: Collection[str],
        signature: Signature,
        sort: Shape,
    ) -> None:
        """The `declared` names are free, whether the value uses them or not."""
        self.scope, self.declared, self._letters = scope, declared, letters(signature)
        # With nothing added, the signature is not even loaded.
        self._reserved = signature.reserved(sort) if signature else _NOTHING
        self.binders: list[Variable] = []
        self.free: dict[str, Variable] = {}
        self._loose: dict[tuple[str, int], Variable] = {}
        self._above: list[Variable] = []
        self._of_sort: dict[str, list[Variable]] = defaultdict(list)
        self._position = 0
        self.holes: set[str] = set()  # their sorts

    def enter(self, binder: Variable) -> Variable:
        binder.start, binder.parent = self._position, self._above[-1] if self._above else None
        self.binders.append(binder)
        self._above.append(binder)
        self._of_sort[binder.sort].append(binder)
        return binder

    def leave(self) -> None:
        binder = self._above.pop()
        binder.end = self._position
        self._of_sort[binder.sort].pop()

    def innermost_sort(self) -> str | None:
        return self._above[-1].sort if self._above else None

    def bound(self, index: int, sort: str) -> Variable:
        above = self._of_sort[sort]
        if index < len(above):
            variable = above[-1 - index]
        elif (variable := self._loose.get(key := (sort, index - len(above)))) is None:
            variable = self._loose[key] = Variable(sort)
        variable.uses.append(self._position)
        self._position += 1
        return variable

    def named(self, name: str, is_taken: Callable[[str], bool]) -> Variable:
        """An occurrence of a free variable. `is_taken` says that a name has another meaning."""
        if (variable := self.free.get(name)) is None:
            plain = is_name(name) and (name in self.declared or not is_taken(name))
            quoted = not plain or bool(self._reserved.match(name))
            variable = self.free[name] = Variable(name=name, quoted=quoted)
        variable.uses.append(self._position)
        self._position += 1
        return variable

    def hole(self, names: Sequence[str], sort: str) -> None:
        """It has the names of the binders of its own sort, or else of all, innermost first."""
        self.holes.add(sort)
        own = self._of_sort[sort]
        above = own if len(names) == len(own) else self._above
        for binder, name in zip(reversed(above), names, strict=False):
            binder.name, binder.fixed = name, is_name(name)

    @property
    def free_names(self) -> set[str]:
        return {*self.free, *self.declared}

    @property
    def outer(self) -> list[Variable]:
        """Those that the value does not bind, and that a binder could capture."""
        return [each for each in (*self.free.values(), *self._loose.values()) if not each.quoted]

    def is_closed(self) -> bool:
        """Whether the text alone says what each name is: no index is loose, no hole has names."""
        return not (self._loose or self.holes or self.declared)

    def choose(
        self,
        hints: Iterable[str | None],
        avoid: Collection[str] = (),
        suits: Callable[[str], bool] | None = None,
    ) -> None:
        """Name the loose variables, and the binders, for which `hints` come from the left."""
        free_names = self.free_names
        for (sort, index), variable in self._loose.items():
            variable.name = loose_name(index, sort, self.scope, free_names)
        if not self.binders:
            return
        fixed = {binder.name for binder in self.binders if binder.fixed}
        reserved = {*avoid, *fixed, *self.scope, *free_names}
        holders: dict[str, list[Variable]] = {}
        for variable in self.outer:
            if twins := holders.get(variable.name):  # loose variables of two sorts
                variable = Variable(uses=sorted(twins[0].uses + variable.uses))
            holders[variable.name] = [variable]
        # `used` counts the fresh names made from each stem that are still in scope.
        above: list[tuple[Variable, str | None]] = []
        used: dict[str | None, int] = {}
        serial = count(_TRIES)

        def allowed(name: str) -> bool:
            return not self._reserved.match(name) and (suits is None or suits(name))

        for binder, hint in zip(self.binders, chain(hints, repeat(None)), strict=False):
            while above and above[-1][0] is not binder.parent:
                closed, stem = above.pop()
                holders[closed.name].pop()
                used[stem] -= 1
            stem = None
            if binder.fixed:
                self._reveal(binder)
            elif hint and hint not in avoid and allowed(hint) and _fits(hint, binder, holders):
                binder.name = hint
            else:
                stem = "" if hint and self._reserved.match(f"{hint[0]}1") else _stem(hint)
                stem = stem or self._letters.get(binder.sort, ALPHABETS[0])
                for name in _candidates(stem, used.get(stem, 0), serial):
                    if not holders.get(name) and name not in reserved and allowed(name):
                        binder.name = name
                        break
            used[stem] = used.get(stem, 0) + 1
            holders.setdefault(binder.name, []).append(binder)
            above.append((binder, stem))

    def _reveal(self, binder: Variable) -> None:
        """A binder above a hole cannot be renamed, so a free variable that it hides is quoted."""
        free = self.free.get(binder.name)
        if free and free.is_used_in(binder):
            free.quoted = True


def _fits(hint: str, binder: Variable, holders: dict[str, list[Variable]]) -> bool:
    visible = holders.get(hint)
    return is_name(hint) and not (visible and visible[-1].is_used_in(binder))


def _stem(hint: str | None) -> str:
    """The first letter of a hint; empty if there is none to build on."""
    return hint[0] if hint and hint[0].isalpha() and is_name(hint[0]) else ""


def _candidates(stem: str, start: int, serial: Iterator[int]) -> Iterator[str]:
    """`x1`, `x2`, ... for the stem `x`, and `x`, `y`, ..., `x1`, ... for an alphabet."""
    for number in range(start, start + _TRIES):
        lap, letter = divmod(number, len(stem))
        yield f"{stem[letter]}{lap or ''}" if stem[1:] else f"{stem}{number + 1}"
    # A crowded scope: numbers that were never tried keep the search short.
    for number in serial:
        yield f"{stem[0]}{number}"

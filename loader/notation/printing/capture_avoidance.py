"""Choosing a name for every variable of a term, so that no binder captures one."""

import re
from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count

from ...parsing.strings import show_string
from ...values import App, Arrow, Binding, Bound, Free, Hole, Lam, Struct, Value
from ..letters import letters_of
from ..reading.prelude import prelude
from ..spelling import is_name

_USUAL = "xyzwuv"
_TRIES = 30


@dataclass(eq=False, slots=True)
class Variable:
    """One variable of a term. Positions count the occurrences of variables from the left."""

    name: str = ""
    uses: list[int] = field(default_factory=list)
    start: int = 0  # the positions of an abstraction's body
    end: int = 0
    parent: "Variable | None" = None
    fixed: bool = False  # a hole below has recorded the name

    def is_used_in(self, binder: "Variable") -> bool:
        first = bisect_left(self.uses, binder.start)
        return first < len(self.uses) and self.uses[first] < binder.end


def free_name(name: str, declared: Collection[str] = ()) -> str:
    """The name, or `free("name")` if the name alone would be read as something else."""
    taken = name[:1].isdigit() or (name[:1].isupper() and name in prelude())
    return name if is_name(name) and (name in declared or not taken) else quoted_free(name)


def quoted_free(name: str) -> str:
    return f"free({show_string(name, in_quote=True)})"


def loose_name(index: int, scope: Sequence[str], taken: Collection[str]) -> str:
    """The name of a variable that is bound outside what is being printed."""
    if index < len(scope) and scope[index] not in scope[:index] and scope[index] not in taken:
        return scope[index]
    name = f"{scope[index]}_{index}" if index < len(scope) else f"_{index - len(scope)}"
    while name in taken or name in scope:
        name += "'"
    return name


class Naming:
    """The binders and the occurrences of variables in a term, both from the left.

    A binder keeps its hint, even if that shadows, unless its body uses what would be hidden.
    """

    def __init__(
        self,
        term: Value,
        scope: Sequence[str],
        declared: Collection[str],
        reserved: re.Pattern[str],
    ) -> None:
        self._reserved = reserved  # by a user's constructors and notation
        self.binders: list[Variable] = []
        self.occurrences: list[Variable] = []
        self._free: dict[str, Variable] = {}
        self._loose: dict[int, Variable] = {}
        self._scope, self._declared, self._has_hole = scope, declared, False
        self._survey(term)
        self.free_names = {*self._free, *declared}
        for name, variable in self._free.items():
            variable.name = quoted_free(name) if reserved.match(name) else free_name(name, declared)
        for index, variable in self._loose.items():
            variable.name = loose_name(index, scope, self.free_names)
        self._outer = [*self._free.values(), *self._loose.values()]

    def _survey(self, term: Value) -> None:
        above: list[Variable] = []
        pending: list[Value | None] = [term]  # None closes the innermost abstraction
        while pending:
            node = pending.pop()
            if isinstance(node, App):
                pending += node.argument, node.function
            elif isinstance(node, Bound | Free):
                variable = self._variable(node, above)
                variable.uses.append(len(self.occurrences))
                self.occurrences.append(variable)
            elif isinstance(node, Lam):
                binder = Variable(start=len(self.occurrences), parent=above[-1] if above else None)
                self.binders.append(binder)
                above.append(binder)
                pending += None, node.body
            elif node is None:
                above.pop().end = len(self.occurrences)
            elif isinstance(node, Hole):
                self._has_hole = True
                for binder, name in zip(reversed(above), node.scope, strict=False):
                    binder.name, binder.fixed = name, is_name(name)
            elif isinstance(node, Struct | tuple):
                pending += reversed(node.fields if isinstance(node, Struct) else node)
            elif isinstance(node, Arrow):
                pending += node.target, node.source
            elif isinstance(node, Binding):
                pending += node.multi, node.variable

    def _variable(self, node: Bound | Free, above: list[Variable]) -> Variable:
        if isinstance(node, Free):
            return self._free.get(node.name) or self._free.setdefault(node.name, Variable())
        if node.index < len(above):
            return above[-1 - node.index]
        return self._loose.setdefault(node.index - len(above), Variable())

    def choose(
        self, hints: Iterable[str | None], avoid: Collection[str] = (), apart: bool = False
    ) -> None:
        """Name the binders. With `apart`, none shares a letter with a free variable."""
        banned = set(self._outer_letters()) if apart else set()
        fixed = {binder.name for binder in self.binders if binder.fixed}
        reserved = {*avoid, *fixed, *self._scope, *self.free_names}
        holders = {variable.name: [variable] for variable in self._outer}
        # `used` counts the fresh names made from each stem that are still in scope.
        above: list[tuple[Variable, str | None]] = []
        used: dict[str | None, int] = {}
        serial = count(_TRIES)

        def allowed(name: str) -> bool:
            return not (
                self._reserved.match(name) or (banned and banned.intersection(letters_of(name)))
            )

        for binder, hint in zip(self.binders, hints, strict=False):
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
                binder.name = next(
                    name
                    for name in _candidates(stem, used.get(stem, 0), serial)
                    if not holders.get(name) and name not in reserved and allowed(name)
                )
            used[stem] = used.get(stem, 0) + 1
            holders.setdefault(binder.name, []).append(binder)
            above.append((binder, stem))

    def _reveal(self, binder: Variable) -> None:
        """A binder above a hole cannot be renamed, so a free variable that it hides is quoted."""
        free = self._free.get(binder.name)
        if free and free.is_used_in(binder):
            free.name = quoted_free(binder.name)

    def _outer_letters(self) -> dict[str, Variable]:
        """The free variables that the letter reading would see."""
        uses: dict[str, list[int]] = {}
        for variable in self._outer:
            quoted = variable.name.endswith(")")
            for letter in () if quoted else set(letters_of(variable.name)):
                uses.setdefault(letter, []).extend(variable.uses)
        return {letter: Variable(letter, sorted(found)) for letter, found in uses.items()}

    def letters_would_capture(self) -> bool:
        """Whether a binder would capture a free variable if the term were read by letters."""
        outer = self._outer_letters()
        return any(
            letter in outer and outer[letter].is_used_in(binder)
            for binder in self.binders
            for letter in letters_of(binder.name)
        )

    def is_closed(self) -> bool:
        """Whether the text alone says what each name is: no index is loose, no hole has names."""
        return not (self._loose or self._has_hole or self._declared)

    def uses_no_long_name(self) -> bool:
        """Then the reader takes an unused binder such as `fx` for two, in spite of spaces."""
        used = {variable.name for variable in self.occurrences}
        return all(name.endswith(")") or len(letters_of(name)) == 1 for name in used)

    def quote_free_variables(self) -> None:
        for name, variable in self._free.items():
            variable.name = quoted_free(name)


def _fits(hint: str, binder: Variable, holders: dict[str, list[Variable]]) -> bool:
    visible = holders.get(hint)
    return is_name(hint) and not (visible and visible[-1].is_used_in(binder))


def _stem(hint: str | None) -> str:
    """The first letter of a hint; empty if there is none to build on."""
    return hint[0] if hint and hint[0].isalpha() and is_name(hint[0]) else ""


def _candidates(stem: str, start: int, serial: Iterator[int]) -> Iterator[str]:
    """`x1`, `x2`, ... for the stem `x`, and `x`, `y`, ..., `x1`, ... for none."""
    for number in range(start, start + _TRIES):
        lap, letter = divmod(number, len(_USUAL))
        yield f"{stem}{number + 1}" if stem else f"{_USUAL[letter]}{lap or ''}"
    # A crowded scope: numbers that were never tried keep the search short.
    for number in serial:
        yield f"{stem or 'x'}{number}"

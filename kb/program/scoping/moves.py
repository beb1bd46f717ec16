"""The premises that take a value from one scope to another. Each runs in both directions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, groupby

from ....loader.datalog.syntax import Apply, Call, Const, Literal, Pattern, Shape, Var
from ....loader.errors import Place
from ..derived.clauses import summed
from ..patterns import inserted
from ..program import Program
from .rows import LIST
from .scopes import Binder, Scope
from .support import helper, moving


@dataclass
class Moves:
    """`premises` collects those for one literal. `numbers` are shared by the whole rule."""

    program: Program
    numbers: Iterator[int] = field(default_factory=lambda: count(1))
    premises: list[Literal] = field(default_factory=list)
    counts: dict[Binder, Var] = field(default_factory=dict)

    def fresh(self, stem: str, place: Place | None) -> Var:
        return inserted(stem, next(self.numbers), place)

    def size(self, binders: Sequence[Binder]) -> Pattern:
        """How many they are. Those of an environment or a context are counted when it is known."""
        for binder in binders:
            if binder.of and binder not in self.counts:
                whole, sort = binder.of
                self.counts[binder] = total = self.fresh(whole.name, whole.place)
                name = helper(self.program, "binders", binder.sort, sort)
                name = "length" if sort == LIST else name
                self.premises.append(Call(name, (whole, total), whole.place))
        counted = [self.counts[each] for each in binders if each.of]
        return summed(*counted, len(binders) - len(counted))

    def as_many(self, binder: Binder, items: Pattern) -> None:
        """A list has to have an item for each of the variables that one name stands for."""
        if binder.of and items != binder.of[0]:
            self.premises.append(Call("length", (items, self.size([binder])), items.place))

    def moved(self, variable: Var, sort: Shape, home: Scope, scope: Scope) -> Var:
        """The value that a variable has at `home`, as it is written in `scope`."""
        value = variable
        for root in dict.fromkeys(each.sort for each in (*home, *scope)):
            old, new = ([b for b in each if b.sort == root] for each in (home, scope))
            for inner, how, forwards in self._steps(old, new):
                before, value = value, self.fresh(variable.name, variable.place)
                source, target = (before, value) if forwards else (value, before)
                self.premises.append(moving(self.program, root, sort, source, inner, how, target))
        return value

    def _steps(self, old: list[Binder], new: list[Binder]) -> Iterator[tuple[Pattern, Apply, bool]]:
        """Leave what the new scope lacks, put the rest in its order, and enter what it adds."""
        kept = [each for each in old if each in new]
        for inner, how in reversed(list(self._additions(kept, old))):
            yield inner, how, False
        for end in range(len(kept) - 1, 0, -1):
            for at in range(end):
                outer, inner = kept[at : at + 2]
                if new.index(outer) > new.index(inner):
                    kept[at : at + 2] = inner, outer
                    how = Apply("swap", (self.size([inner]), self.size([outer])))
                    yield self.size(kept[at + 2 :]), how, True
        for inner, how in self._additions(kept, new):
            yield inner, how, True

    def _additions(
        self, kept: list[Binder], scope: list[Binder]
    ) -> Iterator[tuple[Pattern, Apply]]:
        passed: list[Binder] = []
        for known, group in groupby(reversed(scope), kept.__contains__):
            run = list(group)
            if not known:
                yield self.size(passed), Apply("past", (self.size(run),))
            passed += run

    def index(self, binder: Binder, scope: Scope) -> Pattern:
        """The variable of this binder."""
        inner = [each for each in scope[scope.index(binder) + 1 :] if each.sort == binder.sort]
        return Apply("bound", (self.size(inner) if inner else Const(0),))

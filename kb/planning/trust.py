"""Which variables of a body are known to hold a value of their sort, in its one form.

A declared column vouches for what it gives. An undeclared one does not, nor does `any`, and a list
is not yet a multiset.
"""

from collections.abc import Sequence, Set
from dataclasses import dataclass, field, replace

from ...loader.datalog.syntax import Apply, Call, Const, Literal, Pattern, Shape, Var
from ...loader.notation.one_form import in_one_form
from ..program.program import Mode, Program
from ..program.sorts import declared_sorts, inhabits, item_of

ANY = Shape("any")
SOUND = Shape("whichever sort it is used at")  # of what the compiler's own predicates give


@dataclass
class Trust:
    program: Program
    sorts: dict[str, list[Shape]] = field(default_factory=dict)
    values: dict[str, Pattern] = field(default_factory=dict)  # by an equation
    wanted: dict[str, Shape] = field(default_factory=dict)  # see `expect`

    def copy(self) -> "Trust":
        return replace(self, sorts=dict(self.sorts), values=dict(self.values))

    def columns(self, predicate: str) -> Sequence[Shape | None]:
        program = self.program
        about = program.predicates[predicate]
        if about.generates:
            return [SOUND] * about.arity
        if predicate in program.generic and predicate not in program.walks:
            # A call is left with this instance when nothing says what the items are.
            kinds = (sort and program.sorts.collection(sort) for sort in about.sorts)
            return [kind and Shape(kind.name, (ANY,)) for kind in kinds]
        return about.sorts if about.declared else ()

    def expect(self, clause: Sequence[Literal]) -> None:
        """A variable that is only ever declared a multiset is one from where it is bound."""
        uses: dict[str, set[Shape]] = {}
        for variable, sort in declared_sorts(self.program, clause):
            uses.setdefault(variable.name, set()).update({sort} - {ANY})
        for name, sorts in uses.items():
            if len(sorts) == 1 and self.program.sorts.holds_ordered(sort := sorts.pop()):
                self.wanted[name] = sort

    def grant(self, variable: Var, sort: Shape) -> None:
        self.sorts[variable.name] = [*self.sorts.get(variable.name, ()), sort]

    def bind(self, pattern: Pattern, sort: Shape | None, known: Set[str]) -> None:
        """A pattern has matched a value of this sort."""
        if isinstance(pattern, Var) and sort:
            # What was known already may have been put in order for the comparison alone.
            if pattern.name not in known or not self.program.sorts.holds_ordered(sort):
                self.grant(pattern, sort)
        elif isinstance(pattern, Apply) and sort:
            shape = self.program.sorts.constructor(sort, pattern.functor, len(pattern.args))
            for i, arg in enumerate(pattern.args):
                inner = shape.args[i].bare if shape else sort if sort == SOUND else None
                self.bind(arg, inner, known)

    def equate(self, pattern: Pattern, value: Pattern) -> None:
        if isinstance(pattern, Var):
            self.values[pattern.name] = value
        elif isinstance(value, Var):
            for sort in self.sorts.get(value.name, ()):
                self.bind(pattern, sort, set())
            if value.name in self.values:
                self.equate(pattern, self.values[value.name])

    def ordered(self, pattern: Pattern) -> Shape | None:
        """The sort that a variable is known to have, if order could make a difference to it."""
        if not isinstance(pattern, Var):
            return None
        known = filter(self.program.sorts.holds_ordered, self.sorts.get(pattern.name, ()))
        same = self.values.get(pattern.name)
        return next(known, None) or (same and self.ordered(same))

    def needs_check(self, pattern: Pattern, sort: Shape) -> bool:
        sorts = self.program.sorts
        if self.assures(None, sort):
            return False
        match pattern:
            case Var(name):
                if any(self.assures(each, sort) for each in self.sorts.get(name, ())):
                    return False
                return name not in self.values or self.needs_check(self.values[name], sort)
            case Const(value):
                fits = inhabits(self.program, value, sort)
                return not (fits and in_one_form(sorts, value, sort) is value)
            case Apply(functor, args, _, collection):
                shape = sorts.constructor(sort, functor, len(args))
                if not shape or (sorts.is_ordered(sort) and not collection):
                    return True
                return any(
                    self.needs_check(a, s.bare) for a, s in zip(args, shape.args, strict=True)
                )
        return True

    def assures(self, known: Shape | None, wanted: Shape) -> bool:
        """Whether a value of one sort, or of any, needs no check to be used as another."""
        sorts = self.program.sorts
        if known in (wanted, SOUND) or not sorts.constructors(wanted):
            return True
        have, want = known and sorts.collection(known), sorts.collection(wanted)
        if want and have and want.name in ("list", have.name):
            return self.assures(have.args[0].bare, want.args[0].bare)
        return want == Shape("list", (ANY,))

    def results(
        self, call: Call, columns: Sequence[Shape | None], mode: Mode
    ) -> Sequence[Shape | None]:
        """The library's `any` stands for one sort: `member` gives what its list holds."""
        if not self.program.predicates[call.predicate].library:
            return columns
        sorts = self.program.sorts
        lists = (
            a for a, s, given in zip(call.args, columns, mode, strict=False) if given and s != ANY
        )
        kept = [bool(sort and sort.label == "ordered") for sort in columns]
        whole = next(filter(None, map(self.ordered, lists)), None) if any(kept) else None
        if whole and sorts.is_ordered(whole):  # such a column is in order if its source is
            item = item_of(self.program, whole)
            return [
                whole if k else item if s == ANY else s for s, k in zip(columns, kept, strict=True)
            ]
        items = {
            self._item(arg, bool(sorts.collection(sort)))
            for arg, sort, given in zip(call.args, columns, mode, strict=False)
            if given and sort and ANY in (sort, *sort.args)
        }
        if len(items) != 1 or not (item := items.pop()):
            return columns
        return [
            item
            if sort == ANY
            else Shape(sort.name, (item,))
            if sort and ANY in sort.args
            else sort
            for sort in columns
        ]

    def _item(self, arg: Pattern, inside: bool) -> Shape | None:
        for sort in self.sorts.get(arg.name, ()) if isinstance(arg, Var) else ():
            if not inside or sort == SOUND:
                return sort
            if (collection := self.program.sorts.collection(sort)) and ANY not in collection.args:
                return collection.args[0].bare
        return None

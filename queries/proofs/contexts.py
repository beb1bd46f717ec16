"""Which lists are contexts, read off the rules, and which variable each of their entries is for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ...kb.program.patterns import names
from ...kb.program.program import Predicate, Program
from ...kb.program.unification import opened
from ...loader import Node, Value
from ...loader.datalog.sorts import Sorts
from ...loader.datalog.syntax import Apply, Call, Clause, Const, Pattern, Shape, Var
from ...loader.notation.declared.signature import Signature
from ...loader.values import CONS
from ..scopes import Binder, fresh
from .claims import Scope

SIGNS = ":<≤="
Column = tuple[str, int]  # a predicate, and a position in it


@dataclass(frozen=True)
class Context:
    """A list with an `entry` for each variable of some sorts, innermost first.

    `binds` has the sort of the variable for each constructor of an entry, and under None for the
    others. If rules keep it `shifted`, every entry stands under all the variables, and otherwise
    under the earlier ones. One that is not `pushed` on at binders has [] for an unused variable.
    """

    entry: Shape
    binds: Mapping[str | None, str] = field(default_factory=dict)
    shifted: bool = False
    pushed: bool = True

    def sort_for(self, entry: Pattern) -> str:
        other = self.binds.get(None) or next(iter(self.binds.values()))
        return self.binds.get(_constructor(entry), other)

    def has_sign(self, entry: Pattern, signature: Signature) -> bool:
        """Whether an entry's notation starts with what follows a variable, as "<:T" does."""
        key = (top.functor, len(top.args)) if (top := opened(entry)) else ("", 0)
        known = signature.of(self.entry).get(key)
        form = known and known.form
        return form is not None and str(form.unicode[0])[0] in SIGNS

    def follows(self, scope: Scope) -> list[int]:
        """The places in a scope of the variables that have entries."""
        sorts = set(self.binds.values())
        return [at for at, name in enumerate(scope) if sort_of(name) in sorts]

    def covering(self, entries: Sequence[Value], scope: Scope, taken: set[str]) -> Scope:
        """The scope, with names for the entries that it has none for."""
        lacking = max(len(entries) - len(self.follows(scope)), 0)
        unnamed = entries[:lacking] if self.pushed else entries[len(entries) - lacking :]
        new: Scope = ()
        for entry in reversed(unnamed):
            new = (Binder(fresh(None, {*taken, *scope, *new}), self.sort_for(Const(entry))), *new)
        return (*new, *scope) if self.pushed else (*scope, *new)

    def scope_at(self, place: int, scope: Scope) -> Scope:
        """What the entry for a variable of the scope stands under."""
        return scope if self.shifted else scope[place + 1 :]


def sort_of(name: str) -> str | None:
    return name.sort if isinstance(name, Binder) else None


def pushed_at_binders(program: Program, predicates: Sequence[Predicate]) -> dict[Column, Context]:
    """The lists that these predicates' rules extend. One that binds nothing is no context."""
    binds: dict[Column, dict[str | None, str]] = {}
    entries: dict[Column, Shape] = {}
    computed: set[Column] = set()
    known = {each.name: each for each in predicates}
    for clause in (each for name in known for each in program.definitions.get(name, ())):
        above = _binders(program, clause)
        for call in (c for c in clause.body if isinstance(c, Call) and c.predicate in known):
            under = max((above.get(name, ()) for name in names(*call.args)), key=len, default=())
            for at, arg in enumerate(call.args):
                if not (entry := entry_of(program.sorts, known[call.predicate].sorts[at])):
                    continue
                column, (new, rest) = (call.predicate, at), _pushed(arg)
                if new:
                    entries[column], same = entry, len(new) == len(under)
                    pairs = zip(map(_constructor, new), under if same else (), strict=False)
                    binds.setdefault(column, {}).update(pairs)
                if under and isinstance(rest, Var) and rest.name not in above:
                    computed.add(column)
    return {each: Context(entries[each], binds[each], each in computed) for each in binds}


def entry_of(sorts: Sorts, sort: Shape | None) -> Shape | None:
    collection = sort and sorts.collection(sort)
    return collection.args[0] if collection and collection.name == "list" else None


def _pushed(pattern: Pattern) -> tuple[list[Pattern], Pattern]:
    """The entries in front of a list's tail, and that tail."""
    entries: list[Pattern] = []
    while isinstance(pattern, Apply) and pattern.functor == CONS:
        entry, pattern = pattern.args
        entries.append(entry)
    return entries if isinstance(pattern, Var) else [], pattern


def _constructor(entry: Pattern) -> str | None:
    if isinstance(entry, Const):
        return entry.value.functor if isinstance(entry.value, Node) else None
    return entry.functor if isinstance(entry, Apply) else None


def _binders(program: Program, clause: Clause) -> dict[str, tuple[str, ...]]:
    """For each variable of a conclusion, the sorts of the binders above it, innermost first."""
    sorts = program.sorts

    def within(
        pattern: Pattern, sort: Shape | None, above: tuple[str, ...]
    ) -> Iterator[tuple[str, tuple[str, ...]]]:
        if isinstance(pattern, Var):
            yield pattern.name, above
        elif isinstance(pattern, Apply):
            shape = sort and sorts.constructor(sort, pattern.functor, len(pattern.args))
            for arg, part in zip(pattern.args, shape.args if shape else (), strict=False):
                bound = [each.name for each in reversed(sorts.binds(part))]
                yield from within(arg, part.bare, (*bound, *above))

    columns = zip(clause.head.args, program.predicates[clause.head.predicate].sorts, strict=True)
    return dict(pair for arg, sort in columns for pair in within(arg, sort, ()))

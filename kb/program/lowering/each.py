"""`each` as a recursion on its collections, in every mode in which its body can run.

    each { A in As, S in Ss : of(G, A, S) }

    walk(G, [], []).
    walk(G, [A|As], [S|Ss]) :- of(G, A, S), walk(G, As, Ss).

The literals that only take collections apart or put them together have no place in a source.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from ....loader.datalog.syntax import (
    Apply,
    Call,
    Clause,
    Comparison,
    Const,
    Given,
    Literal,
    Not,
    Operation,
    Origin,
    Pattern,
    Shape,
    Var,
)
from ....loader.errors import InputError
from ....loader.values import CONS, Struct
from ..derived.instances import instances
from ..modes import check_clause
from ..program import Mode, Program
from ..sorts import agree, item_of

WALKED = "walked"  # the label of a column that gets shorter, so that one has to be given
_EMPTY = Const(())


class Column(NamedTuple):
    """A collection of the items that a pattern matches, or else their sum."""

    item: Pattern
    sort: Shape
    summed: bool = False


@dataclass(frozen=True)
class Recursion:
    """`unseen` are premises for the `shared` variables that no item may be there to derive."""

    program: Program
    name: str
    origin: Origin
    shared: Sequence[Var]
    columns: Sequence[Column]
    body: Sequence[Literal]
    unseen: Sequence[Literal]

    def clauses(self) -> Iterator[Clause]:
        sorts = self.program.sorts
        ends = (_EMPTY if sorts.collection(each.sort) else Const(0) for each in self.columns)
        yield Clause(Call(self.name, (*self.shared, *ends)), tuple(self.unseen), self.origin)
        walked = [i for i, each in enumerate(self.columns) if not each.summed]
        unordered = [i for i in walked if sorts.is_ordered(self.columns[i].sort)]
        for choice in product((True, False), repeat=len(unordered)):
            given = dict(zip(unordered, choice, strict=True))
            # With no list to keep in step with, one multiset may as well be taken in its order.
            leader = min(filter(given.get, given), default=None) if walked == unordered else None
            yield self._step(given, leader)

    def _step(self, given: dict[int, bool], leader: int | None) -> Clause:
        """For the modes that are given just these of the multisets."""
        wholes, rests, before, after = list[Pattern](), [], list[Literal](), list[Literal]()
        for i, (item, sort, summed) in enumerate(self.columns):
            whole, kind = Var(f"#whole{i}"), self.program.sorts.collection(sort)
            rests.append(rest := Var(f"#rest{i}"))
            wholes.append(whole if summed or i in given else Apply(CONS, (item, rest)))
            taken = Call("select", (item, whole, rest))
            if summed and kind:
                before.append(added(self.program, sort, item, rest, whole))
            elif summed:
                after.append(Comparison("=", whole, Operation("+", item, rest, self.origin.place)))
            elif given.get(i):
                least = Comparison("=", whole, Apply(CONS, (item, rest)))
                before += [Given(whole), least if i == leader else taken]
            elif i in given and kind:
                built = Comparison("=", whole, Apply(CONS, (item, rest), collection=kind))
                after += [Not((Given(whole),)), built]
                after += [taken] * (kind.name != "multiset")  # no item may vanish in another
        body = (*before, *self.body, Call(self.name, (*self.shared, *rests)), *after)
        return Clause(Call(self.name, (*self.shared, *wholes)), body, self.origin)


def is_summable(program: Program, sort: Shape) -> bool:
    kind = program.sorts.collection(sort)
    return kind.name in ("multiset", "additive") if kind else sort.name in ("nat", "int")


def added(program: Program, sort: Shape, *args: Pattern) -> Call:
    """The call that adds two multisets or additive environments, or splits their sum."""
    kind, item = program.sorts.collection(sort), item_of(program, sort)
    if kind and item and kind.name == "additive":
        if program.predicates["env_sum"].sorts[0] == sort:  # which a variant may have changed
            return Call("env_sum", args)
        (entry,) = program.sorts.constructors(item)
        return Call("entries_sum", (Const(Struct(entry.name)), *args))
    every = (each for each in instances(program, "multi_sum") if each.name in program.predicates)
    fitting = [each for each in every if agree(program, each.sort, sort) or not item]
    return Call(fitting[0 if item else -1].name, args)


def find_modes(program: Program, name: str, clauses: Sequence[Clause]) -> None:
    """Give a recursion the modes in which it is safe, the least demanding first."""
    about, end = program.predicates[name], clauses[0]
    derivable = {each.args[-1] for each in end.body if isinstance(each, Call)}
    signs = [
        (True, False) if isinstance(a, Const) or a in derivable else (True,) for a in end.head.args
    ]
    walked = [i for i, sort in enumerate(about.sorts) if sort and sort.label == WALKED]
    found: list[Mode] = []
    for mode in sorted(product(*signs), key=sum):
        if not any(mode[i] for i in walked):
            continue
        program.predicates[name] = replace(about, modes=(*found, mode))
        try:
            for clause in clauses:
                check_clause(program, clause, [mode])
        except InputError:
            if all(mode):
                raise
        else:
            found.append(mode)
    program.predicates[name] = replace(about, modes=tuple(found))

"""The premises that list values by size: all those of a sort, or those of one pattern.

The derived enumerators and the fused generators are both made of these.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from ....loader.datalog.sorts import BOUND, NIL
from ....loader.datalog.syntax import (
    Call,
    Comparison,
    Const,
    Counted,
    Literal,
    Operation,
    Pattern,
    Shape,
    Var,
)
from ..program import DERIVED, derives
from ..unification import instantiate, opened
from .clauses import summed
from .grammar import ABOVE, BINDERS, SIZE, VALUE, Grammar, Production, Range, samples
from .walks import spelt

ZERO, ONE, EMPTY = Const(0), Const(1), Const(())
_NEVER = Comparison("=", ZERO, ONE)


class Slot(NamedTuple):
    """A place for the values of exactly this size, under so many binders of each sort."""

    sort: Shape
    size: Pattern
    scope: Mapping[Shape, Pattern]

    def binders(self, sort: Shape) -> Pattern:
        return self.scope.get(sort, ZERO)


def helper(predicate: str, sort: Shape) -> str:
    """The name of a predicate that is derived for a sort: `values__list_ex`."""
    return predicate + "__" + "_".join(re.findall(r"\w+", str(sort.bare)))


@dataclass
class Listing:
    """`listed` collects the sorts whose derived enumerators have been called.

    `passed` are the settings that the clause was given. The others have their defaults.
    """

    grammar: Grammar
    listed: list[Shape] = field(default_factory=list)
    passed: Sequence[Pattern] = ()
    letter: str = "#range"
    numbers: Iterator[int] = field(default_factory=lambda: count(1))
    checks: list[Literal] = field(default_factory=list)

    def taken(self) -> list[Literal]:
        """The `checks` so far. Each runs as soon as its list or its environment is there."""
        checks, self.checks = self.checks, []
        return checks

    def fresh(self) -> Var:
        return Var(f"{self.letter}{next(self.numbers)}")

    def filled(self, call: Call, roles: Mapping[Var, Pattern]) -> Call:
        """A call of an `.enumerator`, with these for its variables."""
        unset = {r: it for r, (_, it) in self.grammar.settings.items() if r not in self.passed}
        given: dict[Pattern, Pattern] = {**unset, **roles}
        return Call(call.predicate, tuple(instantiate(given.get(a, a), {}) for a in call.args))

    def values(self, slot: Slot, pattern: Pattern) -> Call:
        """The call that lists a slot's values, or checks one that is known."""
        grammar, sort = self.grammar, slot.sort
        if not grammar.productions(sort):
            return Call("member", (pattern, Const(samples(sort))))
        roles = {SIZE: slot.size, BINDERS: slot.binders(sort), VALUE: pattern}
        for each in grammar.contexts if Range(sort).is_context else ():
            if each.sort == sort and BINDERS in each.head.args:
                return self.filled(each.head, roles | {BINDERS: ZERO, ABOVE: EMPTY})
        if declared := grammar.declared.get(sort):
            # The library's rules count at most the binders of their own sort.
            lost = set(grammar.sorts.variables_in(sort))
            lost -= {sort} if BINDERS in declared.call.args else set()
            if not grammar.has_size(sort) or all(slot.binders(each) == ZERO for each in lost):
                return self.filled(declared.call, roles)
        self.listed += [sort] * (sort not in self.listed)
        return self.derived(slot, pattern)

    def named(self, sort: Shape) -> Const:
        """As `--size` names it. A collection that is written out goes by its items."""
        return self.named(sort.args[0].bare) if sort.args else Const(str(sort))

    def sizes(self, sort: Shape, largest: Pattern, size: Pattern) -> Call:
        return Call("size_within", (self.named(sort), largest, size))

    def derived(self, slot: Slot, pattern: Pattern) -> Call:
        scope = [*map(slot.binders, self.grammar.sorts.variables_in(slot.sort))] or [ZERO]
        settings = self.filled(Call("", tuple(self.grammar.settings)), {}).args
        return Call(helper("values", slot.sort), (slot.size, *scope, *settings, pattern))

    def opens(self, sort: Shape) -> bool:
        """Whether the values of a sort are just what its constructors make.

        Those of an ordered collection are not: a pattern may match one in several ways.
        """
        grammar, program = self.grammar, self.grammar.program
        if Range(sort).is_context or grammar.sorts.is_ordered(sort) or not grammar.has_size(sort):
            return False
        declared = grammar.declared.get(sort)
        name = declared.head.predicate if declared else helper("values", sort)
        stems = (*(f"{each.stem}_" for each in grammar.declared.values()), "enum_")
        # Rules that have names of their own do more than follow the grammar.
        return name not in program.predicates or not (
            any(rule.startswith(stems) for rule in program.removed)
            or any(program.written(name))
            or any(
                each.name and derives(each) and each.origin.place.file != DERIVED
                for each in program.definitions.get(name, ())
            )
        )

    def count(self, counted: Counted, number: Pattern) -> Call:
        program, (variable, sort) = self.grammar.program, (counted.variable, counted.sort)
        listed = self.grammar.kind(sort) == "list"
        name = "length" if listed else f"binders__{spelt(program, variable, sort)}"
        return Call(name, (counted.whole, number))

    def slot(self, at: Range, size: Pattern) -> tuple[list[Literal], Slot]:
        """The premises that count the binders over a range, and its slot."""
        numbers = {each: self.fresh() for each in at.counted}
        scope = {
            sort: summed(
                *(n for it, n in numbers.items() if it.variable == sort), at.scope.count(sort)
            )
            for sort in dict.fromkeys((*at.scope, *(each.variable for each in numbers)))
        }
        return [self.count(*each) for each in numbers.items()], Slot(at.sort, size, scope)

    def _counted(
        self, constructor: Shape, sort: Shape, args: Sequence[Pattern]
    ) -> dict[int, list[Counted]]:
        """The fields that stand under as many binders as another field says."""
        sorts, fields = self.grammar.sorts, constructor.args
        if (kinds := sorts.binding(sort)) and fields:
            held = (each for each in sorts.variables_in(sort) if each in kinds.values())
            return {0: [Counted(each, args[1], sort) for each in held]}
        return {
            i: [Counted(sorts.binds(each)[each.many], args[at], fields[at].bare)]
            for at in [sorts.counter(constructor)]
            for i, each in enumerate(fields)
            if at is not None and each.many is not None
        }

    def shares(
        self, production: Production, slot: Slot, args: Sequence[Pattern]
    ) -> tuple[list[Literal], list[Slot]]:
        """The premises that share out a slot's size in every way, and a slot for each field.

        A number of binders is guessed like a size, and its check is left in `checks`.
        """
        constructor, weight, sized = production
        counted, numbers = self._counted(constructor, slot.sort, args), dict[Counted, Var]()
        premises: list[Literal] = []
        if slot.size != Const(weight) and (weight or not sized):
            premises.append(Comparison(">=" if sized else "=", slot.size, Const(weight)))
        left, slots = Operation("-", slot.size, Const(weight)) if weight else slot.size, []
        for i, inner in enumerate(constructor.args):
            size = left if i in sized else ZERO
            if i in sized[:-1]:
                premises.append(Call("between", (ZERO, left, size := self.fresh())))
                left = Operation("-", left, size)
            for each in (each for each in counted.get(i, ()) if each not in numbers):
                numbers[each] = self.fresh()
                premises.append(Call("between", (ZERO, summed(slot.size, -weight), numbers[each])))
                self.checks.append(self.count(each, numbers[each]))
            binds, scope = self.grammar.sorts.binds(inner, 0), dict(slot.scope)
            for sort in (*binds, *(each.variable for each in counted.get(i, ()))):
                before = [slot.scope[sort]] if slot.binders(sort) != ZERO else []
                more = (numbers[each] for each in counted.get(i, ()) if each.variable == sort)
                scope[sort] = summed(*before, *more, binds.count(sort))
            slots.append(Slot(inner.bare, size, scope))
        return premises, slots

    def index(self, slot: Slot, index: Pattern) -> Call:
        """The indices of the variables in scope."""
        return Call("between", (ZERO, Operation("-", slot.binders(slot.sort), ONE), index))

    def shared_out(
        self, pattern: Pattern, slot: Slot, slots: list[tuple[Var, Slot]]
    ) -> list[Literal]:
        """The premises that put a pattern in a slot. Its variables get `slots` of their own."""
        if isinstance(pattern, Var):
            slots.append((pattern, slot))
            return []
        if not self.opens(slot.sort):
            return [self.values(slot, pattern)]
        top = opened(pattern)
        key = (top.functor, len(top.args)) if top else (NIL.name * (pattern == EMPTY), 0)
        production, args = self.grammar.productions(slot.sort).get(key), top.args if top else ()
        if not production:
            return [_NEVER, self.values(slot, pattern)]
        if self.grammar.is_named_leaf(slot.sort, production.constructor):
            return [self.values(slot, pattern)]
        premises, inner = self.shares(production, slot, args)
        if production.constructor == BOUND:
            return [*premises, self.index(slot, *args)]
        for arg, each in zip(args, inner, strict=True):
            premises += self.shared_out(arg, each, slots)
        return premises

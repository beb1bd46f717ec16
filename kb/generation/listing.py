"""Listing the values of a sort by size, all of them or those of one pattern."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple

from ...loader import Source, parse_goal, parse_rules
from ...loader.datalog.syntax import (
    Call,
    Clause,
    Comparison,
    Const,
    Declaration,
    Literal,
    Operation,
    Pattern,
    Shape,
    Var,
)
from ..program.derived import enumerators
from ..program.derived.inference import constructor_of
from ..program.derived.signature import (
    COLOUR,
    HOLE,
    LINEAR,
    MULTI,
    NIL,
    TERM,
    VARIABLE,
    constructors,
    helper,
    shares_scope,
    sized,
    weight,
)
from ..program.patterns import map_patterns
from ..program.program import DERIVED, Predicate, Program
from ..program.unification import instantiate, opened

ZERO, ONE = Const(0), Const(1)
_NEVER = Comparison("=", ZERO, ONE)
_NOT_CLOSED = (HOLE, Shape("free", (Shape("string"),)))  # of the library's terms


class Slot(NamedTuple):
    """A place for the values of exactly this size, under so many binders."""

    sort: Shape
    size: Pattern
    binders: Pattern


@dataclass
class Listing:
    """`listed` collects the sorts whose enumerators have been called."""

    program: Program
    listed: dict[Shape, Call] = field(default_factory=dict)
    numbers: Iterator[int] = field(default_factory=count)

    def fresh(self) -> Var:
        return Var(f"#range{next(self.numbers)}")

    def values(self, slot: Slot, pattern: Pattern) -> Call:
        """The call that lists a slot's values, or checks one that is known."""
        if slot.sort.label == "context":
            return Call("holed", (slot.size, ZERO, Const(()), pattern))
        if slot.sort not in self.listed:
            (call,) = parse_goal(
                enumerators.values(self.program, slot.sort, "N", "B, [], mixed", "V")
            )
            assert isinstance(call, Call)
            self.listed[slot.sort] = call
        call, given = self.listed[slot.sort], {"N": slot.size, "B": slot.binders, "V": pattern}
        args = (given[a.name] if isinstance(a, Var) else instantiate(a, {}) for a in call.args)
        return Call(call.predicate, tuple(args))

    def has_size(self, sort: Shape) -> bool:
        return sort != COLOUR and bool(constructors(self.program, sort))

    def opens(self, sort: Shape) -> bool:
        """Whether the values of a sort are just what its constructors make."""
        program = self.program
        if sort in (LINEAR, MULTI) or sort.label == "context" or not self.has_size(sort):
            return False
        enumerator = "term" if sort == TERM else helper("values", sort)
        removed = any(name.startswith(("term_", "enum_")) for name in program.removed)
        return not (enumerator in program.predicates and removed) and not any(
            program.written(enumerator)
        )

    def shared_out(
        self, pattern: Pattern, slot: Slot, slots: list[tuple[Var, Slot]]
    ) -> list[Literal]:
        """The premises that put a pattern in a slot. Its variables get `slots` of their own."""
        program, sort = self.program, slot.sort
        if isinstance(pattern, Var):
            slots.append((pattern, slot))
            return []
        if not self.opens(sort):
            return [self.values(slot, pattern)]
        if pattern == Const(()) and NIL in constructors(program, sort):
            return [Comparison("=", slot.size, ZERO)]
        constructor, top = constructor_of(program, pattern, sort), opened(pattern)
        if not (constructor and top) or (sort == TERM and constructor in _NOT_CLOSED):
            return [_NEVER, self.values(slot, pattern)]
        counted, own = sized(program, constructor), Const(weight(program, sort, constructor))
        premises: list[Literal] = [Comparison(">=" if counted else "=", slot.size, own)]
        if constructor == VARIABLE:
            return [
                *premises,
                Call("between", (ZERO, Operation("-", slot.binders, ONE), *top.args)),
            ]

        def named(value: Pattern) -> Var:
            premises.append(Comparison("=", result := self.fresh(), value))
            return result

        left: Pattern = Operation("-", slot.size, own)
        for i, (arg, inner) in enumerate(zip(top.args, constructor.args, strict=True)):
            size: Pattern = ZERO
            if i in counted[:-1]:
                premises.append(Call("between", (ZERO, left, size := self.fresh())))
                left = Operation("-", left, size)
            elif i in counted:
                size = named(left)
            binders: Pattern = Const(inner.binders)
            if shares_scope(program, sort, inner):
                binders = (
                    named(Operation("+", slot.binders, binders)) if inner.binders else slot.binders
                )
            premises += self.shared_out(arg, Slot(inner.bare, size, binders), slots)
        return premises

    def enumerators(self) -> tuple[dict[str, Predicate], list[Clause]]:
        """Those of the listed sorts that the program lacks."""
        known, predicates, clauses = self.program.predicates, dict[str, Predicate](), list[Clause]()
        derived = enumerators.statements(self.program, *self.listed)
        wanted = dict.fromkeys(d.text for d in derived if "values__" in d.text.partition(" :- ")[0])
        for each in parse_rules(Source(DERIVED, "\n".join(wanted))).statements if wanted else ():
            match each:
                case Declaration(name, sorts, mode, origin) if name not in known:
                    modes = (*(predicates[name].modes if name in predicates else ()), mode)
                    predicates[name] = Predicate(
                        name, (None,) * len(sorts), modes, origin, generates=True
                    )
                case Clause(head, body) if head.predicate not in known:
                    head, *body = map_patterns((head, *body), lambda p: instantiate(p, {}))
                    clauses.append(replace(each, head=head, body=tuple(body), name=None))
        return predicates, clauses

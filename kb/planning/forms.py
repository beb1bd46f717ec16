"""The steps that keep every value of its sort, and in its one form.

A multiset is an ascending list. So a pattern of one is built by insertion where its parts are
known, and `[A, B]` is matched in every order where they are not. A value that no declaration
vouches for is admitted to a sort just before it is used as one.
"""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field, replace
from typing import Protocol

from ...loader.datalog.syntax import (
    Aggregate,
    Apply,
    Call,
    Comparison,
    Const,
    Literal,
    Operation,
    Pattern,
    Shape,
    Var,
)
from ...loader.values import CONS, Struct
from ..program.modes import best_mode
from ..program.patterns import listed, names, outer_patterns
from ..program.program import Mode, Program
from .plan import Goal, Premise, Procedure, Step, Test
from .trust import Trust

FORM = "#form"  # how the names of the variables that are added here start


class Procedures(Protocol):
    """What the planner supplies."""

    def helper(self, predicate: str) -> Procedure: ...
    def admitting(self, sort: Shape) -> Procedure: ...
    def fresh(self, prefix: str) -> Var: ...


@dataclass
class Forms:
    """For one body, literal by literal. With no `trust`, every value is taken to be sound."""

    program: Program
    planner: Procedures
    trust: Trust | None
    ordered: set[Pattern] = field(default_factory=set)  # matched, so ascending as they stand
    added: list[Premise] = field(default_factory=list)

    def inner(self) -> "Forms":
        """For the inside of a `not` or an aggregate."""
        return Forms(self.program, self.planner, self.trust and self.trust.copy(), {*self.ordered})

    def taken(self) -> list[Premise]:
        premises, self.added = self.added, []
        return premises

    def head_inputs(self, head: Call, mode: Mode) -> tuple[Pattern, ...]:
        """The head, fit to match a call. What follows from that has to be `taken`."""
        return self._matched(head.args, self._sorts(head), mode, set())

    def head_outputs(self, head: Call, args: Sequence[Pattern], mode: Mode) -> tuple[Pattern, ...]:
        columns = zip(args, self._sorts(head), mode, strict=True)
        return tuple(arg if given else self.built(arg, sort) for arg, sort, given in columns)

    def around(
        self, literal: Literal, known: Set[str]
    ) -> tuple[list[Premise], Literal, list[Premise]]:
        """What has to come before a literal, what runs in its place, and what comes after."""
        match literal:
            case Call():
                mode, sorts = best_mode(self.program, literal, known) or (), self._sorts(literal)
                args = [
                    self.built(arg, sort, checked=given) if given or _is_known(arg, known) else arg
                    for arg, sort, given in zip(outer_patterns(literal), sorts, mode, strict=True)
                ]
                before, derived = self.taken(), tuple(not given for given in mode)
                sorts = self.trust.results(literal, sorts, mode) if self.trust else sorts
                args = self._matched(args, sorts, derived, known | _made(before))
                proof = literal.proof and args[-1]
                return (
                    before,
                    replace(literal, args=args[: len(literal.args)], proof=proof),
                    self.taken(),
                )
            case Comparison(_, left, right) if names(left, right) <= known:
                sort = self.trust and (self.trust.ordered(left) or self.trust.ordered(right))
                left, right = (self.built(side, sort) for side in (left, right))
                return self.taken(), replace(literal, left=left, right=right), []
            case Comparison("=", left, right) if not isinstance(right, Operation):
                pattern, value = (left, right) if names(right) <= known else (right, left)
                if self.trust:
                    self.trust.equate(pattern, value)
                value, before = self.built(value, None), self.taken()
                (pattern,) = self._matched([pattern], [None], (True,), known)
                return before, replace(literal, left=pattern, right=value), self.taken()
            case Aggregate(result):
                (result,) = self._matched([result], [None], (True,), known)
                return [], replace(literal, result=result), self.taken()
        return [], literal, []

    def leaves_alone(self, call: Call, known: Set[str]) -> bool:
        before, _, after = self.inner().around(call, known)
        return not (before or after)

    def _sorts(self, call: Call) -> list[Shape | None]:
        columns = self.trust.columns(call.predicate) if self.trust else ()
        return [*columns, *[None] * (len(outer_patterns(call)) - len(columns))]

    def _add(self, shown: Var, pattern: Pattern, *steps: Step) -> None:
        self.added.append(Premise(Comparison("=", shown, pattern), steps))

    def built(self, pattern: Pattern, sort: Shape | None, checked: bool = True) -> Pattern:
        """A pattern whose variables are known. Unless it is `checked`, it may be of any sort."""
        if isinstance(pattern, Var):
            return self._admitted(pattern, sort, checked)
        if not isinstance(pattern, Apply):
            return pattern
        fields = self._fields(pattern, sort)
        args = tuple(self.built(a, s, checked) for a, s in zip(pattern.args, fields, strict=True))
        if not pattern.collection or self._is_ascending(pattern):
            return Apply(pattern.functor, args, pattern.place)
        whole = self.planner.fresh(FORM)
        self._add(
            whole, pattern, inserting(self.program, self.planner, pattern.collection, *args, whole)
        )
        return whole

    def _is_ascending(self, pattern: Apply) -> bool:
        item, rest = pattern.args
        if pattern in self.ordered or rest != Const(()):
            return pattern in self.ordered
        assert pattern.collection
        if pattern.collection.name != "additive":
            return True
        last = item.args[-1] if isinstance(item, Apply) and item.args else None
        return isinstance(last, Apply)  # so the entry is not empty

    def _admitted(self, variable: Var, sort: Shape | None, checked: bool) -> Var:
        if not (self.trust and sort and self.trust.needs_check(variable, sort)):
            return variable
        reordered = self.program.sorts.holds_ordered(sort)
        if not (checked or reordered):
            return variable
        admitted = self.planner.fresh(FORM)
        self._add(admitted, variable, Goal(self.planner.admitting(sort), (variable, admitted)))
        if not reordered:
            self.trust.grant(variable, sort)
        return admitted if reordered else variable

    def _fields(self, pattern: Apply, sort: Shape | None) -> list[Shape | None]:
        sort = pattern.collection or sort
        shape = sort and self.program.sorts.constructor(sort, pattern.functor, len(pattern.args))
        return [each.bare for each in shape.args] if shape else [None] * len(pattern.args)

    def _matched(
        self,
        patterns: Sequence[Pattern],
        sorts: Sequence[Shape | None],
        which: Mode,
        known: Set[str],
    ) -> tuple[Pattern, ...]:
        """Patterns that take values apart. What they cannot say by their shape is added."""
        chosen = [(p, s) for p, s, meant in zip(patterns, sorts, which, strict=True) if meant]
        plainly = {name for pattern, _ in chosen for name in _outside_collections(pattern)}
        later: list[tuple[Var, Pattern, Shape | None]] = []

        def opened(pattern: Pattern, sort: Shape | None) -> Pattern:
            if isinstance(pattern, Var) and self.trust:
                # What is derived here is no multiset, but has to become or to equal one.
                wanted = self.trust.ordered(pattern) if pattern.name in known else None
                if pattern.name not in known and (meant := self.trust.wanted.get(pattern.name)):
                    wanted = meant if self.trust.needs_check(pattern, meant) else None
                if wanted and not self.trust.assures(sort, wanted):
                    later.append((found := self.planner.fresh(FORM), pattern, wanted))
                    return found
            if not isinstance(pattern, Apply):
                return pattern
            if pattern.collection:
                whole = names(pattern) <= known | plainly and not self._is_ascending(pattern)
                if whole or len(_items(pattern) or ()) > 1:
                    later.append((found := self.planner.fresh(FORM), pattern, sort))
                    return found
                self.ordered.add(pattern)
            fields = self._fields(pattern, sort)
            args = (opened(arg, inner) for arg, inner in zip(pattern.args, fields, strict=True))
            return Apply(pattern.functor, tuple(args), pattern.place)

        done = [
            opened(p, s) if meant else p for p, s, meant in zip(patterns, sorts, which, strict=True)
        ]
        if self.trust:
            for pattern, sort in chosen:
                self.trust.bind(pattern, sort, known)
        known = known | names(*(p for p, meant in zip(done, which, strict=True) if meant))
        for found, pattern, sort in later:
            if self.trust and not isinstance(pattern, Var):
                self.trust.bind(found, sort, set())
            self._compare(found, pattern, sort, known)
            known |= names(pattern)
        return tuple(done)

    def _compare(self, found: Var, pattern: Pattern, sort: Shape | None, known: Set[str]) -> None:
        collection = pattern.collection if isinstance(pattern, Apply) else None
        value = self.built(found, collection or sort)
        if names(pattern) <= known:
            self._add(found, pattern, Test("=", value, self.built(pattern, None)))
            return
        if not collection:
            assert self.trust and sort and isinstance(pattern, Var)
            self.trust.grant(pattern, sort)
            self._add(found, pattern, Test("=", pattern, value))
            return
        items = _items(pattern) or []
        # The length is tested first, so that a long list is not put in every order.
        blanks = listed(self.planner.fresh(FORM) for _ in items)
        self._add(found, pattern, Test("=", blanks, value))
        for item in items:
            rest, mark = self.planner.fresh(FORM), len(self.added)
            (shape,) = self._matched([item], [collection.args[0].bare], (True,), known)
            step = Goal(self.planner.helper("select"), (shape, value, rest))
            self.added.insert(mark, Premise(Comparison("=", found, pattern), (step,)))
            value, known = rest, known | names(item)


def inserting(program: Program, planner: Procedures, collection: Shape, *args: Pattern) -> Goal:
    """The goal that puts an item into a collection: `args` are the item, before and after."""
    kind: Pattern = Const(Struct(collection.name))
    if collection.name == "additive":
        (entry,) = program.sorts.constructors(collection.args[0])
        return Goal(planner.helper("with_entry"), (Const(Struct(entry.name)), *args))
    return Goal(planner.helper("with_item"), (kind, *args))


def _is_known(pattern: Pattern, known: Set[str]) -> bool:
    return names(pattern) <= known


def _made(premises: Sequence[Premise]) -> set[str]:
    return {name for each in premises for name in names(*outer_patterns(each.literal))}


def _items(pattern: Pattern) -> list[Pattern] | None:
    """Those of `[A, B]`. A pattern with a variable for its tail has none."""
    items: list[Pattern] = []
    while isinstance(pattern, Apply) and pattern.functor == CONS:
        item, pattern = pattern.args
        items.append(item)
    if isinstance(pattern, Const) and isinstance(pattern.value, tuple):
        return [*items, *map(Const, pattern.value)]
    return None


def _outside_collections(pattern: Pattern) -> Iterator[str]:
    if isinstance(pattern, Var):
        yield pattern.name
    elif isinstance(pattern, Apply) and not pattern.collection:
        for arg in pattern.args:
            yield from _outside_collections(arg)

"""A rule or a law, on its way from how it is written to how it is printed."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

from ...kb.program.patterns import all_patterns, map_patterns, names, variables
from ...loader.datalog.syntax import (
    Apply,
    Clause,
    Comparison,
    Const,
    Law,
    Literal,
    Operation,
    Pattern,
    Var,
)
from ..drawing.formulas import Formula, printed

Body: TypeAlias = tuple[Literal, ...]
DEFINED = "is"  # the operator of an equation that a call has become, until it is put in place


@dataclass(frozen=True)
class Statement:
    """One that is `scoped` has names for its bound variables already."""

    premises: Body
    conclusions: Body
    is_law: bool = False
    scoped: bool = False

    @property
    def literals(self) -> Body:
        """Those that fix the scopes of its variables come first."""
        first, then = self.conclusions, self.premises
        return (*then, *first) if self.is_law else (*first, *then)

    @property
    def names(self) -> set[str]:
        return names(*all_patterns(self.literals))

    def uses(self, variable: Var) -> int:
        return list(variables(*all_patterns(self.literals))).count(variable)

    def changed(self, change: Callable[[Literal], Iterable[Literal]]) -> Self:
        """With any number of literals for each one. They are met in the order of `literals`."""
        order = ("premises", "conclusions")[:: 1 if self.is_law else -1]
        parts = {
            part: tuple(n for old in getattr(self, part) for n in change(old)) for part in order
        }
        return replace(self, **parts)

    def without(self, *dropped: Literal) -> Self:
        return self.changed(lambda each: [each] * (each not in dropped))

    def with_definitions_in_place(self) -> Self:
        """A substitution or a sum stands where its result is used, if that is in one place."""
        for each in self.literals:
            if isinstance(each, Comparison) and each.operator == DEFINED:
                result, meaning = each.left, each.right
                if isinstance(result, Var) and self.uses(result) == 2:
                    done = self.without(each).renamed({result: meaning})
                else:
                    done = self.replaced(each, as_equation(each))
                return done.with_definitions_in_place()
        return self

    def replaced(self, old: Literal, *new: Literal) -> Self:
        return self.changed(lambda each: new if each == old else [each])

    def rewritten(self, change: Callable[[Pattern], Pattern]) -> Self:
        """With each part of each pattern changed, from the leaves up."""
        return self.changed(lambda each: map_patterns([each], lambda it: rewritten(it, change)))

    def renamed(self, new: Mapping[Var, Pattern]) -> Self:
        return self.rewritten(lambda each: new.get(each, each) if isinstance(each, Var) else each)


def statement_of(written: Clause | Law, scoped: bool = False) -> Statement:
    if isinstance(written, Law):
        return Statement(written.premises, written.conclusions, True, scoped)
    return Statement(written.body, (written.head,), False, scoped)


def as_equation(literal: Literal) -> Literal:
    defined = isinstance(literal, Comparison) and literal.operator == DEFINED
    return replace(literal, operator="=") if defined else literal


def rewritten(pattern: Pattern, change: Callable[[Pattern], Pattern]) -> Pattern:
    match pattern:
        case Apply(_, args):
            pattern = replace(pattern, args=tuple(rewritten(each, change) for each in args))
        case Operation(_, left, right):
            pattern = replace(pattern, left=rewritten(left, change), right=rewritten(right, change))
    return change(pattern)


def renamed(pattern: Pattern, new: Mapping[Var, Pattern]) -> Pattern:
    return rewritten(pattern, lambda each: new.get(each, each) if isinstance(each, Var) else each)


def as_printed(formula: Formula) -> Const:
    """A pattern of any sort that is set as this formula, and never gets parentheses."""
    return Const(printed(formula))

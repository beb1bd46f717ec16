"""What a line of a proof says: a literal with its values, under named binders."""

from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from ...loader import Value, show_literal
from ...loader.datalog.printer import show_pattern
from ...loader.datalog.syntax import Call, Literal
from ..drawing.style import Style

Scope: TypeAlias = tuple[str, ...]  # the names of the binders above a term, innermost first


@dataclass(frozen=True)
class Claim:
    """A literal with values for its variables. `scopes` names each argument's outer binders.

    A subclass may word it in another way.
    """

    literal: Literal
    scopes: tuple[Scope, ...]
    sorts: tuple[str | None, ...] = ()
    resolved: Literal | None = None  # with the names that the program has for its predicates

    @property
    def scope(self) -> Scope:
        return max(self.scopes, key=len, default=())

    def text(self, style: Style) -> str:
        """In its predicate's notation, if it has one."""
        literal = self.literal
        if not isinstance(literal, Call) or literal.proof or literal.plain:
            return self.goal(style)
        written = style.printer.atom(literal, self.scope)
        return style.elided(written) if written else self.goal(style)

    def goal(self, style: Style) -> str:
        """As a goal would have it."""
        literal, scopes = self.literal, self.scopes
        if not isinstance(literal, Call) or not literal.args:
            return show_literal(literal, lambda value: self.value(value, scopes[0], None, style))
        args = [
            show_pattern(arg, lambda value, s=scope, k=sort: self.value(value, s, k, style))
            for number, (arg, sort) in enumerate(zip(literal.args, self.sorts, strict=True))
            for scope in [scopes[min(number, len(scopes) - 1)]]
        ]
        return f"{replace(self, literal=replace(literal, args=())).goal(style)}({', '.join(args)})"

    def value(self, value: Value, scope: Scope, sort: str | None, style: Style) -> str:
        return style.elided(style.printer.pattern(value, sort, scope))

    def json(self, style: Style) -> dict[str, Any]:
        named = {"predicate": self.literal.predicate} if isinstance(self.literal, Call) else {}
        return {"fact": self.goal(style), **named}

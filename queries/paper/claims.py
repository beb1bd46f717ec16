"""Claims in the paper's words: a typing is a judgement, and an environment is quoted."""

from dataclasses import replace
from typing import Any, Self, cast

from ...loader import App, Binding, Bound, Judgement, Lam, Value
from ...loader.datalog.printer import show_pattern
from ...loader.datalog.syntax import Call, Const
from ..drawing.formulas import Formula
from ..drawing.style import Style
from ..proofs.claims import Claim, Scope
from .judgement import TYPINGS


class PapersClaim(Claim):
    @property
    def is_typing(self) -> bool:
        """Whether its arguments are a term, an environment, a type and an index."""
        call = self.resolved
        return isinstance(call, Call) and call.predicate in TYPINGS

    def text(self, style: Style) -> str:
        if not (self.is_typing and isinstance(self.literal, Call)):
            return super().text(style)
        term, env, type, index = self.literal.args
        if not (isinstance(term, Const) and isinstance(env, Const) and _is_env(env.value)):
            return self.goal(style)
        scope = self.scopes[0]
        known = index.value if isinstance(index, Const) and isinstance(index.value, int) else None
        judgement = Judgement(cast(Any, env.value), cast(Any, term.value), (), known)
        if isinstance(type, Const):
            return style.judgement(replace(judgement, type=type.value), scope)
        start = style.printer.judgement(judgement, scope).rpartition(" : ")[0]
        end = show_pattern(type, lambda value: self.value(value, scope, None, style))
        return f"{style.elided(start)} : {end}"

    def value(self, value: Value, scope: Scope, sort: str | None, style: Style) -> str:
        if sort == "env" and value == ():
            return "{}"
        if scope and isinstance(value, Bound | Lam | App):
            return f"{{{style.elided(style.printer.formula(Const(value), sort, scope))}}}"
        if scope and value and _is_env(value):
            return f"{{{style.printer.env(cast(Any, value), scope)}}}"
        return super().value(value, scope, sort, style)

    def json(self, style: Style) -> dict[str, Any]:
        return super().json(style) | ({"judgement": self.text(style)} if self.is_typing else {})

    def has_type(self, column: int) -> bool:
        return self.sorts[column] in ("linear", "multi", "env")

    def restates(self, other: Claim) -> bool:
        both = self.is_typing and isinstance(other, PapersClaim) and other.is_typing
        return both and self.args == other.args


class Concluded(PapersClaim):
    """A whole typing judgement, which needs no rules to be shown."""

    @classmethod
    def of(cls, judgement: Judgement, scope: Scope) -> Self:
        columns = (judgement.term, judgement.env, judgement.type, judgement.index or 0)
        call = Call("typing", tuple(map(Const, columns)))
        return cls(call, (scope,), ("term", "env", "linear", "nat"), call)

    def formula(self, style: Style) -> Formula:
        term, env, type, index = (cast(Any, arg).value for arg in self.args)
        return style.tokens.judgement(Judgement(env, term, type, index), self.scope)


def _is_env(value: Value) -> bool:
    return isinstance(value, tuple) and all(isinstance(item, Binding) for item in value)

"""A literal with its values, as text: in the rule language, or as a judgement."""

from dataclasses import replace
from typing import Any, cast

from ....loader import App, Binding, Bound, Judgement, Lam, Place, Value, show_literal
from ....loader.datalog.printer import show_pattern
from ....loader.datalog.syntax import Call, Const
from ...drawing.style import Style
from .literals import Claim, Scope


def claim_text(claim: Claim, style: Style) -> str:
    """In its predicate's notation or the paper's, where it has one."""
    literal = claim.literal
    if isinstance(literal, Call) and literal.proof is None and not literal.plain:
        scope = max(claim.scopes, key=len, default=())
        if written := style.printer.atom(literal, scope):
            return style.elided(written)
    if not (claim.judgement and isinstance(literal, Call)):
        return literal_text(claim, style)
    term, env, type, index = literal.args
    if not (isinstance(term, Const) and isinstance(env, Const) and _is_env(env.value)):
        return literal_text(claim, style)
    scope = claim.scopes[0]
    known = index.value if isinstance(index, Const) and isinstance(index.value, int) else None
    judgement = Judgement(cast(Any, env.value), cast(Any, term.value), (), known)
    if isinstance(type, Const):
        return style.judgement(replace(judgement, type=type.value), scope)
    start = style.printer.judgement(judgement, scope).rpartition(" : ")[0]
    return f"{style.elided(start)} : {show_pattern(type, lambda v: _value(v, scope, None, style))}"


def literal_text(claim: Claim, style: Style) -> str:
    """As a goal would have it."""
    literal, scopes = claim.literal, claim.scopes
    if not isinstance(literal, Call) or not literal.args:
        return show_literal(literal, lambda value: _value(value, scopes[0], None, style))
    args = [
        show_pattern(arg, lambda value, s=scope, k=sort: _value(value, s, k, style))
        for number, (arg, sort) in enumerate(zip(literal.args, claim.sorts, strict=True))
        for scope in [scopes[min(number, len(scopes) - 1)]]
    ]
    name = literal_text(replace(claim, literal=replace(literal, args=())), style)
    return f"{name}({', '.join(args)})"


def _value(value: Value, scope: Scope, sort: str | None, style: Style) -> str:
    if sort == "env" and value == ():
        return "{}"
    if scope and isinstance(value, Bound | Lam | App):
        return f"{{{style.term(value, scope)}}}"
    if scope and value and _is_env(value):
        return f"{{{style.printer.env(cast(Any, value), scope)}}}"
    return style.elided(style.printer.pattern(value, sort, scope))


def _is_env(value: Value) -> bool:
    return isinstance(value, tuple) and all(isinstance(item, Binding) for item in value)


def source_text(rule: str | None, shortcut: bool, place: Place | None) -> str:
    name = rule and ("shortcut " * shortcut + rule)
    return ", ".join(filter(None, [name, place and f"{place.file}:{place.line}"]))


def claim_json(claim: Claim, style: Style) -> dict[str, Any]:
    data: dict[str, Any] = {"fact": literal_text(claim, style)}
    if isinstance(claim.literal, Call):
        data["predicate"] = claim.literal.predicate
    if claim.judgement:
        data["judgement"] = claim_text(claim, style)
    return data


def place_json(place: Place | None) -> dict[str, Any]:
    return {"file": place and place.file, "line": place and place.line}

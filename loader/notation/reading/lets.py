"""What `let` stands for: redexes, and a fixed point for a definition that is recursive."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...values import BLACK, Term
from ..spelling import canonical
from .term_parser import Definition, Written

if TYPE_CHECKING:
    from lark import Token


def as_redexes(definitions: list[Definition], body: Written) -> Written:
    for name, value, _ in reversed(definitions):
        body = ("app", BLACK, ("lam", BLACK, [name], body), value)
    return body


def recursive(name: Token, value: Written, fixed_point: Term) -> Written:
    return ("app", BLACK, ("value", fixed_point), ("lam", BLACK, [name], value))


def first_use(name: str, written: Written, all_recursive: bool) -> Token | None:
    """Where a name is first used, other than under a binder of its own."""
    name = canonical(name)
    pending: list[Any] = [written]
    while pending:
        match node := pending.pop():
            case str() if canonical(node) == name:
                return node  # pyright: ignore[reportReturnType]
            case ("app", _, function, argument):
                pending += argument, function
            case ("lam", _, names, body) if name not in map(canonical, names):
                pending.append(body)
            case ("name", inside, _) | ("paint", _, inside):
                pending.append(inside)
            case ("node", _, fields):
                pending += reversed(fields)
            case ("let", definitions, body):
                parts: list[Written] = []
                for defined, value, marked in definitions:
                    hides = canonical(defined) == name
                    parts += [] if hides and (marked or all_recursive) else [value]
                    if hides:
                        break
                else:
                    parts.append(body)
                pending += reversed(parts)
    return None

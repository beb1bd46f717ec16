"""What `let` stands for: redexes, and a fixed point for a definition that is recursive."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from ...datalog.syntax import Shape
from ...notation.spelling import canonical, is_numeral
from ..classes import BLACK, Term
from ..signature import TERM
from .language import Language
from .term_parser import Definition, Written

if TYPE_CHECKING:
    from lark import Token


def as_redexes(definitions: list[Definition], body: Written) -> Written:
    for name, value, _ in reversed(definitions):
        body = ("app", BLACK, ("lam", BLACK, [name], body), value)
    return body


def recursive(name: Token, value: Written, fixed_point: Term) -> Written:
    return ("app", BLACK, ("value", fixed_point), ("lam", BLACK, [name], value))


def flattened(written: Written) -> tuple[list[Definition], Written]:
    """`let a = t in let b = u in s` is `let a = t; b = u in s`."""
    definitions: list[Definition] = []
    while not isinstance(written, str) and written[0] == "let":
        definitions += written[1]
        written = written[2]
    return definitions, written


def uses(written: Written, language: Language) -> dict[str, int]:
    """The names that a term does not bind, each with the offset of its first use."""
    signature, all_recursive = language.signature, language.let_rec
    found: dict[str, int] = {}
    bound = Counter[str]()
    pending: list[Any] = [written]
    while pending:
        match node := pending.pop():
            case str() if bound[""] and is_numeral(node):  # a de Bruijn index
                pass
            case str() if not bound[name := canonical(node)]:
                found.setdefault(name, getattr(node, "start_pos", 0))
            case ("app", _, function, argument):
                pending += argument, function
            case ("lam", _, names, body):
                pending += ("scope", names, -1), body, ("scope", names, 1)
            case ("nameless", colour, body):
                pending.append(("lam", colour, [""], body))
            case ("scope", names, change):
                for name in names:
                    bound[canonical(name)] += change
            case ("under", field, name, body):
                pending.append(
                    ("lam", None, [name] * (signature.sorts.binds(field)[0] == TERM), body)
                )
            case ("name", inside, Shape("term")) | ("paint", _, inside):
                pending.append(inside)
            case ("node" | "items" | "cons", _, fields):
                pending += reversed(fields)
            case ("let", definitions, body):
                pending += ("scope", [name for name, _, _ in definitions], -1), body
                for name, value, marked in reversed(definitions):
                    enter = ("scope", [name], 1)
                    pending += (value, enter) if marked or all_recursive else (enter, value)
    return found


def circle(user: str, used: str, later_uses: Callable[[str], Iterable[str]]) -> list[str]:
    """The shortest chain `user`, `used`, ... in which each uses the next, and the last `user`."""
    chains = [[user, used]]
    seen = {used}
    for chain in chains:
        for name in later_uses(chain[-1]):
            if name == user:
                return chain
            if name not in seen:
                seen.add(name)
                chains.append([*chain, name])
    return []


def about_circle(names: list[str]) -> str:
    links = ", ".join(f"{user} uses {used}" for user, used in pairwise([*names, names[0]]))
    how = "pass the later functions to the earlier ones as arguments"
    if len(names) == 2:
        one, other = names
        how = f"pass one function to the other: {one} = \\{other}. ...; "
        how += f"rec {other} = ... ({one} {other}) ..."
    return f"definitions cannot use each other in a circle, even with rec ({links}); {how}"

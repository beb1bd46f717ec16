"""What a caller gives the paper's questions: text to read, or values to check."""

from dataclasses import replace
from typing import Any, TypeVar

from ...kb import KnowledgeBase
from ...loader import BLACK, WHITE, App, Bound, Free, Judgement, Lam, Term, Typing
from ...loader.paper.signature import ENV, LINEAR, MULTI, TERM

Typed = TypeVar("Typed", Typing, Judgement)


def as_term(kb: KnowledgeBase, term: str | Term) -> Term:
    if isinstance(term, str):
        return kb.reader.term(term)
    checked: Any = term if _is_plain(term) else kb.admitted(term, TERM, "a term")
    return checked


def _is_plain(term: Term) -> bool:
    """Whether its classes show it to be a term. To ask the sorts, the library has to be read."""
    pending, seen = [term], set[int]()
    while pending:
        node = pending.pop()
        if isinstance(node, App | Lam):
            if node.colour.name not in (BLACK.name, WHITE.name):
                return False
            if id(node) not in seen:
                seen.add(id(node))
                pending += [node.body] if isinstance(node, Lam) else [node.function, node.argument]
        elif not (type(node) is Free or (type(node) is Bound and node.index >= 0)):
            return False
    return True


def admitted(kb: KnowledgeBase, given: Typed) -> Typed:
    """With its environment and its type in their one form."""
    sort = MULTI if isinstance(given.type, tuple) else LINEAR
    if isinstance(given, Judgement):
        as_term(kb, given.term)
    env = kb.admitted(given.env, ENV, "an environment")
    return replace(given, env=env, type=kb.admitted(given.type, sort, "a type"))

"""What a caller gives the paper's questions: text to read, or values to check."""

from dataclasses import replace
from typing import Any, TypeVar

from ...kb import KnowledgeBase
from ...loader import Judgement, Term, Typing
from ...loader.paper.signature import ENV, LINEAR, MULTI, TERM

Typed = TypeVar("Typed", Typing, Judgement)


def as_term(kb: KnowledgeBase, term: str | Term) -> Term:
    read: Any = kb.reader.term(term) if isinstance(term, str) else kb.admitted(term, TERM, "a term")
    return read


def admitted(kb: KnowledgeBase, given: Typed) -> Typed:
    """With its environment and its type in their one form."""
    sort = MULTI if isinstance(given.type, tuple) else LINEAR
    if isinstance(given, Judgement):
        as_term(kb, given.term)
    env = kb.admitted(given.env, ENV, "an environment")
    return replace(given, env=env, type=kb.admitted(given.type, sort, "a type"))

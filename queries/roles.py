"""Which relation a command is about: the one that `--by` names, or else the one declared last."""

from typing import Literal, TypeAlias

from ..kb import KnowledgeBase
from ..kb.program.library import library
from ..kb.program.program import Predicate
from ..loader.errors import InputError, suggestion

Kind: TypeAlias = Literal["reduction", "judgement"]


def relation(kb: KnowledgeBase, kind: Kind, by: str | None = None) -> Predicate:
    program = kb.program
    name = program.resolve(by.replace("-", "_")) if by else program.roles[kind].predicate
    if name not in program.predicates:
        known = [each.written for each in program.predicates.values() if each.declared]
        raise InputError(f"--by {by}: there is no such predicate{suggestion(name, known)}")
    return program.predicates[name]


def is_own(kb: KnowledgeBase, kind: Kind) -> bool:
    """Whether the declared relation is another than the paper's."""
    if kb.is_as_shipped:
        return False
    return kb.program.roles[kind].predicate != library().roles[kind].predicate

"""Whether a question is for the paper's own typing to answer."""

from ...kb import KnowledgeBase
from ...loader import InputError, Judgement
from ..roles import is_own, relation

TYPINGS = ("typing", "linear_typing", "multi_typing")


def is_the_papers(kb: KnowledgeBase, given: object, by: str | None) -> bool:
    if by:
        name = relation(kb, "judgement", by).name
        return name == "typing" or (name in TYPINGS and isinstance(given, str) and ":" in given)
    return isinstance(given, Judgement) or not is_own(kb, "judgement")


def reads(kb: KnowledgeBase, text: str) -> bool:
    """Whether this is a judgement of the paper, or a part of one."""
    try:
        kb.reader.but(note=lambda _: None).subject(text)
    except InputError:
        return False
    return True

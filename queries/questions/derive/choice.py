"""Whose judgement a question is about."""

from typing import TYPE_CHECKING

from ....kb import KnowledgeBase
from ...paper.judgement import is_the_papers

if TYPE_CHECKING:
    from .own.reading import Asked


def own_question(
    kb: KnowledgeBase, given: object, by: str | None, full: bool = False
) -> "Asked | None":
    """None if it is for the paper's typing to answer, which starts sooner without the imports."""
    if kb.is_as_shipped and is_the_papers(kb, given, by):
        return None
    from .own.asking import asked_of

    return asked_of(kb, given, by, full)

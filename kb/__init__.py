"""The knowledge base: rules and facts go in, and goals come back as typed answers."""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import EngineError, LimitExceeded

if TYPE_CHECKING:
    from .answers import Answers
    from .knowledge_base import KnowledgeBase

__all__ = ["Answers", "EngineError", "KnowledgeBase", "LimitExceeded"]


def __getattr__(name: str) -> object:
    # A worker process imports this package too, and starts in half the time without these.
    if name in __all__:
        return getattr(import_module(".knowledge_base", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

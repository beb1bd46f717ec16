"""The knowledge base: rules and facts go in, and goals come back as typed answers."""

from .answers import Answers
from .errors import EngineError, LimitExceeded
from .knowledge_base import KnowledgeBase

__all__ = ["Answers", "EngineError", "KnowledgeBase", "LimitExceeded"]

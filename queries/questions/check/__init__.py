"""Regression scripts: prose with transcripts, which are replayed and compared."""

from .question import check
from .outcomes import Checked

__all__ = ["Checked", "check"]

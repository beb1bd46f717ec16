"""Regression scripts: prose with transcripts, which are replayed and compared."""

from .checking import check
from .outcomes import Checked

__all__ = ["Checked", "check"]

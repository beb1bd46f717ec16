"""Comparing two terms of any system, by running them in contexts."""

from . import text  # noqa: F401 (they register the views)

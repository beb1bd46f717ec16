"""Comparing two terms of any system, by running them in contexts."""

from . import picture, text  # noqa: F401 (they register the views)

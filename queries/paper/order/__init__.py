"""Classify the terms of a file by a preorder."""

from . import text  # noqa: F401 (they register the views)

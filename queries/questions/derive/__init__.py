"""Derive a typing judgement."""

from . import picture, text  # noqa: F401 (they register the views)

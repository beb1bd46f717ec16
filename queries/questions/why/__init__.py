"""Prove a fact from the rules."""

from . import text  # noqa: F401 (they register the views)

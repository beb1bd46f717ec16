"""Prove a fact from the rules."""

from . import picture, text  # noqa: F401 (they register the views)

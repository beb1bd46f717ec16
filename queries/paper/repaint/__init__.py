"""Whiten negative arrows of a derivation."""

from . import text  # noqa: F401 (they register the views)

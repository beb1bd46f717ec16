"""Whiten negative arrows of a derivation."""

from . import picture, text  # noqa: F401 (they register the views)

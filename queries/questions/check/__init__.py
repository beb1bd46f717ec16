"""Replay regression scripts."""

from . import text  # noqa: F401 (they register the views)

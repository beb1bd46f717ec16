"""Derivations in the paper's four rules, with their index, their size and their traces."""

from . import text  # noqa: F401 (they register the views)

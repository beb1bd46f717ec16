"""Decide T ⊑ U in nine preorders, with evidence."""

from . import text  # noqa: F401 (they register the views)

"""A derivation by any predicate that has a notation."""

from . import text  # noqa: F401 (they register the views)

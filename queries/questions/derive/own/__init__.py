"""A derivation by any predicate that has a notation."""

from . import picture, text  # noqa: F401 (they register the views)

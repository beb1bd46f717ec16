"""List the predicates, or show one."""

from . import picture, text  # noqa: F401 (they register the views)

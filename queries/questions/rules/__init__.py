"""List the predicates, or show one."""

from . import text  # noqa: F401 (they register the views)

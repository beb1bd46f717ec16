"""List the least terms that have a typing."""

from . import text  # noqa: F401 (they register the views)

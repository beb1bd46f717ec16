"""Show what a variant of the rules changes."""

from . import text  # noqa: F401 (they register the views)

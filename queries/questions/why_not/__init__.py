"""Show where the rules fail to derive a fact."""

from . import text  # noqa: F401 (they register the views)

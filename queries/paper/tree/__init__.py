"""Draw a Böhm tree."""

from . import text  # noqa: F401 (they register the views)

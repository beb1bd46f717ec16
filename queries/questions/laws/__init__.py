"""Try the paper's results on all small instances."""

from . import text  # noqa: F401 (they register the views)

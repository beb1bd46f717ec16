"""Try the paper's results on all small instances."""

from . import picture, text  # noqa: F401 (they register the views)

"""Draw a Böhm tree."""

from . import picture, text  # noqa: F401 (they register the views)

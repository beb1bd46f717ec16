"""List a term's typings up to a size."""

from . import picture, text  # noqa: F401 (they register the views)

"""What any predicate that has a notation derives for a term."""

from . import picture, text  # noqa: F401 (they register the views)

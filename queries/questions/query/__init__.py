"""Answer a Datalog goal."""

from . import text  # noqa: F401 (they register the views)

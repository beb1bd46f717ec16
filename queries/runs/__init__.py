"""The runs of any reduction, and its graph. rules/runs/ does the running."""

from . import graph_text, text  # noqa: F401 (they register the views)

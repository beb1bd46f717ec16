"""Reduce a term, counting interactions and silent steps."""

from . import graph_picture, graph_text, picture, text  # noqa: F401 (they register the views)

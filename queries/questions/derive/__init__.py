"""Derive a typing judgement."""

from . import picture  # noqa: F401 (it registers the views)

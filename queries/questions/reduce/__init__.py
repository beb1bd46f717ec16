"""Reduce a term, counting its steps and their costs."""

"""Inference figures: the one type that text, HTML and LaTeX all draw, and how it fits a page."""

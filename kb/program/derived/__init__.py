"""Clauses that follow from `.sort` declarations. Nothing here knows a constructor by name."""

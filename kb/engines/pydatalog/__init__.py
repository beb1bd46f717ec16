"""Top-down: the plan as it is, on pyDatalog."""

"""Bottom-up: the demand transformation, and clingo's grounder."""

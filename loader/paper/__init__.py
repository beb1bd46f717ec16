"""What is the paper's own: its classes of values, and what its notation has beyond templates."""

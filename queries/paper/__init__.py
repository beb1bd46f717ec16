"""What is the paper's own in the questions."""

"""What is the paper's own: its five commands, and its views of the general ones."""

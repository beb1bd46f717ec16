"""From values to notation that parses back."""

"""What the parsers of terms, types and rules share."""

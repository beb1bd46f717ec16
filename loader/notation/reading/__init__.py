"""From the notation to values."""

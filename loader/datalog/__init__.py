"""Rule files and goals: their syntax, parser and printer."""

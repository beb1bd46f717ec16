"""Pages that need no other file and no script."""

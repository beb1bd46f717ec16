"""Do all of this interactively."""

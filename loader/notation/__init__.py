"""Values of any sort, in the notation that the rules declare."""

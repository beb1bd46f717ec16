"""Facts from files: their headers, their cells, and loading them beside rules."""

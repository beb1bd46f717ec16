"""Terminal style, HTML, LaTeX and graphs. Nothing here knows a question."""

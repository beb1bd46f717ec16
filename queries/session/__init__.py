"""The interactive language, which a terminal, a pipe and a regression script all speak."""

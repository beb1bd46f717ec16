"""From declared notation to values: a grammar, its parser, and the meaning of names."""

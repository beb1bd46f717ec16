"""Rules as a paper prints them, translated to clauses on de Bruijn indices."""

"""Rules, laws and grammars as a paper prints them."""

"""From clauses to procedures, and how `unknown` travels through them."""

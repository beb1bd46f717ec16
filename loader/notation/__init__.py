"""Terms, types and judgements in the paper's notation."""

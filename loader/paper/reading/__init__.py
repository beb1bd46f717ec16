"""Terms, types and judgements as papers and other programs write them."""

"""`each`, `any` and their like become calls of predicates that are written for them."""

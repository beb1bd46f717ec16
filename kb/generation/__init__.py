"""Values for the variables that nothing binds: listed by the rules of a premise, or at random."""

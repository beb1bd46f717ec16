"""Values for the variables that nothing binds, made by the rules of the premise that takes them."""

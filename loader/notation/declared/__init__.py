"""The syntax that a user declares: constructors, colours, and their notation."""

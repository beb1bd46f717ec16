"""Assembling and checking rules: the library's, and a user's over them."""

"""The one type of proof that `why` and `derive` give, with its text, JSON and figures."""

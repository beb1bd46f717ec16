"""Decide T ⊑ U, with evidence: in nine preorders, or by contexts in your own system."""

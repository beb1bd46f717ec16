"""Derive a judgement, or show where its rules fail."""

"""Proofs of what holds, and near misses for what does not."""

"""Files on disk: their encodings, the limits on input, and the cache."""

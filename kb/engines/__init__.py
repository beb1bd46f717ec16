"""The two engines, and the worker process that they run in."""

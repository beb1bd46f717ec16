"""The paper's two strategies, with interactions, silent steps and proofs of divergence."""

from . import text  # noqa: F401 (they register the views)

"""Where the lambda-n-ways corpus is. The tests that read it skip without it."""

import os
from pathlib import Path

CORPUS = Path(
    os.environ.get("CHECKERS_CORPUS") or Path(__file__).parents[2] / "corpora/lambda-n-ways"
)

"""The folder for what is only kept to start faster. Deleting it is always safe."""

import os
from pathlib import Path


def cache_folder() -> Path | None:
    """`$CHECKERS_CACHE` or the user's cache folder; None if it cannot be made or written."""
    name = os.environ.get("CHECKERS_CACHE")
    if not name:
        from platformdirs import user_cache_dir

        name = user_cache_dir("checkers", appauthor=False)
    folder = Path(name)
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK | os.X_OK) else None

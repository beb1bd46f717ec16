"""What was typed, in this session and those before it. Only the most recent entries are kept."""

import contextlib
import json
import os
from collections import deque
from collections.abc import Iterable
from pathlib import Path

from platformdirs import user_state_path
from prompt_toolkit.history import History

KEPT = 1000


def history_file() -> Path | None:
    """An empty $CHECKERS_HISTORY keeps nothing on disk."""
    chosen = os.environ.get("CHECKERS_HISTORY")
    if chosen is None:
        return user_state_path("checkers") / "history"
    return Path(chosen) if chosen else None


class RecentHistory(History):
    """One JSON string a line. A file that cannot be read or written costs only the history."""

    def __init__(self, path: Path | None) -> None:
        super().__init__()
        self._path = path

    def load_history_strings(self) -> Iterable[str]:
        entries: deque[str] = deque(maxlen=KEPT)
        if self._path:
            with contextlib.suppress(OSError), self._path.open(errors="replace") as file:
                for line in file:
                    with contextlib.suppress(ValueError):
                        entries.append(str(json.loads(line)))
        return reversed(entries)

    def append_string(self, string: str) -> None:
        super().append_string(string)
        del self._loaded_strings[KEPT:]

    def store_string(self, string: str) -> None:
        if self._path:
            with contextlib.suppress(OSError):
                self._path.parent.mkdir(parents=True, exist_ok=True)
                with self._path.open("a") as file:
                    file.write(json.dumps(string) + "\n")

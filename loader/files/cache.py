"""The one cache, for what is only kept to save time. Deleting it is always safe."""

import contextlib
import hashlib
import os
import pickle
import stat
import sys
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Generic, TypeVar

T = TypeVar("T")
FRESH = "CHECKERS_FRESH"  # if this is set, no law is taken from an earlier run
_LOADER = Path(__file__).parents[1]


def cache_folder() -> Path | None:
    """`$CHECKERS_CACHE` or the user's cache folder; None unless the user alone can write there."""
    name = os.environ.get("CHECKERS_CACHE")
    if not name:
        from platformdirs import user_cache_dir

        name = user_cache_dir("checkers", appauthor=False)
    folder = Path(name)
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        private = _is_private(folder.stat())
    except OSError:
        return None
    return folder if private and os.access(folder, os.W_OK | os.X_OK) else None


def _is_private(status: os.stat_result) -> bool:
    """Unpickling runs code, so nobody else may have written it. Windows has no such bits."""
    if sys.platform == "win32":
        return True
    return status.st_uid == os.geteuid() and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)


def kept(key: str, make: Callable[[], T], *sources: Path) -> T:
    """`make()`, or what it gave in an earlier process."""
    shelf = Shelf[tuple[T]](sources)
    if (found := shelf.get(key)) is None:
        shelf.put(key, found := (make(),))
    return found[0]


class Shelf(Generic[T]):
    """Values by key. One is lost if it is damaged, or the loader or `sources` have changed.

    A shelf whose keys have no end gets a `name`, and needs a `trim` now and then.
    """

    def __init__(self, sources: Iterable[Path], name: str = "") -> None:
        self._folder, self._prefix = cache_folder(), f"{name}-" if name else ""
        self._version = b"".join(map(_version, (_LOADER, *sources)))

    def _path(self, folder: Path, key: str) -> Path:
        return folder / (self._prefix + _digest(f"{_LOADER} {sys.version} {key}").hex()[:32])

    def get(self, key: str) -> T | None:
        if self._folder is None:
            return None
        with (
            contextlib.suppress(OSError),
            (path := self._path(self._folder, key)).open("rb") as file,
        ):
            checksum, data = file.read(32), file.read()
            if _is_private(os.fstat(file.fileno())) and checksum == self._checksum(key, data):
                if self._prefix:
                    os.utime(path)
                return pickle.loads(data)
        return None

    def put(self, key: str, value: T) -> None:
        if self._folder is not None:
            with contextlib.suppress(OSError, RecursionError):
                data = pickle.dumps(value)
                _replace(self._path(self._folder, key), self._checksum(key, data) + data)

    def trim(self, most: int) -> None:
        """Keep only the values that were used last."""
        paths = list(self._folder.glob(f"{self._prefix}*")) if self._folder and self._prefix else []
        with contextlib.suppress(OSError):  # another process is at it too
            if len(paths) > most:
                for path in sorted(paths, key=os.path.getmtime)[:-most]:
                    path.unlink()

    def _checksum(self, key: str, data: bytes) -> bytes:
        return hashlib.sha256(self._version + _digest(key) + data).digest()


def _replace(path: Path, data: bytes) -> None:
    """Another process sees the old file or the new one, never a part."""
    draft = path.with_name(f"draft-{os.urandom(8).hex()}")
    try:
        draft.touch(0o600)
        draft.write_bytes(data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@cache
def _version(folder: Path) -> bytes:
    stamps = [
        (parent, name, (status := os.stat(f"{parent}/{name}")).st_mtime_ns, status.st_size)  # noqa: PTH116
        for parent, _, names in os.walk(folder)
        if not parent.endswith("__pycache__")
        for name in names
    ]
    return _digest(str(sorted(stamps)))


def _digest(text: str) -> bytes:
    return hashlib.sha256(text.encode(errors="replace")).digest()

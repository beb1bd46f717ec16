"""The one cache, for what is only kept to start faster. Deleting it is always safe."""

import contextlib
import hashlib
import os
import pickle
import stat
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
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
    """`make()`, or what it gave in an earlier process.

    It is made again if its file is damaged, or anything in the loader or `sources` has changed.
    """
    folder = cache_folder()
    if folder is None:
        return make()
    path = folder / _digest(f"{_LOADER} {sys.version} {key}").hex()[:32]
    version = b"".join(map(_version, (_LOADER, *sources)))
    with contextlib.suppress(OSError), path.open("rb") as file:
        checksum, data = file.read(32), file.read()
        if _is_private(os.fstat(file.fileno())) and checksum == _checksum(version, data):
            return pickle.loads(data)
    value = make()
    with contextlib.suppress(OSError, RecursionError):
        data = pickle.dumps(value)
        _replace(path, _checksum(version, data) + data)
    return value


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


def _checksum(version: bytes, data: bytes) -> bytes:
    return hashlib.sha256(version + data).digest()


def _digest(text: str) -> bytes:
    return hashlib.sha256(text.encode(errors="replace")).digest()

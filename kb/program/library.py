"""The rules that ship with the package, and a disk cache for what is slow to make from them."""

import contextlib
import hashlib
import os
import pickle
import sys
import warnings
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

from ... import loader
from ...loader import Reader, Source, cache_folder, parse_rules, read_source
from ...loader.errors import InputError, suggestion
from ...rules import FOLDER
from .program import Program

T = TypeVar("T")
VARIANTS = FOLDER / "variants"


def variants() -> list[str]:
    return sorted(path.stem for path in VARIANTS.glob("*.dl"))


def rule_source(file_or_variant: str | Path) -> Source:
    """What `--rules` names: a file if there is one, or else a variant."""
    name, path = str(file_or_variant), Path(file_or_variant)
    variant = name.replace("-", "_")
    if not os.path.isfile(path) and variant in variants():  # noqa: PTH113 (it never raises)
        return _shipped(VARIANTS / f"{variant}.dl")
    if name.replace("-", "").replace("_", "").isalnum() and not os.path.exists(path):  # noqa: PTH110
        hint = suggestion(name, variants()) or f"; the variants are {', '.join(variants())}"
        raise InputError(f"{name}: no such file or variant{hint}")
    return read_source(path)


def _shipped(path: Path) -> Source:
    return Source(f"rules/{path.relative_to(FOLDER).as_posix()}", path.read_text(encoding="utf-8"))


@cache
def library() -> Program:
    return kept("library", _assemble)


def _assemble() -> Program:
    from .assemble import assemble

    paths = sorted(FOLDER.rglob("*.dl"), key=lambda path: (len(path.parts), path))
    files = [parse_rules(_shipped(path)) for path in paths if path.parent != VARIANTS]
    return assemble(Program(), files, Reader(), warnings.warn, library=True)


@cache
def _version() -> str:
    """Changes whenever a rule, or the code that compiles it, does."""
    folders = (FOLDER, Path(__file__).parents[1], Path(loader.__file__).parent)
    stamps = [
        (name, (status := os.stat(os.path.join(parent, name))).st_mtime_ns, status.st_size)  # noqa: PTH116, PTH118
        for folder in folders
        for parent, _, names in os.walk(folder)
        for name in sorted(names)
        if not name.endswith(".pyc")
    ]
    return _digest(f"{sys.version} {sorted(stamps)}")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:20]


def kept(key: str, make: Callable[[], T]) -> T:
    """`make()`, or what it gave in an earlier process. A missing or damaged file is made again."""
    folder = cache_folder()
    if folder is None:
        return make()
    installation = _digest(f"{FOLDER} {sys.version}")[:8]
    path = folder / f"rules-{installation}-{_version()}-{_digest(key)}"
    with contextlib.suppress(OSError):
        data = path.read_bytes()
        if data[:32] == hashlib.sha256(data[32:]).digest():
            return pickle.loads(data[32:])
    value = make()
    with contextlib.suppress(OSError, RecursionError):
        data = pickle.dumps(value)
        draft = folder / f"draft-{os.urandom(8).hex()}"
        draft.write_bytes(hashlib.sha256(data).digest() + data)
        draft.replace(path)
        for outdated in folder.glob(f"rules-{installation}-*"):
            if _version() not in outdated.name:
                outdated.unlink()
    return value

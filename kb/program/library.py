"""The rules that ship with the package, and the variants."""

import os
import warnings
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

from ...loader import Reader, Source, parse_rules, read_source
from ...loader.errors import InputError, suggestion
from ...loader.files import cache as disk
from ...rules import FOLDER
from .program import Program, variant_of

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


def with_companions(source: Source) -> list[Source]:
    """A variant's figure is one file. Laws and methods may follow, in a folder of its name."""
    folder = VARIANTS / (variant_of(source.name) or "")
    return [source, *map(_shipped, sorted(folder.glob("*.dl")) if folder != VARIANTS else ())]


@cache
def is_companion(file: str) -> bool:
    """Whether it has a shipped variant's laws or methods."""
    return variant_of(file) is not None and file.count("/") > 2 and (FOLDER.parent / file).is_file()


def _shipped(path: Path) -> Source:
    return Source(f"rules/{path.relative_to(FOLDER).as_posix()}", path.read_text(encoding="utf-8"))


@cache
def library() -> Program:
    return kept("library", _assemble)


def _assemble() -> Program:
    from .assemble import assemble

    paths = sorted(FOLDER.rglob("*.dl"))
    files = [parse_rules(_shipped(path)) for path in paths if VARIANTS not in path.parents]
    return assemble(Program(), files, Reader(), warnings.warn, library=True)


def kept(key: str, make: Callable[[], T]) -> T:
    """What is made from the library's rules, cached until a rule or the compiler changes."""
    return disk.kept(key, make, FOLDER, Path(__file__).parents[1])

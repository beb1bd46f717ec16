"""check: replay every script under some paths."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ....kb import KnowledgeBase
from ....loader import InputError, read_source, read_with_format
from ... import progress
from ...result import or_default
from ...session.state import State
from .outcomes import Checked, Script
from .replay import replay
from .rewriting import rewrite
from .transcript import is_markdown, steps_in

_FOREIGN = ("node_modules", "site-packages", "__pycache__")


def check(
    *paths: str | Path,
    update: bool = False,
    strict: bool = False,
    ascii: bool = False,
    kb: KnowledgeBase | None = None,
) -> Checked:
    """Replay scripts, each in a session of its own over `kb`. `update` rewrites what differs.

    Unless `strict`, what a later release may add or move is no difference: a note, a warning,
    a field of JSON, or the position of a library's rule.

    The process works in a script's folder while it runs, so use this from one thread at a time.
    """
    kb = or_default(kb)
    scripts: list[Script] = []
    try:
        with progress.stage("", len(found := scripts_under(paths))) as advance:
            for path in found:
                scripts.append(_check(path, State(kb, kb, ascii=ascii), update, strict))
                advance(1)
    except KeyboardInterrupt as interrupt:
        return Checked(tuple(scripts), stopped=interrupt)
    return Checked(tuple(scripts))


def scripts_under(paths: Sequence[str | Path]) -> list[Path]:
    """The files named, and in folders every script and every page that has a transcript."""
    if not paths:
        raise InputError("there is nothing to check: give a script or a folder")
    found: dict[str, Path] = {}
    for path in map(Path, paths):
        if not os.path.exists(path):  # noqa: PTH110 (it never raises)
            raise InputError(f"{path}: no such file or folder")
        files = list(_search(path)) if path.is_dir() else [path]
        if not files:
            raise InputError(f"{path}: there is no .chk file in it, nor a chk block in Markdown")
        for file in files:
            found.setdefault(os.path.realpath(file), file)
    return list(found.values())


def _search(folder: Path) -> Iterator[Path]:
    def unreadable(error: OSError) -> None:
        raise InputError(f"{error.filename}: cannot be read ({error.strerror})")

    for parent, folders, names in os.walk(folder, onerror=unreadable):
        folders[:] = sorted(name for name in folders if name[0] != "." and name not in _FOREIGN)
        for path in (Path(parent, name) for name in sorted(names) if name[0] != "."):
            if path.suffix.lower() == ".chk" or (is_markdown(path.name) and _has_transcript(path)):
                yield path


def _has_transcript(page: Path) -> bool:
    try:
        return bool(steps_in(read_source(page)))
    except InputError as error:  # a broken page is ours to report, and an empty one is not
        return not error.message.endswith("the file is empty")


def _check(path: Path, state: State, update: bool, strict: bool) -> Script:
    try:
        source, saved = read_with_format(path)
        if not (steps := steps_in(source)):
            where = " in a ```chk block" if is_markdown(path.name) else ""
            raise InputError(f"{path}: there is no command, a line starting with `> `{where}")
    except InputError as error:
        return Script(str(path), error=str(error))
    commands = tuple(replay(steps, path.resolve().parent, state, update, strict))
    pairs = zip(steps, commands, strict=True)
    outputs = {step: command.actual for step, command in pairs if command.status == "updated"}
    try:
        remark = rewrite(source, saved, outputs) if outputs else None
    except InputError as error:
        kept = (replace(it, status="failed") if it.status == "updated" else it for it in commands)
        return Script(str(path), tuple(kept), str(error))
    return Script(str(path), commands, remark=remark)

"""Putting new output into a script, and leaving every other byte of it alone."""

import contextlib
import os
import re
import shutil
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ....loader import FileFormat, InputError, Source, read_with_format
from .transcript import Step

_LINE = re.compile(r"[^\r\n]*(?:\r\r\n|\r\n|\r|\n)|[^\r\n]+")


def rewrite(
    source: Source, saved: FileFormat, outputs: Mapping[Step, tuple[str, ...]]
) -> str | None:
    """Replace the output of these steps. Gives a remark if the encoding had to change."""
    if read_with_format(source.name) != (source, saved):
        raise InputError(f"{source.name}: it was edited during the check, so it was not updated")
    path = Path(source.name)
    # The loader's text has one kind of line end, and a file may have several.
    text = path.read_bytes()[len(saved.mark) :].decode(saved.encoding)
    lines = _LINE.findall(text.rstrip("\x1a"))
    unended = not lines[-1].endswith(("\r", "\n"))
    lines[-1] += saved.newline * unended
    for step in sorted(outputs, key=lambda step: -step.line):
        new = [step.indent + line + saved.newline for line in outputs[step]]
        lines[step.last : step.last + len(step.expected)] = new
    text = "".join(lines).rstrip("\r\n") if unended else "".join(lines)
    data = replace(saved, newline="\n").encode(text)
    write_atomically(path, data)
    if data == text.encode() and saved.encoding != "utf-8" and not text.isascii():
        return f"It is now UTF-8, as {saved.encoding} cannot hold the output."
    return None


def write_atomically(path: Path, data: bytes) -> None:
    """The file is at every moment wholly old or wholly new. A link stays a link."""
    try:
        if path.exists() and not path.is_file():  # such as /dev/stdout, which must stay what it is
            path.write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror})") from None


def _replace(target: Path, data: bytes) -> None:
    old = target.stat() if target.exists() else None
    if old and not (old.st_mode & 0o222 and os.access(target, os.W_OK)):
        raise PermissionError(0, "it is read-only")
    draft = target.with_name(f".checkers-{os.urandom(6).hex()}")
    try:
        with draft.open("xb") as file:
            if old:
                shutil.copymode(target, draft)
                with contextlib.suppress(OSError, AttributeError):
                    os.chown(draft, old.st_uid, old.st_gid)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)

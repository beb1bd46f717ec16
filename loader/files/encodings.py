"""The one place where a file's bytes become text."""

import codecs
import os
import re
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError, Source
from . import limits

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_NEWLINE = re.compile(r"\r\r\n|\r\n|\r|\n")


@dataclass(frozen=True)
class FileFormat:
    """How a file was saved."""

    encoding: str = "utf-8"
    mark: bytes = b""
    newline: str = "\n"

    def encode(self, text: str) -> bytes:
        """The text saved in the same way; in UTF-8 if the code page cannot hold it."""
        text = text.replace("\n", self.newline)
        try:
            return self.mark + text.encode(self.encoding)
        except UnicodeEncodeError:
            return text.encode()


def read_source(path: str | Path) -> Source:
    """The text of a file, with `\\n` for every kind of line end."""
    return read_with_format(path)[0]


def read_with_format(
    path: str | Path, largest: int | None = None, may_be_empty: bool = False
) -> tuple[Source, FileFormat]:
    return decoded(path, _read_bytes(path, largest or limits.FILE_BYTES), may_be_empty)


def decoded(path: str | Path, data: bytes, may_be_empty: bool) -> tuple[Source, FileFormat]:
    mark = next((mark for mark in _MARKS if data.startswith(mark)), b"")
    text, encoding = _decode(path, data[len(mark) :], _MARKS.get(mark))
    if "\0" in text:
        raise InputError(f"{path}: not a text file (it holds a NUL character)")
    if not (may_be_empty or text.strip()):
        raise InputError(f"{path}: the file is empty")
    first = _NEWLINE.search(text)
    saved = FileFormat(encoding, mark, first[0] if first else "\n")
    # Files joined end to end keep their marks, and DOS ended a file with Ctrl-Z.
    text = _NEWLINE.sub("\n", text).replace("\n\ufeff", "\n").lstrip("\ufeff").rstrip("\x1a")
    return Source(str(path), text), saved


def _read_bytes(path: str | Path, largest: int) -> bytes:
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        raise InputError(f"{path}: this is a folder, not a file")
    try:
        with Path(path).open("rb") as file:
            data = file.read(largest + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    if len(data) > largest:
        raise limits.exceeded(f"{path}: the file is too large", largest >> 20, "MB", None)
    return data


def _decode(path: str | Path, data: bytes, marked: str | None) -> tuple[str, str]:
    candidates = [marked] if marked else _likely_encodings(data)
    line = 0
    for encoding in candidates:
        try:
            return data.decode(encoding), encoding
        except UnicodeDecodeError as error:
            line = line or 1 + data[: error.start].decode(encoding, "replace").count("\n")
    raise InputError(f"{path}:{line}: not valid {candidates[0].upper()} text; save it as UTF-8")


def _likely_encodings(data: bytes) -> list[str]:
    """Text that is mostly ASCII has, in UTF-16, a zero in every second byte."""
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > max(len(data) // 8, 4 * min(even, odd)):
        return ["utf-16-be" if even > odd else "utf-16-le"]
    # UTF-8 with a damaged byte is not Windows-1252: its λ would silently become Î».
    if not data.decode(errors="ignore").isascii():
        return ["utf-8"]
    return ["utf-8", "cp1252"]

"""Terminals whose locale has no λ."""

import codecs
import os

from ...loader.notation.spelling import IN_ASCII

SPELLED_OUT = "checkers"  # for a stream's `errors`


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end].translate(IN_ASCII)
    return text.encode("ascii", "backslashreplace").decode(), error.end


codecs.register_error(SPELLED_OUT, _spelled_out)


def as_typed(argument: str) -> str:
    """Where the locale is ASCII, a terminal still sends UTF-8. A file's name stays as it came."""
    if argument.isascii() or os.path.exists(argument):  # noqa: PTH110 (it never raises)
        return argument
    try:
        return argument.encode(errors="surrogateescape").decode()
    except UnicodeError:
        return argument

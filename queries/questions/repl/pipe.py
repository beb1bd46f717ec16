"""A session read from a pipe or a file, which answers each statement as it comes."""

import codecs
import io
from collections.abc import Iterator
from typing import TextIO

from ...cli.invocation import ANSWERED, INTERRUPTED
from ...session.statements import statements
from .conversation import Conversation


def read_pipe(conversation: Conversation, stream: TextIO) -> int:
    """Go on after an error, and give the highest status of any statement."""
    worst = ANSWERED
    for text in statements(_lines(stream)):
        worst = max(worst, conversation.say(text))
        if conversation.over or worst == INTERRUPTED:
            break
    return worst


def _lines(stream: TextIO) -> Iterator[str]:
    if isinstance(stream, io.TextIOWrapper) and isinstance(stream.buffer, io.BufferedReader):
        wide = stream.buffer.peek(2).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        stream.reconfigure(encoding="utf-16" if wide else "utf-8", errors="replace", newline=None)
    return (line.lstrip("\ufeff").rstrip("\r\n") for line in stream)

"""What a command is given, and how it prints its result."""

import argparse
import json
import sys
from dataclasses import dataclass
from typing import TextIO

from ...kb import KnowledgeBase
from ...loader import Source, read_source
from ...loader.files.encodings import decoded
from .. import progress
from ..result import LONGEST_SHOWN, Result
from ..sweep import Sweep

ANSWERED, FAILED, BAD_INPUT, STOPPED, INTERRUPTED = 0, 1, 2, 3, 130


@dataclass(frozen=True)
class Invocation:
    """What a command's `run` is given."""

    args: argparse.Namespace
    kb: KnowledgeBase
    out: TextIO
    err: TextIO

    @property
    def ascii(self) -> bool:
        return self.args.ascii or not (self.out.encoding or "utf").lower().startswith("utf")

    @property
    def longest(self) -> int | None:
        return LONGEST_SHOWN if self.out.isatty() else None

    @property
    def sweep(self) -> Sweep:
        return Sweep(self.args.jobs, self.args.scheduler, progress=self.err.isatty())

    def source(self, path: str) -> Source:
        """A file that the user named, or standard input for `-`."""
        if path != "-":
            return read_source(path)
        with progress.hidden():
            if stream := getattr(sys.stdin, "buffer", None):  # read as a file is, in any locale
                return decoded("<stdin>", stream.read(), may_be_empty=True)[0]
            return Source("<stdin>", sys.stdin.read())

    def show(self, result: Result) -> int:
        """Print a result in the format asked for, and give the exit status."""
        self.print(result)
        if result.stopped:
            raise result.stopped
        return ANSWERED

    def print(self, result: Result) -> None:
        match self.args.format:
            case None | "text":
                text = result.to_text(self.ascii, self.longest)
            case "json":
                text = json.dumps(result.to_json())
            case picture:
                outline = getattr(self.args, "outline", False)
                text = result.to_picture(picture, outline=outline, ascii=self.ascii)
        print(text, file=self.out)

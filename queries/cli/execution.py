"""Running one command, from the shell, the REPL or a regression script."""

import argparse
import contextlib
import io
import json
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import TextIO

from ...kb import EngineError, KnowledgeBase, LimitExceeded
from ...kb.settings import TIMEOUT
from ...loader import InputError, Source, read_source
from ..result import Result
from ..sweep import Sweep
from .options import command_module, overview, parser_for

ANSWERED, FAILED, BAD_INPUT, STOPPED, INTERRUPTED = 0, 1, 2, 3, 130
LONGEST_ON_A_TERMINAL = 2000  # characters of one term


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
        return LONGEST_ON_A_TERMINAL if self.out.isatty() else None

    @property
    def sweep(self) -> Sweep:
        return Sweep(self.args.jobs, self.args.scheduler, progress=self.err.isatty())

    def source(self, path: str) -> Source:
        """A file that the user named, or standard input for `-`."""
        return Source("<stdin>", sys.stdin.read()) if path == "-" else read_source(path)

    def show(self, result: Result) -> int:
        """Print a result in the format asked for, and give the exit status."""
        match self.args.format:
            case None | "text":
                text = result.to_text(self.ascii, self.longest)
            case "json":
                text = json.dumps(result.to_json())
            case picture:
                text = import_module("..render.pictures", __package__).draw(
                    result, picture, self.kb
                )
                if self.ascii:  # HTML, SVG and DOT all read character references
                    text = text.encode("ascii", "xmlcharrefreplace").decode()
        print(text, file=self.out)
        if result.stopped:
            raise result.stopped
        return ANSWERED


def execute(
    argv: Sequence[str],
    base: KnowledgeBase | None = None,
    out: TextIO | None = None,
    err: TextIO | None = None,
) -> int:
    """Run a command and give its exit status. Its options apply over `base`, which is unchanged."""
    out, err = out or sys.stdout, err or sys.stderr
    assert out and err
    for stream in (out, err):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return _run(argv, base, out, err)
    except InputError as error:
        status, message = BAD_INPUT, f"error: {error}"
    except (LimitExceeded, EngineError) as error:
        status, message = STOPPED, str(error)
    except RecursionError:
        status, message = STOPPED, "stopped: the answer is nested beyond the limit for showing it"
    except MemoryError:
        status, message = STOPPED, "stopped: the system's memory ran out"
    except KeyboardInterrupt:
        status, message = INTERRUPTED, "interrupted"
    out.flush()
    print(message, file=err)
    return status


def _run(argv: Sequence[str], base: KnowledgeBase | None, out: TextIO, err: TextIO) -> int:
    if not argv or argv[0] in ("-h", "--help", "help"):
        known = len(argv) > 1
        print(parser_for(argv[1]).format_help() if known else overview(), file=out if argv else err)
        return ANSWERED if argv else BAD_INPUT
    if argv[0] == "--version":
        from importlib.metadata import version

        print("checkers", version("checkers-kb"), file=out)
        return ANSWERED
    if argv[0].startswith("-"):
        raise InputError(f"options such as {argv[0]} go after the command's name")
    parser = parser_for(argv[0])
    if {"-h", "--help"} & set(argv):
        print(parser.format_help().rstrip(), file=out)
        return ANSWERED
    args = parser.parse_intermixed_args(argv[1:])
    with _knowledge_base(args, base, err) as kb:
        return command_module(argv[0]).run(Invocation(args, kb, out, err))


@contextlib.contextmanager
def _knowledge_base(
    args: argparse.Namespace, base: KnowledgeBase | None, err: TextIO
) -> Iterator[KnowledgeBase]:
    names = ("engine", "fuel", "size", "atoms", "unfold", "timeout", "memory")
    settings = {name: value for name in names if (value := getattr(args, name, None)) is not None}
    if args.no_shortcuts:
        settings["shortcuts"] = False
    if "default_timeout" in args and (base is None or base.settings.timeout == TIMEOUT):
        settings.setdefault("timeout", args.default_timeout)
    with contextlib.ExitStack() as stack:
        kb = (base or stack.enter_context(KnowledgeBase())).but(**settings)
        kb.note = lambda message: print(message, file=err)
        kb.reading = args.reading or kb.reading
        for file in args.load:
            kb.load_definitions(file)
        if args.rules:
            kb.load_rules(*args.rules)
        yield kb

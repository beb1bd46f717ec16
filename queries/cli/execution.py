"""Running one command, from the shell, the REPL or a regression script."""

import argparse
import contextlib
import io
import sys
from collections.abc import Iterator, Sequence
from typing import TextIO

from ...kb import EngineError, KnowledgeBase, LimitExceeded
from ...kb.settings import TIMEOUT
from ...loader import InputError
from ...loader.datalog.syntax import Shape
from ...loader.errors import suggestion
from ...loader.files.tables import tables_in
from .. import progress
from .commands import command_module
from .invocation import ANSWERED, BAD_INPUT, INTERRUPTED, STOPPED, Invocation
from .locales import SPELLED_OUT, as_typed
from .options import overview, parser_for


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
            stream.reconfigure(errors=SPELLED_OUT)
    try:
        return _run(list(map(as_typed, argv)), base, out, err)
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
    args = parser.arguments(argv[1:])
    with contextlib.ExitStack() as stack:
        if err.isatty():
            line = stack.enter_context(progress.shown(argv[0], args.ascii))
            out, err = line.beside(out), line.beside(err)
        else:
            stack.enter_context(progress.unreported())
        kb = stack.enter_context(_knowledge_base(args, base, err))
        if not kb.is_as_shipped:
            from ..whose import say_whose

            say_whose(kb, argv[0], vars(args))
        return command_module(argv[0]).run(Invocation(args, kb, out, err))


@contextlib.contextmanager
def _knowledge_base(
    args: argparse.Namespace, base: KnowledgeBase | None, err: TextIO
) -> Iterator[KnowledgeBase]:
    names = ("engine", "fuel", "size", "sizes", "atoms", "unfold", "timeout", "memory")
    settings = {name: value for name in names if (value := getattr(args, name, None)) is not None}
    if args.no_shortcuts:
        settings["shortcuts"] = False
    if args.assume:
        settings["assume"] = tuple(name for each in args.assume for name in each.split(","))
    if "default_timeout" in args and (base is None or base.settings.timeout == TIMEOUT):
        settings.setdefault("timeout", args.default_timeout)
    with contextlib.ExitStack() as stack:
        kb = (base or stack.enter_context(KnowledgeBase())).but(**settings)
        kb.note = lambda message: print(message, file=err)
        kb.reading = args.reading or kb.reading
        kb.let_rec = args.let_rec or kb.let_rec
        if args.header and not args.facts:
            raise InputError("--header is for files given with --facts")
        # The REPL loads them itself, and a large file is not to be read twice.
        tables = [] if "loads_facts" in args else tables_in(args.facts, args.header)
        kb.load_rules(*args.rules, *tables, load=args.load)
        for sort, _ in () if "loads_facts" in args else settings.get("sizes", ()):
            if sort not in (known := [str(Shape(name)) for name in kb.program.sorts]):
                raise InputError(f"unknown sort {sort} in --size{suggestion(sort, known)}")
        yield kb

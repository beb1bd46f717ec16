"""Replay regression scripts, and show a diff wherever the output is not the one recorded.
In a .chk file, or a ```chk block of Markdown, a line starting `> ` is a command of the REPL, and
the lines after it, up to a blank line or the next command, are its expected output.

Examples:
  checkers check examples/
  checkers check notes.chk --update
  checkers check examples/paper --rules colourless --junit report.xml
"""

from argparse import ArgumentParser
from pathlib import Path

from ....loader import InputError
from ...cli.invocation import ANSWERED, BAD_INPUT, FAILED, STOPPED, Invocation
from .junit import junit
from .question import check
from .rewriting import write_atomically


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", metavar="PATH", nargs="+", help="a script, a Markdown page, or a folder of them")
    add("--update", action="store_true", help="rewrite the expected output that differs")
    add(
        "--strict",
        action="store_true",
        help="also fail on a new note, warning or JSON field, or a library rule that has moved",
    )
    add("--junit", metavar="FILE", help="also write a JUnit XML report")


def run(call: Invocation) -> int:
    args = call.args
    if args.junit and args.junit.lower().endswith((".chk", ".md")):
        raise InputError(f"--junit would overwrite {args.junit}; give it a file such as report.xml")
    result = check(
        *args.paths, update=args.update, strict=args.strict, ascii=args.ascii, kb=call.kb
    )
    try:
        call.show(result)
    finally:
        if args.junit:
            call.out.flush()
            write_atomically(Path(args.junit), junit(result))
    if any(script.error for script in result.scripts):
        return BAD_INPUT
    return FAILED if result.count("failed") else STOPPED if result.count("stopped") else ANSWERED

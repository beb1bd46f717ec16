r"""Ask questions, define terms and change rules in one session. Terms need no quotes, and braces
keep two apart: compare {\x y. x y} {\x. x}. Type help in it for the rest. Options given here
hold for the whole session.

Examples:
  checkers repl
  checkers repl --rules mine.dl --load terms.lam
  echo 'reduce I @ x --trace' | checkers repl
"""

import contextlib
import io
import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from ....kb import KnowledgeBase
from ... import progress
from ...cli.invocation import ANSWERED, Invocation
from ...session.state import State
from .conversation import Conversation
from .pipe import read_pipe


def add_arguments(parser: ArgumentParser) -> None:
    parser.set_defaults(loads_facts=True)


def run(call: Invocation) -> int:
    # The session loads the files itself, over the paper's rules, so that it can read them again.
    call.kb.close()
    with (
        progress.hidden(),
        KnowledgeBase() as kb,
        contextlib.closing(Conversation(State(kb, kb), call.out, call.err)) as conversation,
    ):
        for statement in _as_statements(call.args):
            said_before = io.StringIO()
            if status := conversation.say(statement, said_before):
                call.err.write(said_before.getvalue())
                return status
        if sys.stdin is None:
            return ANSWERED
        if not (sys.stdin.isatty() and call.out.isatty()):
            return read_pipe(conversation, sys.stdin)
        from .terminal import converse  # a pipe need not wait for prompt_toolkit

        return converse(conversation)


def _as_statements(args: Namespace) -> Iterator[str]:
    for name in ("fuel", "size", "atoms", "unfold", "timeout", "memory", "engine", "reading"):
        if (value := getattr(args, name)) is not None:
            sizes = getattr(args, "sizes", ()) if name == "size" else ()
            yield f"set {name} {value}" + "".join(f",{sort}={n}" for sort, n in sizes)
    switches = {
        "shortcuts off": args.no_shortcuts,
        "let-rec on": args.let_rec,
        "ascii on": args.ascii,
        "json on": args.format == "json",
    }
    yield from (f"set {switch}" for switch, given in switches.items() if given)
    files = [*map(_quoted, [*args.load, *args.rules]), *["--header"] * args.header]
    if args.facts:
        files += ["--facts", *map(_quoted, args.facts)]
    if files:
        yield " ".join(["load", *files])


def _quoted(file: str) -> str:
    plain = re.fullmatch(r"\w[\w./-]*", file)
    return file if plain else '"' + re.sub(r'["\\]', r"\\\g<0>", file) + '"'

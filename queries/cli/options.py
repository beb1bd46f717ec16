"""The command line's grammar: the options that all commands take, and each command's own."""

import argparse
import re
import shlex
from collections.abc import Sequence
from typing import NoReturn

from ...kb.settings import BOUNDS, ENGINES, MEMORY, TIMEOUT, read_size
from ...loader import InputError
from .commands import command_module, summaries

SWEEP_TIMEOUT = 3600.0


class SizeOption(argparse.Action):
    """`--size ex=5,ty=2` sets `sizes` too."""

    def __call__(
        self, _: object, args: argparse.Namespace, text: object, __: object = None
    ) -> None:
        args.size, args.sizes = read_size(str(text))


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")

    def arguments(self, words: Sequence[str]) -> argparse.Namespace:
        """Words left over are most often a term that the shell has cut at its spaces."""
        args, extra = self.parse_known_intermixed_args(words)
        if not extra:
            return args
        message = f"unrecognized arguments: {' '.join(extra)}"
        given = [getattr(args, each.dest) for each in self._actions if not each.option_strings]
        if not given or any(re.match("--?[a-z]", word) for word in extra):
            self.error(message)
        if len(given) > 1 or not isinstance(given[0], str):
            raise InputError(f"{message}; put quotes around each term that has spaces, as in 'I x'")
        whole = shlex.quote(" ".join([given[0], *extra]))
        raise InputError(f"{message}; put quotes around what has spaces: {self.prog} {whole}")


def parser_for(name: str) -> Parser:
    """A command's module has its help as a docstring, `add_arguments`, `run`, and any `FORMATS`."""
    module = command_module(name)
    description, _, examples = (module.__doc__ or "").partition("\nExamples:\n")
    parser = Parser(
        prog=f"checkers {name}",
        description=description,
        epilog=examples and f"examples:\n{examples}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    module.add_arguments(parser)
    _add_common(parser, ("text", "json", *getattr(module, "FORMATS", ())))
    parser.usage = " ".join(["%(prog)s", *_positionals(parser), "[options]"])
    return parser


def _positionals(parser: Parser) -> list[str]:
    shapes = {"?": "[{}]", "*": "[{} ...]", "+": "{} ..."}
    return [
        shapes.get(str(action.nargs), "{}").format(action.metavar or action.dest.upper())
        for action in parser._actions
        if not action.option_strings
    ]


def _add_common(parser: Parser, formats: tuple[str, ...]) -> None:
    add = parser.add_argument_group("rules and input").add_argument
    add(
        "--rules",
        action="append",
        default=[],
        metavar="FILE_OR_VARIANT",
        help="load rules over the paper's; repeatable",
    )
    add(
        "--load",
        action="append",
        default=[],
        metavar="DEFINITIONS",
        help="load a file of Name = term definitions; repeatable",
    )
    add(
        "--facts",
        action="append",
        default=[],
        metavar="FILE_OR_FOLDER",
        help="load CSV, TSV or .facts, as the predicate of that name or NAME=FILE; repeatable",
    )
    add("--header", action="store_true", help="the first row of each file of facts is a header")
    add("--engine", choices=ENGINES, help="bottom-up (clingo, the default) or top-down")
    add("--no-shortcuts", action="store_true", help="answer by the plain rules alone")
    add(
        "--assume",
        action="append",
        metavar="SHORTCUT",
        help="keep a theorem on, though the rules it rests on have changed; repeatable",
    )
    add(
        "--letters",
        dest="reading",
        action="store_const",
        const="letters",
        help="read each letter as a name, as papers do",
    )
    add(
        "--words",
        dest="reading",
        action="store_const",
        const="words",
        help="read names as whole words",
    )
    add(
        "--de-bruijn",
        dest="reading",
        action="store_const",
        const="de-bruijn",
        help="read a λ with no variable, and indices from 1, as in \\\\2 1",
    )
    add("--let-rec", action="store_true", help="make each definition that uses itself recursive")

    add = parser.add_argument_group("output").add_argument
    add("--json", dest="format", action="store_const", const="json", help="print JSON")
    add("--format", choices=formats, help="what to print (default text)")
    if "html" in formats:
        add("--outline", action="store_true", help="in HTML, indent proofs and draw no bars")
    add("--ascii", action="store_true", help="use the ASCII notation")

    add = parser.add_argument_group("bounds, beyond which an answer is unknown").add_argument
    add(
        "--fuel",
        type=int,
        metavar="N",
        help=f"steps for one reduction (default {BOUNDS['fuel']:,}; more for reduce)",
    )
    if "--size" not in parser._option_string_actions:
        add(
            "--size",
            action=SizeOption,
            metavar="N",
            help=f"of a typing or a guess (default {BOUNDS['size']}); by sort, as in ex=5,ty=2",
        )
    add("--atoms", type=int, metavar="N", help="atoms to enumerate types over (default 1)")
    add(
        "--unfold",
        type=int,
        metavar="N",
        help=f"pairs of subtrees to compare in infinite trees (default {BOUNDS['unfold']})",
    )

    add = parser.add_argument_group("limits, which stop the command with status 3").add_argument
    seconds = parser.get_default("default_timeout") or TIMEOUT
    add("--timeout", type=float, metavar="SECONDS", help=f"default {seconds:g}")
    add("--memory", type=int, metavar="MB", help=f"for each worker; default {MEMORY}")


def add_by_argument(parser: argparse.ArgumentParser, help: str) -> None:
    parser.add_argument("--by", metavar="RELATION", help=help)


def add_sweep_arguments(parser: argparse.ArgumentParser) -> None:
    """For a command that splits its work. It gets a longer default time limit too."""
    parser.add_argument("--jobs", type=int, metavar="N", help="local workers (default: all cores)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    parser.set_defaults(default_timeout=SWEEP_TIMEOUT)


def overview() -> str:
    lines = [f"  {name:12} {summary}" for name, summary in summaries().items()]
    return "\n".join(
        [
            "usage: checkers COMMAND [arguments] [options]",
            "",
            "Ask questions of the checkers calculus, whose rules are Datalog that you can change.",
            "",
            *lines,
            "",
            "Try:  checkers compare '\\x y. x y' '\\x. x'",
            "Each command has its own --help. The exit status is 0 for an answer, 1 for a failed",
            "check or a refuted law, 2 for bad input, and 3 at the time or memory limit.",
        ]
    )

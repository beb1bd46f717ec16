r"""Decide T ⊑ U in all nine preorders. T ⊑ U in imp says that U improves on T: in any
context where T has a head normal form, U has one with no more interactions.

If your rules declare a .reduction, or --by names one, both terms are run in contexts of their
sort, smallest first, to refute ctx, int and imp. With a .judgement, only the contexts that make
both closed and typed count. --size N tries all up to that size, however long it takes.

Examples:
  checkers compare '\x y. x y' '\x. x'
  checkers compare J I --json
  checkers compare J I --format html > j.html
  checkers compare One I --in '[] @ white(K) @ z'
  checkers compare f '\x:int. f x' --at int --steps --rules examples/stlc/stlc.dl
"""

from argparse import ArgumentParser

from ....loader import InputError
from ...cli.invocation import ANSWERED, Invocation
from ...cli.options import add_by_argument
from ...drawing.style import Style
from ...paper.compare.question import Comparison, as_far_as_it_gets
from ...paper.compare.text import refutations
from .question import is_own

FORMATS = ("latex", "html", "dot", "svg")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("left", metavar="T", help="a term")
    parser.add_argument("right", metavar="U", help="the term that may improve on it")
    parser.add_argument(
        "--in",
        dest="context",
        metavar="CONTEXT",
        help="carry a match through this context; in your system, run both in it alone",
    )
    add_by_argument(parser, "run by this relation, or type by this judgement")
    parser.add_argument("--at", metavar="TYPE", help="only contexts of this type count")
    parser.add_argument("--steps", action="store_true", help="the cost of a run is its length")


def run(call: Invocation) -> int:
    args = call.args
    if is_own(call.kb, args.by, args.at, args.steps):
        return _own(call)
    if args.format == "latex":
        raise InputError("the paper's comparison is drawn as html, dot or svg")
    told: set[str] = set()

    def report(so_far: Comparison) -> None:
        """The answer opens with its summary, and so has to wait. A refutation need not."""
        for line in refutations(so_far, Style(so_far.names, call.ascii, call.longest)):
            if line not in told:
                told.add(line)
                call.kb.note(f"note: {line}")

    result = as_far_as_it_gets(call.kb, args.left, args.right, args.context, report)
    if result.stopped and args.format in FORMATS:  # a picture would ask the engine again
        print(result.to_text(call.ascii, call.longest), file=call.err)
        raise result.stopped
    return call.show(result)


def _own(call: Invocation) -> int:
    """As text, each refutation is printed while the search goes on."""
    from .own import text
    from .own.contrast import Contrast
    from .own.search import contrasted
    from .own.setting import setting_of

    args, printed = call.args, list[str]()
    if args.format in ("dot", "svg"):
        raise InputError("two runs are drawn as latex or html; reduce draws the graph of each")
    setting = setting_of(call.kb, args.left, args.right, args.by, args.at, args.steps)
    if args.format not in (None, "text"):
        return call.show(contrasted(setting, args.context))

    def report(so_far: Contrast) -> None:
        lines = list(text.trials(so_far, Style(so_far.names, call.ascii, call.longest)))
        print(*lines[len(printed) :], sep="\n", file=call.out, flush=True)
        printed[:] = lines

    result = contrasted(setting, args.context, report)
    lines = result.to_text(call.ascii, call.longest).split("\n")
    print(*lines[len(printed) :], sep="\n", file=call.out)
    if result.stopped:
        raise result.stopped
    return ANSWERED

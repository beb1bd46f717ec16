"""Try the paper's results, and any laws of your own, on all instances by increasing size. A law
that is refuted comes with a smallest counterexample, and makes the exit status 1. A law with no
instance, or with one that the bounds leave undecided, is inconclusive. A law is remembered,
and run again only when a rule that it reaches changes, or a bound.
--format figure, latex or html sets each law, and any counterexample, as an inference figure.

Examples:
  checkers laws --size 3
  checkers laws --rules naive --law bohm_implies_pwc
  checkers laws --law repainting --random 200 --seed 7
"""

import json
from argparse import ArgumentParser

from ....loader import InputError
from ...cli.invocation import ANSWERED, FAILED, Invocation
from ...cli.options import SizeOption, add_sweep_arguments
from .extent import LARGEST_DEFAULT, SIZE
from .question import in_order, laws
from .text import remembered

FORMATS = ("figure", "latex", "html")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--law", action="append", default=[], metavar="NAME", help="only this law; repeatable")
    add("--all", action="store_true", help="the paper's laws too, beside a system of your own")
    add("--list", action="store_true", help="list the laws, and try none")
    default = f"{SIZE}; where a variable ranges over a sort, up to {LARGEST_DEFAULT} while quick"
    about = f"of the largest instances (default {default}); by sort, as in ex=5,ty=2"
    add("--size", action=SizeOption, metavar="N", help=about)
    add("--random", type=int, default=0, metavar="N", help="then draw N larger ones for each law")
    add("--seed", type=int, default=0, metavar="S", help="for --random (default 0)")
    add("--fail-fast", action="store_true", help="stop at the first law that is refuted")
    add("--fresh", action="store_true", help="run every law, though its rules have not changed")
    add_sweep_arguments(parser)


def run(call: Invocation) -> int:
    args = call.args
    if args.list:
        return _list(call)
    result = laws(
        args.law,
        size=args.size,
        random=args.random,
        seed=args.seed,
        fail_fast=args.fail_fast,
        fresh=args.fresh,
        everything=args.all,
        options=[word for file in args.load for word in ("--load", file)],
        sweep=call.sweep,
        kb=call.kb,
    )
    if isinstance(result.stopped, KeyboardInterrupt) and not any(law.tried for law in result.laws):
        raise result.stopped
    call.show(result)
    if note := remembered(result.laws):
        call.kb.note(note)
    return FAILED if result.refuted else ANSWERED


def _list(call: Invocation) -> int:
    if call.args.format in FORMATS:
        raise InputError("--list has no picture; `rules NAME` draws a law without trying it")
    chosen = in_order(call.kb.program, call.args.law)
    comments = {law.name: " ".join(law.origin.comment.split()) for law in chosen}
    if call.args.format == "json":
        listed = [{"name": name, "comment": comment} for name, comment in comments.items()]
        print(json.dumps({"laws": listed}), file=call.out)
        return ANSWERED
    width = max(map(len, comments), default=0)
    for name, comment in comments.items():
        print(f"{name:{width}}  {comment}".rstrip(), file=call.out)
    return ANSWERED

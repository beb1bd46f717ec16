"""Classify the terms of a file, one a line or as definitions, by a preorder. Classes are numbered
from 0. The dot and svg formats draw the Hasse diagram.

Examples:
  checkers order terms.lam
  checkers order terms.lam --preorder ctx --format svg > order.svg
"""

from argparse import ArgumentParser

from ...cli.invocation import Invocation
from ...cli.options import add_sweep_arguments
from ..compare.preorders import preorders
from .question import order

FORMATS = ("dot", "svg")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a file of terms or definitions")
    parser.add_argument(
        "--preorder",
        default="imp",
        metavar="NAME",
        help=f"{', '.join(preorders().names)}; default imp",
    )
    add_sweep_arguments(parser)


def run(call: Invocation) -> int:
    entries = call.kb.reader.terms_in(call.source(call.args.file))
    terms, labels = [e.term for e in entries], [e.name or e.text for e in entries]
    lines = [entry.place.line for entry in entries]
    result = order(
        terms, call.args.preorder, labels=labels, lines=lines, sweep=call.sweep, kb=call.kb
    )
    if isinstance(result.stopped, KeyboardInterrupt) and not result.classes:
        raise result.stopped
    return call.show(result)

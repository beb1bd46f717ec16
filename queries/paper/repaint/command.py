r"""Whiten negative arrows in a derivation, following each change between functions and arguments
until it ends in a positive whitening or a shift of the index. With --argument, apply a function
to an argument whose multi type differs from the expected one by whitening.

Examples:
  checkers repaint 'x:[[] ->* A] |- I x : [] ->* A' --to 'x:[[] ->@ A] |- [] ->* A'
  checkers repaint '|- I : [[] ->* A] ->* [] ->* A' --argument 'y:[[] ->@ A] |- y : [[] ->@ A]'
"""

from argparse import ArgumentParser

from ...cli.invocation import Invocation
from .question import repaint

FORMATS = ("figure", "latex", "html")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("judgement", metavar="JUDGEMENT", help="a derivable judgement, ENV |- T : TYPE")
    add("--to", metavar="TYPING", help="a negative whitening of its typing, ENV |- TYPE")
    add("--argument", metavar="JUDGEMENT", help="an argument to apply it to, ENV |- U : MULTI")
    add("--colour", choices=("black", "white"), default="black", help="of that application")


def run(call: Invocation) -> int:
    args = call.args
    return call.show(
        repaint(args.judgement, args.to, argument=args.argument, colour=args.colour, kb=call.kb)
    )

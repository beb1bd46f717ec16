"""Carrying the names of binders from a context into its run. A wrong guess only costs a name.

The rules have reduced the terms already. Each is laid over the one before, to copy its names.
"""

from dataclasses import replace

from ....loader import App, Bound, Hole, Lam, Names, Term
from ..reduction.question import Reduction

_DEEPEST = 200


def named_run(run: Reduction, context: Term, inside: Term) -> Reduction:
    """The run of `context` around `inside`, with the names of both."""
    start = term = _overlaid(run.term, context, inside, _DEEPEST)
    steps = []
    for step in run.trace or ():
        term = _after(term, step.term, _DEEPEST)
        steps.append(replace(step, term=term))
    return replace(run, term=start, trace=tuple(steps), names=Names([start], run.names.signature))


def _after(before: Term, term: Term, depth: int) -> Term:
    """Follows the head of both terms down to where the step was."""
    match before, term:
        case App(_, Lam(_, body), argument), _ if depth:
            return _overlaid(term, body, argument, depth)
        case App(), App() if depth and before.argument == term.argument:
            function = _after(before.function, term.function, depth - 1)
            return App(term.colour, function, before.argument)
        case Lam(), Lam() if depth:
            return replace(term, body=_after(before.body, term.body, depth - 1), hint=before.hint)
    return term


def _overlaid(term: Term, guide: Term, filling: Term | None, depth: int) -> Term:
    """The term with the guide's names, and `filling`'s where the guide has a hole or a variable."""
    match term, guide:
        case _ if term == guide:
            return guide
        case _, Hole() | Bound() if filling is not None:
            return _overlaid(term, filling, None, depth)
        case Lam(), Lam() if depth:
            body = _overlaid(term.body, guide.body, filling, depth - 1)
            return replace(term, body=body, hint=guide.hint)
        case App(), App() if depth:
            function = _overlaid(term.function, guide.function, filling, depth - 1)
            argument = _overlaid(term.argument, guide.argument, filling, depth - 1)
            return App(term.colour, function, argument)
    return term

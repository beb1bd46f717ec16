"""A space wherever two tokens would run together, into a comment or another symbol."""

from bisect import bisect_right
from itertools import accumulate

from ...datalog.syntax import Shape
from ..declared.signature import Signature
from ..declared.tokens import long_tokens, symbols
from .tokens import SPACE, Formula, Token, text_of


def kept_apart(formula: Formula, signature: Signature, sort: Shape) -> Formula:
    if not symbols(signature, sort):
        return formula
    starts = list(accumulate([len(token.text) for token in formula], initial=0))
    cuts = set[int]()
    for found in long_tokens(signature, sort).finditer(text_of(formula)):
        following = bisect_right(starts, found.start())
        while following < len(formula) and (
            formula[following].glued or not formula[following].text
        ):
            following += 1
        if starts[following] < found.end(1):
            cuts.add(following)
    spaced: list[Token] = []
    for at, token in enumerate(formula if cuts else ()):
        spaced += [SPACE, token] if at in cuts else [token]
    return tuple(spaced) or formula

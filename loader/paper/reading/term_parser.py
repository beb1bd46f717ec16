"""The fast parser of terms. The general one is cubic at worst, and is built anew in each process.

It gives the tree of a term as written, its names not yet looked up.
"""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from ...errors import InputError
from ...files import limits
from ...notation.spelling import ANY_WORD, KEYWORDS, NAME, STRING, WORD
from ...parsing.excerpt import Excerpt
from ...parsing.grammar import Grammar, Stuck, unclosed
from ..classes import BLACK, WHITE, Colour
from . import dialects

if TYPE_CHECKING:
    from lark import Token

    from ...notation.reading import meanings

Written: TypeAlias = """(
    Token
    | tuple[Literal["app"], Colour, Written, Written]
    | tuple[Literal["lam"], Colour, list[Token], Written]
    | tuple[Literal["nameless"], Colour, Written]
    | tuple[Literal["let"], list[Definition], Written]
    | tuple[Literal["paint"], Colour, Written]
    | tuple[Literal["hole", "free", "key"], Token]
    | meanings.Written
)"""
Definition: TypeAlias = "tuple[Token, Written, bool]"  # of a let; whether it is marked `rec`

TERMINALS = f"\nWORD: /{WORD}/\nSTRING: /{STRING}/\n"


def colour_of(symbol: str) -> Colour:
    """The colour that ends a λ, an arrow or an application sign. Unmarked is black."""
    return WHITE if symbol[-1] in "@∘" else BLACK


def let(children: list[Any]) -> Written:
    """`let rec` marks all its definitions."""
    *rec, definitions, body = children
    return (
        "let",
        [(name, value, marked or bool(rec)) for name, value, marked in definitions],
        body,
    )


class _Builder:
    """Lark calls these as it reduces, so no tree is walked and nothing recurses."""

    def apply(self, children: list[Any]) -> Written:
        return ("app", BLACK, children[0], children[1])

    def apply_coloured(self, children: list[Any]) -> Written:
        return ("app", colour_of(children[1]), children[0], children[2])

    def abstraction(self, children: list[Any]) -> Written:
        return ("lam", colour_of(children[0]), children[1], children[2])

    def let(self, children: list[Any]) -> Written:
        return let(children)

    def lone(self, children: list[Any]) -> Written:
        return ("lam", colour_of(children[0]), [children[1]], children[2])

    def nameless(self, children: list[Any]) -> Written:
        return ("nameless", colour_of(children[0]), children[1])

    def paint(self, children: list[Any]) -> Written:
        return ("paint", WHITE if children[0] == "white" else BLACK, children[1])

    def hole(self, children: list[Any]) -> Written:
        return ("hole", children[0])

    def free(self, children: list[Any]) -> Written:
        return ("free", children[0])

    def definition(self, children: list[Any]) -> Definition:
        return (children[0], children[1], False)

    def more_recursive(self, children: list[Any]) -> list[Any]:
        return [*children[0], (*children[2][:2], True)]

    def first(self, children: list[Any]) -> list[Any]:
        return children

    def more(self, children: list[Any]) -> list[Any]:
        children[0].append(children[1])
        return children[0]


def _explain(stuck: Stuck) -> InputError:
    if misread := dialects.misread_lambda(stuck.excerpt, stuck.offset):
        return misread
    word = NAME.match(stuck.rest)
    if "_RPAR" in stuck.expected and not stuck.rest:
        return stuck.excerpt.error("this `(` is never closed", unclosed(stuck.excerpt.text))
    if word and word[0] in KEYWORDS and "NAME" in stuck.expected and "_IN" not in stuck.expected:
        return stuck.excerpt.error(f"`{word[0]}` is a keyword, and cannot stand here", stuck.offset)
    if "_DOT" in stuck.expected and "HOLE" not in stuck.expected:
        return stuck.error({"_DOT": "a dot and the body of the abstraction"})
    if stuck.expected == {"_LPAR"}:
        return stuck.error({"_LPAR": "a term in parentheses, as in white(t)"})
    if "_IN" in stuck.expected:
        return stuck.error({"_IN": "`in` or another definition"})
    if "COLOUR" in stuck.expected:
        return _after_term(stuck)
    if "HOLE" in stuck.expected:
        return stuck.error({"HOLE": "a term"})
    return stuck.error({"NAME": "a variable", "DEFINED": "`name = term`", "_EQUALS": "`=`"})


def _after_term(stuck: Stuck) -> InputError:
    if stuck.rest.startswith(")"):
        return stuck.excerpt.error("this `)` closes nothing", stuck.offset)
    if stuck.rest.startswith("."):
        return dialects.stray_dot(stuck.excerpt, stuck.offset)
    if stuck.rest.startswith(","):
        return stuck.excerpt.error("arguments take no commas: write `f x y`", stuck.offset)
    closing = "`)`" if "_RPAR" in stuck.expected else "the end of the term"
    return stuck.error({"COLOUR": f"an argument or {closing}"})


_GRAMMAR = Grammar(
    Path(__file__).with_name("terms.lark"),
    {"start": "term", "transformer": _Builder()},
    _explain,
    TERMINALS,
)
_WITH_DIGIT_NAMES = replace(_GRAMMAR, appendix=TERMINALS.replace(WORD, ANY_WORD))


def parse_term(excerpt: Excerpt, digit_names: bool = False) -> Written:
    if len(excerpt.text) > limits.TERM_DEPTH:
        _refuse_if_plainly_too_deep(excerpt)
    return (_WITH_DIGIT_NAMES if digit_names else _GRAMMAR).parse(excerpt, "term")


def too_deep(excerpt: Excerpt, offset: int) -> InputError:
    place = excerpt.place(offset)
    return limits.exceeded("this term is nested too deeply", limits.TERM_DEPTH, "levels", place)


def _refuse_if_plainly_too_deep(excerpt: Excerpt) -> None:
    """A lower bound on the depth, many times quicker than parsing."""
    outer: list[tuple[int, int]] = []
    binders, arguments, binding = 0, 0, False
    for token in re.finditer(rf"{WORD}|[()λ\\^.;=>→↦⇒]", excerpt.text):
        match token[0]:
            case "(":
                outer.append((binders, arguments + 1))
                arguments = 0
            case ")":
                binders, arguments = outer.pop() if outer else (0, 0)
            case "λ" | "\\" | "^":
                binding, arguments = True, 0
            case "." | ">" | "→" | "↦" | "⇒":
                binding = False
            case ";" | "=" | "in" | "let":
                binders, arguments = 0, 0
            case "white" | "black":
                pass
            case _ if binding:
                binders += 1
            case _:
                arguments += 1
        if max(len(outer), binders + arguments - 1) > limits.TERM_DEPTH:
            raise too_deep(excerpt, token.start())

"""What the printer gives. Joined, tokens are text that reads back; pictures set them one by one."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ...values import Struct
from ..declared.signature import VARIABLE
from ..declared.templates import Slot, Template
from ..spelling import WORD


class Token(NamedTuple):
    """One of these kinds:

    - "name", which is italic unless it is a number; "word", which is upright; "string"; "other";
    - "binder", "apply" and "mapping", which may have a `mark`, and an `ink` that sets them off;
    - "turnstile", "operator", "colon", "comma", "dot" and "space", after which a line may end;
    - "script", which raises or lowers all up to its "end";
    - "latex", whose text is a piece of a LaTeX template.

    `latex` overrides what the kind would give. So does `contrasted`, in a picture where another
    token that has one is inked. No space may part a token that is `glued` from the one before.
    """

    kind: str
    text: str
    latex: str = ""
    contrasted: str = ""
    mark: str = ""
    ink: str = ""
    glued: bool = False


Formula: TypeAlias = tuple[Token, ...]
OPEN, CLOSE, OPEN_LIST, CLOSE_LIST, BAR = (Token("other", text) for text in "()[]|")
COMMA, DOT, COLON = Token("comma", ", "), Token("dot", ". "), Token("colon", " : ")
SPACE, END = Token("apply", " "), Token("end", "")


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Printed(Struct):
    """Stands in a value of any sort, as a rule's variable does, for what is printed already."""

    formula: Formula = ()


def printed(formula: Formula) -> Printed:
    return Printed(VARIABLE, (text_of(formula), 0), formula=formula)


def text_of(formula: Iterable[Token]) -> str:
    return "".join([token.text for token in formula])


@lru_cache(maxsize=4096, typed=True)
def name(text: Hashable) -> Formula:
    return (Token("name", str(text)),)


def operator(sign: str) -> Token:
    return Token("operator", f" {sign} ")


def joined(formulas: Iterable[Sequence[Token]], between: Token) -> Formula:
    return tuple([token for formula in formulas for token in (between, *formula)][1:])


_FIELD = "\0"
_OF_TEMPLATE = (  # compiled when a template is first printed
    rf"""(?x) (?P<field>{_FIELD})
    | (?P<binder>λ | [^\W\0-\x7f](?={_FIELD}))
    | (?P<turnstile>\ ?⊢\ ?)
    | (?P<operator>\ (?:[-+*=≠<>≤≥∧▷∣]|\+\+|::=)\ )
    | (?P<colon>\ :\ ) | (?P<comma>,\ ) | (?P<dot>\.\ ) | (?P<apply>\ )
    | (?P<script>(?<=[^\s(\[])\^(?=[^\s(\[]) | (?<=[^\w\s(\[,|:.^¬{_FIELD}])_(?=[\w{_FIELD}])
        | (?<=\ [→↦⇓⇑⊑])(?=[a-zβη]))  # the h of →h is lowered too
    | (?P<word>[a-z][A-Za-z0-9_]*(?=\())
    | (?P<name>{WORD})
    | (?P<other>.)"""
)


def of_template(pieces: Template, latex: bool) -> list[Token | Slot]:
    """A template's symbols as tokens, with an end after whatever it raises or lowers."""
    found: list[Token | Slot] = []
    for each in _of_latex(pieces) if latex else _of_text(pieces):
        scripted = found and isinstance(found[-1], Token) and found[-1].kind == "script"
        found += [each, END] if scripted else [each]
    return found


def _of_text(pieces: Template) -> Iterator[Token | Slot]:
    text, starts = "", set[int]()
    for piece in pieces:
        starts.add(len(text))
        text += piece if isinstance(piece, str) else _FIELD
    slots = (piece for piece in pieces if isinstance(piece, Slot))
    for found in re.finditer(_OF_TEMPLATE, text):
        kind = found.lastgroup or "other"
        yield (
            next(slots)
            if kind == "field"
            else Token(kind, found[0], glued=found.start() not in starts)
        )


def _of_latex(pieces: Template) -> Iterator[Token | Slot]:
    for piece, following in zip(pieces, (*pieces[1:], None), strict=False):
        if isinstance(piece, Slot):
            yield piece
        elif following and (script := re.fullmatch(r"(.*)(?<!\\)([_^])\s*", piece)):
            yield from (Token("latex", script[1]), Token("script", script[2]))
        else:
            yield Token("latex", piece)


def with_scripts_tidied(formula: Formula) -> Formula:
    """A script takes in the parentheses around it, which only text needs, and the space after."""
    tidy: list[Token] = []
    opened: list[int] = []
    last_opened = 0
    for token in formula:
        if token == OPEN:
            opened.append(len(tidy))
        elif token == CLOSE and opened:
            last_opened = opened.pop()
        elif token == END and tidy[-1] == CLOSE and tidy[last_opened - 1].kind == "script":
            script = tidy[last_opened - 1]
            tidy[last_opened - 1 : last_opened + 1] = [script._replace(text=f"{script.text}(")]
            tidy.pop()
            token = Token("end", ")")
        elif token.kind == "apply" and token.text == " " and tidy and tidy[-1].kind == "end":
            token = Token("end", f"{tidy.pop().text} ")
        tidy.append(token)
    return tuple(tidy)

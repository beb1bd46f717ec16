"""What each alternative of a declared grammar gives: a part of a term as written, or None."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import TYPE_CHECKING, Any

from ...datalog.syntax import Shape
from ...files import limits
from ...parsing.excerpt import Excerpt
from ...parsing.strings import read_string
from ...values import BLACK, Colour, Free, Struct, build
from ..declared.signature import OPERATION, Constructor, rule_variable
from ..declared.templates import Slot
from ..spelling import RULE_VARIABLE, canonical
from .term_parser import Written, colour_of, let

if TYPE_CHECKING:
    from lark import Token


def only(_: Excerpt, children: list[Any]) -> Any:  # noqa: ANN401
    return children[0]


def node(name: str, _: Excerpt, fields: list[Written]) -> Written:
    """A part that has no names in it is a value at once, which a colour has to be."""
    values = [field[1] for field in fields if field[0] == "value" and isinstance(field, tuple)]
    if len(values) == len(fields):
        return ("value", build(name, tuple(values)))  # pyright: ignore[reportArgumentType]
    return ("node", name, fields)


def form(
    constructor: Constructor, slots: Sequence[Slot], text: Excerpt, children: list[Any]
) -> Written:
    found = dict(zip(slots, children, strict=True))
    fields: list[Written] = []
    for number, sort in enumerate(constructor.fields):
        fields.append(
            _under(
                sort, [found[Slot(number, at)] for at in range(sort.binders)], found[Slot(number)]
            )
        )
    return node(constructor.name, text, fields)


def _under(field: Shape, names: list[Token], body: Written) -> Written:
    return ("under", field, names[0], _under(field.args[-1], names[1:], body)) if names else body


def alone(
    constructor: Constructor,
    constants: Container[str],
    variables: bool,
    text: Excerpt,
    children: list[Any],
) -> Written | None:
    """A form with no symbol gives way where the text has a meaning in the outer sort."""
    match children[0]:
        case ("quote", *_) | ("value", Struct("a variable" | "an operation")):
            return None
        case ("name" | "text", word, *_) if word in constants or (
            variables and RULE_VARIABLE.fullmatch(word)
        ):
            return None
    return node(constructor.name, text, children)


def name(sort: Shape, hidden: Container[str], _: Excerpt, children: list[Token]) -> Written | None:
    return None if children[0] in hidden else ("name", children[0], sort)


def variable(_: Excerpt, children: list[Token]) -> Written:
    return ("value", rule_variable(str(children[0]), children[0].start_pos or 0))


def quote(sort: Shape, _: Excerpt, children: list[Token]) -> Written:
    return ("quote", children[0], sort)


def binder(field: Shape, _: Excerpt, children: list[Any]) -> Written:
    return ("under", field, children[0], children[1])


def integer(text: Excerpt, children: list[Token]) -> Written:
    return ("value", limits.integer(children[0], text.place(children[0].start_pos or 0)))


def string(text: Excerpt, children: list[Token]) -> Written:
    if children[0].startswith('"'):
        return ("value", read_string(children[0], text.place(children[0].start_pos or 0)))
    return ("text", children[0])


def constant(text: Excerpt, children: list[Any]) -> Written:
    first, *fields = children
    return string(text, children) if first.startswith('"') else node(str(first), text, fields)


def listed(sort: Shape, _: Excerpt, items: list[Written]) -> Written:
    return ("items", sort, items)


def consed(sort: Shape, _: Excerpt, children: list[Written]) -> Written:
    return ("cons", sort, children)


def with_no_environment(
    constructor: Constructor, slots: Sequence[Slot], text: Excerpt, children: list[Any]
) -> Written:
    return form(constructor, slots, text, [("value", ()), *children])


def binding(text: Excerpt, children: list[Any]) -> Written:
    word, multi = children
    if word.type == "FREE":
        word = read_string(word[len("free(") : -1], text.place(word.start_pos))
    return ("node", "binding", [("value", Free(canonical(word))), multi])


def _colour(text: Excerpt, written: Any) -> Colour:  # noqa: ANN401
    if isinstance(written, str):
        return colour_of(written)
    if written[0] != "value":
        raise text.error("a colour between < and > can hold only constants and numbers", 0)
    return written[1]


def arrow(text: Excerpt, children: list[Any]) -> Written:
    source, *mark, target = children
    return ("node", "arrow", [source, ("value", _colour(text, mark[0]) if mark else BLACK), target])


def application(text: Excerpt, children: list[Any]) -> Written:
    function, *mark, argument = children
    return ("app", _colour(text, mark[0]) if mark else BLACK, function, argument)


def hole(_: Excerpt, children: list[Token]) -> Written:
    return ("hole", children[0])


def paint(colour: str, _: Excerpt, children: list[Written]) -> Written:
    return ("paint", Struct(colour), children[0])


def _abstraction(text: Excerpt, children: list[Any]) -> Written:
    *_, colour, names, body = children
    return ("lam", _colour(text, colour), names, body)


def _sum(_: Excerpt, children: list[Any]) -> Written:
    left, sign, right = children
    return ("value", Struct(OPERATION, (str(sign), left[1], right[1])))


def _operand(text: Excerpt, children: list[Token]) -> Written:
    return (integer if children[0].isdigit() else variable)(text, children)


# For the rules of declared.lark.
OF_THE_PAPER = {
    "abstraction": _abstraction,
    "first": lambda _, children: children,
    "more": lambda _, children: [*children[0], children[1]],
    "more_recursive": lambda _, children: [*children[0], (*children[2][:2], True)],
    "let": lambda _, children: let(children),
    "definition": lambda _, children: (*children, False),
    "mark": lambda text, children: ("value", _colour(text, children[0])),
    "tint": only,
    "sum": _sum,
    "operand": _operand,
}

"""What each alternative of a declared grammar gives: a part of a value as written, or None."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from ...datalog.syntax import Shape
from ...files import limits
from ...parsing.excerpt import Excerpt
from ...parsing.strings import read_string
from ...values import Struct, Value
from ..declared.forms import Constructor
from ..declared.rows import PLURAL
from ..declared.signature import OPERATION, rule_variable
from ..declared.templates import Row, Slot
from ..spelling import SCOPED_VARIABLE
from .nameless import binders_of

if TYPE_CHECKING:
    from lark import Token

# Tuples, because a node is built for every token and is read only once.
Written: TypeAlias = """(
    tuple[Literal["node"], str, list[Written]]
    | tuple[Literal["items", "cons", "#extended"], Shape, list[Written]]
    | tuple[Literal["under"], Shape, Token, Written]
    | tuple[Literal["name", "quote", "binds", "entered"], Token, Shape]
    | tuple[Literal["text", "hole"], Token]
    | tuple[Literal["context"], Shape, Written]
    | tuple[Literal["value"], Value]
)"""


def only(_: Excerpt, children: list[Any]) -> Any:  # noqa: ANN401
    return children[0]


def node(name: str, _: Excerpt, fields: list[Written]) -> Written:
    return ("node", name, fields)


def form(
    constructor: Constructor, slots: Sequence[Slot], text: Excerpt, children: list[Any]
) -> Written:
    found = dict(zip(slots, children, strict=True))
    for each in (slot for slot in slots if isinstance(slot, Row)):
        found |= zip(each.slots, found[each][1], strict=True)
    fields: list[Written] = []
    names: list[Any] = []
    for number, sort in enumerate(constructor.fields):
        if not (constructor.form and number in constructor.form.sharing):
            names = [found[Slot(number, at)] for at in range(sort.binders)]
        fields.append(_under(sort, names, found[Slot(number)]))
    return node(constructor.name, text, fields)


def counted(
    constructor: Constructor,
    counter: int,
    scoped: bool,
    means: Callable[[Excerpt, list[Any]], Any],
    text: Excerpt,
    children: list[Any],
) -> Any:  # noqa: ANN401
    """A constructor with `binders` has a name for each item of its list."""
    whole = means(text, children)
    items = binders_of(whole[2][counter])[1]
    for sort, field in zip(constructor.fields, whole[2], strict=True):
        names, body = binders_of(field)
        at = names[0].start_pos if names else 0
        if sort.many is None or (body is field and _variable_in(field)):
            continue
        if items[0] == "items" and len(names) - sort.binders + 1 != len(items[2]):
            message = f"{constructor.name} binds one variable for each item of its list"
            return text.error(f"{message}, which has {len(items[2])}", at)
        if items[0] != "items" and not (scoped or _variable_in(body)):
            message = "under a list of variables of unknown length, write only a rule's variable"
            return text.error(f"{message}, or start the file with .scoped", at)
    return whole


def children(_: Excerpt, parts: list[Any]) -> list[Any]:
    return parts


def row(
    constructor: Constructor,
    row: Row,
    variables: bool,
    text: Excerpt,
    parts: list[Any],
) -> Any:  # noqa: ANN401
    """A list for each of its fields. In a rule, the last item may stand for all that are left."""
    items, *dots = parts or [[]]
    names = [_variable_in(each) for each in items[-1]] if variables and items else [None]
    plural = PLURAL.fullmatch(next((name for name in names if name and name != "_"), "_"))
    rest = all(names) and (dots or (len(items) == 1 and plural))
    if dots and not rest:
        message = "dots follow variables that stand for lists, as in `f(M, Ms, ...)`"
        return text.error(message, dots[0].start_pos)
    if not (dots or constructor.may_repeat(row, len(items))):
        return None
    columns: list[Any] = []
    for at, slot in enumerate(row.slots):
        column, sort = [item[at] for item in items], constructor.sort_in(slot)
        if sort and rest:
            last = column.pop()
            last = ("name", last[1], sort) if last[0] == "name" else last
            columns.append(("cons", sort, [*column, last]) if column else last)
        else:
            columns.append(("items", sort, column) if sort else column)
    return ("row", columns)


def _variable_in(written: Any) -> str | None:  # noqa: ANN401
    match written:
        case str():
            return written
        case ("name", word, _) if SCOPED_VARIABLE.fullmatch(word):
            return word
        case ("value", Struct("a variable", (str(word), _))):
            return word
    return None


def nested(
    constructor: Constructor, slots: Sequence[Slot], text: Excerpt, children: list[Any]
) -> Written:
    """`λx y. t` is `λx. λy. t`."""
    *marks, names, body = children
    for each in reversed(names):
        body = form(constructor, slots, text, [*marks, each, body])
    return body


def _under(field: Shape, names: list[Any], body: Written) -> Written:
    """Where a field binds many variables, their names are one list."""
    if not names:
        return body
    body = _under(field.args[-1], names[1:], body)
    for name in reversed(names[0]) if isinstance(names[0], list) else names[:1]:
        body = ("under", field, name, body)
    return body


def alone(
    constructor: Constructor,
    constants: Container[str],
    variables: re.Pattern[str] | Literal[False],
    text: Excerpt,
    children: list[Any],
) -> Written | None:
    """A form with no symbol gives way where the text has a meaning in the outer sort."""
    match children[0]:
        case ("quote", *_) | ("value", Struct("a variable" | "an operation")):
            return None
        case ("name" | "text", word, *_) if word in constants or (
            variables and variables.fullmatch(word)
        ):
            return None
    return node(constructor.name, text, children)


def name(sort: Shape, hidden: Container[str], _: Excerpt, children: list[Token]) -> Written | None:
    return None if children[0] in hidden else ("name", children[0], sort)


def variable(_: Excerpt, children: list[Token]) -> Written:
    return ("value", rule_variable(str(children[0]), children[0].start_pos or 0))


def quote(sort: Shape, _: Excerpt, children: list[Token]) -> Written:
    return ("quote", children[0], sort)


def hole(_: Excerpt, children: list[Token]) -> Written:
    return ("hole", children[0])


def context(sort: Shape, _: Excerpt, children: list[Written]) -> Written:
    """It is written as a value of the sort that fills it."""
    match children[0]:
        case ("quote", token, _):
            return ("quote", token, sort)
    return ("context", sort, children[0])


def binder(field: Shape, _: Excerpt, children: list[Any]) -> Written:
    *names, body = children
    return _under(field, [names], body)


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


def unbracketed(sort: Shape, text: Excerpt, items: list[Written]) -> Written | None:
    """A variable or an inner quote that stands alone is the whole row, and not its one item."""
    match items:
        case [("quote", *_) | ("value", Struct("a variable"))]:
            return None
    return listed(sort, text, items)


def consed(sort: Shape, _: Excerpt, children: list[Written]) -> Written:
    return ("cons", sort, children)


def with_no_environment(
    means: Callable[[Excerpt, list[Any]], Written], text: Excerpt, children: list[Any]
) -> Written:
    return means(text, [("value", ()), *children])


def _sum(_: Excerpt, children: list[Any]) -> Written:
    if len(children) == 1:
        return children[0]
    left, sign, right = children
    return ("value", Struct(OPERATION, (str(sign) if sign in "+-" else "*", left[1], right[1])))


def _operand(text: Excerpt, children: list[Any]) -> Written:
    if not isinstance(children[0], str):
        return children[0]
    return (integer if children[0].isdigit() else variable)(text, children)


COMMON = {  # for the rules of common.lark
    "first": lambda _, children: children,
    "more": lambda _, children: [*children[0], children[1]],
    "sum": _sum,
    "operand": _operand,
}

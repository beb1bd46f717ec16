"""The fast reader of types. The general one takes 40 ms to build, and is 7 times slower.

This one also reads the prefix form of a constructor that no rule declares.
"""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...errors import InputError, Place
from ...files import limits
from ...notation.spelling import CONSTANT, canonical
from ...parsing.excerpt import Excerpt
from ...parsing.grammar import Grammar, Stuck
from ...parsing.strings import read_string
from ...values import Free, Struct, Value, build, by_order
from ..classes import Arrow, Atom, Binding, Env, Linear, Multi
from .term_parser import TERMINALS, colour_of

if TYPE_CHECKING:
    from lark import Token, Tree

    Parsed = Tree[Any] | Token

_WORDS = {
    "_COLON": "a colon and a multi type",
    "LSQB": "a type",
    "FREE": "a variable",
    "ARROW": "an arrow",
    "_COMMA": "a comma",
    "_RSQB": "`]`",
    "_RPAR": "`)`",
    "$END": "nothing more",
}


def _explain(stuck: Stuck) -> InputError:
    return stuck.error(_WORDS)


_GRAMMAR = Grammar(
    Path(__file__).with_name("types.lark"), {"start": ["type", "env"]}, _explain, TERMINALS
)


def read_linear(excerpt: Excerpt) -> Linear:
    return _Types(excerpt).linear(_parse(excerpt, "type"), 0)


def read_multi(excerpt: Excerpt) -> Multi:
    return _Types(excerpt).multi(_parse(excerpt, "type"), 0)


def read_type(excerpt: Excerpt) -> Linear | Multi:
    tree, types = _parse(excerpt, "type"), _Types(excerpt)
    return types.multi(tree, 0) if _is_multi(tree) else types.linear(tree, 0)


def read_env(excerpt: Excerpt) -> tuple[Env, frozenset[str]]:
    """The environment, and the names that it lists, even those with the empty multi type."""
    if not excerpt.text.strip():
        return (), frozenset()
    types = _Types(excerpt)
    multis: dict[str, Multi] = {}
    for binding in _parse(excerpt, "env").children:
        if isinstance(binding, str):
            continue
        variable, multi = binding.children
        place = types.place(variable)
        quoted = variable.type == "FREE"
        name = read_string(variable[len("free(") : -1], place) if quoted else canonical(variable)
        if name in multis:
            raise listed_twice(name, place)
        multis[name] = types.multi(multi, 0)
    bindings = [Binding(Free(name), multi) for name, multi in multis.items() if multi]
    return tuple(sorted(bindings, key=by_order)), frozenset(multis)


def listed_twice(name: str, place: Place) -> InputError:
    return InputError(f"{name} is listed twice; put its types in one multi type", place)


def _parse(excerpt: Excerpt, start: str) -> Any:  # noqa: ANN401 (a tree or a token)
    depth = 0
    for bracket in re.finditer(r"[][()]", excerpt.text):  # to refuse before a long parse
        depth += 1 if bracket[0] in "[(" else -1
        if depth > 2 * limits.TYPE_DEPTH:
            raise _too_deep(excerpt.place(bracket.start()))
    return _GRAMMAR.parse(excerpt, start)


def _too_deep(place: Place) -> InputError:
    return limits.exceeded("this type is nested too deeply", limits.TYPE_DEPTH, "levels", place)


def _is_multi(tree: Parsed) -> bool:
    return (tree == "0" or tree.type == "EMPTY") if isinstance(tree, str) else tree.data == "multi"


class _Types:
    def __init__(self, excerpt: Excerpt) -> None:
        self._excerpt = excerpt

    def place(self, tree: Parsed) -> Place:
        while not isinstance(tree, str):
            tree = tree.children[0]
        return self._excerpt.place(tree.start_pos or 0)

    def linear(self, tree: Parsed, depth: int) -> Linear:
        if depth > limits.TYPE_DEPTH:
            raise _too_deep(self.place(tree))
        if _is_multi(tree):
            message = "expected a linear type, such as A or [A] -> A, but this is a multi type"
            raise InputError(message, self.place(tree))
        if isinstance(tree, str):
            if tree.type == "NAME":
                return Atom(canonical(tree))
        elif tree.data == "arrow":
            source, arrow, target = tree.children
            multi = self.multi(source, depth + 1)
            return Arrow(multi, colour_of(str(arrow)), self.linear(target, depth + 1))
        elif isinstance(built := self._constructor(tree, depth), Atom | Arrow | Struct):
            return built
        raise InputError("expected a linear type, such as A or [A] -> A", self.place(tree))

    def multi(self, tree: Parsed, depth: int) -> Multi:
        if not _is_multi(tree):
            message = "expected a multi type, such as [A] or []; its brackets cannot be left out"
            raise InputError(message, self.place(tree))
        items = [] if isinstance(tree, str) else tree.children[1:]
        return tuple(sorted([self.linear(item, depth) for item in items], key=by_order))

    def _constructor(self, tree: Tree[Any], depth: int) -> Value:
        name, *fields = tree.children
        if not CONSTANT.fullmatch(str(name)):
            raise InputError("a constructor starts with a lower-case letter", self.place(tree))
        args = [self._field(field, depth + 1) for field in fields]
        return build(str(name), tuple(args))

    def _field(self, tree: Parsed, depth: int) -> Value:
        """A constructor's argument. Here a lower-case name is a constant, as in a rule."""
        if depth > limits.TYPE_DEPTH:
            raise _too_deep(self.place(tree))
        if _is_multi(tree):  # so the integer zero is written 00
            items = [] if isinstance(tree, str) else tree.children[1:]
            return tuple(sorted([self._field(item, depth + 1) for item in items], key=by_order))
        if not isinstance(tree, str):
            return (
                self.linear(tree, depth) if tree.data == "arrow" else self._constructor(tree, depth)
            )
        if tree.type == "STRING":
            return read_string(tree, self.place(tree))
        if tree.type == "INTEGER":
            return limits.integer(tree, self.place(tree))
        return Struct(str(tree)) if CONSTANT.fullmatch(tree) else self.linear(tree, depth)

"""From parse trees to the literals and patterns of `syntax`."""

from __future__ import annotations

from dataclasses import replace
from itertools import count
from typing import TYPE_CHECKING, Any

from ..errors import InputError, Place, suggestion
from ..files import limits
from ..parsing.excerpt import Excerpt
from ..parsing.strings import read_string
from ..values import CONS
from .syntax import (
    QUOTED,
    Aggregate,
    Apply,
    Call,
    Comparison,
    Const,
    Each,
    Given,
    Literal,
    Not,
    Operation,
    Pattern,
    Quote,
    Var,
    Walked,
)

if TYPE_CHECKING:
    from lark import Token, Tree

    Parsed = Tree[Any] | Token

_FUNCTIONS = ("count", "min", "max", "sum", "first")
_SPELLINGS = {"==": "=", "\\=": "!=", "\\==": "!=", "≠": "!=", "=<": "<=", "≤": "<=", "≥": ">="}


def parts(tree: Parsed) -> tuple[str, list[Any]]:
    """A tree's rule and children, or a token's terminal and text."""
    return (tree.type, [str(tree)]) if isinstance(tree, str) else (tree.data, tree.children)


def edge(tree: Parsed, side: int) -> Token:
    """The first token of a tree (side 0), or its last (side -1)."""
    while not isinstance(tree, str):
        tree = [child for child in tree.children if child is not None][side]
    return tree


class BodyBuilder:
    """`depth` counts the levels above a node, so that recursion stops at the limit."""

    def __init__(self, excerpt: Excerpt) -> None:
        self._excerpt = excerpt
        self._anonymous = count(1)

    def place(self, tree: Parsed, skip: int = 0) -> Place:
        return self._excerpt.place((edge(tree, 0).start_pos or 0) + skip)

    def template(self, string: Token) -> Excerpt:
        """What stands between the double quotes. A backslash is itself there."""
        return self._excerpt.part((string.start_pos or 0) + 1, (string.end_pos or 0) - 1)

    def check_depth(self, tree: Parsed, depth: int) -> None:
        if depth > limits.PATTERN_DEPTH:
            what = "this is nested too deeply, or is too long a list"
            raise limits.exceeded(what, limits.PATTERN_DEPTH, "levels", self.place(tree))

    def body(self, tree: Parsed | None, depth: int = 0) -> tuple[Literal, ...]:
        if tree is None:
            return ()
        kind, children = parts(tree)
        literals = children if kind == "body" else [tree]
        if len(literals) > limits.BODY_LENGTH:
            place = self.place(literals[limits.BODY_LENGTH])
            raise limits.exceeded("this body is too long", limits.BODY_LENGTH, "literals", place)
        return tuple([self._literal(literal, depth) for literal in literals])

    def _literal(self, tree: Parsed, depth: int) -> Literal:
        self.check_depth(tree, depth)
        place = self.place(tree)
        match parts(tree):
            case "call" | "QUOTE", _:
                return self.call(tree, depth)
            case "plain", [_, call]:
                return replace(self.call(call, depth), plain=True)
            case "proves", [proof, plain, call]:
                proof = self._pattern(proof, depth)
                return replace(self.call(call, depth), plain=plain is not None, proof=proof)
            case "given", [_, variable]:
                return Given(self._variable(variable), place)
            case "each", [_, walks, body]:
                pairs = (self._patterns(each, depth) for each in walks.children)
                walked = tuple(Walked(item, whole) for item, whole in pairs)
                return Each(walked, self.body(body, depth + 2), place)
            case "negation", [word, inside]:
                body = self.body(inside, depth + 2)
                opening = self._excerpt.text[word.end_pos : edge(inside, 0).start_pos]
                return Not(body, place, "(" in opening and parts(inside)[0] != "comparison")
            case "comparison", [left, operator, right]:
                sides = self._pattern(left, depth), self._pattern(right, depth)
                return Comparison(_SPELLINGS.get(operator, str(operator)), *sides, place)
            case "aggregation", [result, _, aggregate]:
                return self._aggregate(self._pattern(result, depth), aggregate, depth + 2)
        raise InputError("expected a call, such as p(X), or a comparison", place)

    def _aggregate(self, result: Pattern, tree: Parsed, depth: int) -> Aggregate:
        name, terms, body = parts(tree)[1]
        function, place = name.lstrip("#"), self.place(tree)
        if function not in _FUNCTIONS:
            raise InputError(f"unknown aggregate {name}{suggestion(name, _FUNCTIONS)}", place)
        if terms is None and function != "count":
            raise InputError(f"{function} needs a value, as in {function} {{ X : p(X) }}", place)
        patterns = self._patterns(terms, depth)
        return Aggregate(result, function, patterns, self.body(body, depth), result.place)

    def call(self, tree: Parsed, depth: int = 0) -> Call:
        if parts(tree)[0] == "QUOTE":
            return Call(QUOTED, (self._pattern(tree, depth),), self.place(tree))
        name, *args = parts(tree)[1]
        return Call(str(name), self._patterns(args[0], depth) if args else (), self.place(name))

    def _patterns(self, tree: Parsed | None, depth: int) -> tuple[Pattern, ...]:
        children = [] if tree is None else parts(tree)[1]
        return tuple([self._pattern(child, depth + 1) for child in children])

    def _pattern(self, tree: Parsed, depth: int) -> Pattern:
        self.check_depth(tree, depth)
        place = self.place(tree)
        match parts(tree):
            case "VARIABLE", _:
                return self._variable(tree)
            case "call", [name, *args]:
                return Apply(str(name), self._patterns(args[0], depth) if args else (), place)
            case "INTEGER", [digits]:
                return Const(limits.integer(digits, place), place)
            case "STRING", [text]:
                return Const(read_string(text, place), place)
            case "QUOTE", [text]:
                return Quote(text[1:-1], self.place(tree, skip=1))
            case "negative", [_, operand] if parts(operand)[0] == "INTEGER":
                return Const(limits.integer(f"-{operand}", place), place)
            case "negative", [_, operand]:
                return Operation("-", Const(0, place), self._pattern(operand, depth + 1), place)
            case "operation", [left, operator, right]:
                sides = self._pattern(left, depth + 1), self._pattern(right, depth + 1)
                return Operation(operator.replace("−", "-"), *sides, self.place(operator))
            case "list", [_, items, *tail]:
                items = [] if items is None else items.children
                return self._list(items, tail[0] if tail else None, depth, place)
        raise InputError("expected a variable or a value before the colon", place)

    def _list(self, items: list[Parsed], tail: Parsed | None, depth: int, place: Place) -> Pattern:
        heads = [self._pattern(item, level) for level, item in enumerate(items, depth + 1)]
        rest = Const((), place) if tail is None else self._pattern(tail, depth + len(items))
        for head in reversed(heads):
            rest = Apply(CONS, (head, rest), place)
        return rest

    def _variable(self, token: Parsed) -> Var:
        name = f"_#{next(self._anonymous)}" if token == "_" else str(token)
        return Var(name, self.place(token))

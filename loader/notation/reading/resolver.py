"""From a value as written to the value: names become indices, and collections get their form."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from ...datalog.syntax import EXTENDED, Quote, Shape
from ...errors import suggestion
from ...files import limits
from ...parsing.excerpt import Excerpt
from ...values import CONS, Bound, Free, Node, Struct, Value, build
from ..declared.signature import Signature, has_variable, rule_variable
from ..one_form import collected, is_unused
from ..spelling import RULE_VARIABLE, canonical, is_numeral
from .nameless import binders_of, environment, framed

if TYPE_CHECKING:
    from lark import Token

bound = lru_cache(256)(Bound)  # a third of all nodes, and few that differ

# What a text may have: no variable; a rule's variables; or those, and the forms of a scoped rule.
Mode: TypeAlias = Literal["ground", "rule", "scoped"]
# Written nodes with their depths, and what to do once a node's children are done.
Pending: TypeAlias = list[tuple[Any, int]]


class InRule(NamedTuple):
    """How a quote reads the names that may be a rule's variables, and a quote inside it."""

    is_variable: Callable[[str, Shape], bool]
    inner: Callable[[Quote, Shape], Value]


class Scope:
    """The variables of one sort that stand over a place, outermost first."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.levels: dict[str, list[int]] = {}


class Resolver:
    """One walk over one value, with no recursion. Each sort counts its own binders."""

    def __init__(self, excerpt: Excerpt, signature: Signature, in_rule: InRule | None) -> None:
        self._excerpt, self._signature, self._in_rule = excerpt, signature, in_rule
        self._scopes: dict[Shape, Scope] = defaultdict(Scope)
        self._fields: list[tuple[str, Shape]] = []  # the open binder fields, with their names

    def resolve(self, written: Any) -> Any:  # noqa: ANN401 (set by the sort)
        done: list[Any] = []
        pending: Pending = [(written, 0)]
        while pending:
            self._step(*pending.pop(), pending, done)
        return done[0]

    def _step(self, node: Any, depth: int, pending: Pending, done: list[Any]) -> None:  # noqa: ANN401
        match node:
            case ("node" | "items" | "cons", _, fields):
                pending.append((("build", *node), 0))
                pending += [(field, depth + 1) for field in reversed(fields)]
            case ("build", kind, what, fields):
                start = len(done) - len(fields)
                if kind == "node":
                    done[start:] = [self._node(what, fields, done[start:])]
                else:
                    rest = done.pop() if kind == "cons" else ()
                    done[start:] = [self._collection(what, done[start:], rest)]
            case ("under" | "beneath", field, token, body):
                self._fields.append((canonical(token), field))
                self._enter(self._signature.sorts.binds(field)[0], token)
                pending += (("leave",), 0), (body, depth)
            case ("leave",):
                self._leave(self._signature.sorts.binds(self._fields.pop()[1])[0])
            case ("name", token, sort):
                done.append(self._name(token, sort, depth))
            case ("text", token):
                done.append(canonical(token))
            case ("quote", token, sort) if self._in_rule:
                place = self._excerpt.place((token.start_pos or 0) + 1)
                done.append(self._in_rule.inner(Quote(token[1:-1], place), sort))
            case ("value", value):
                done.append(value)
            case ("hinted", token, entry):
                pending += (("hint", canonical(token)), 0), (entry, depth)
            case ("hint", name):
                done[-1] = done[-1].named((name,))
            case ("context", sort, body):
                pending.append((self._context(body, sort), depth))
            case (kind, *_) if kind == EXTENDED:
                pending.append((environment(node, self._signature), depth))
            case ("entered", token, _):
                message = "an entry stands only in an environment"
                raise self._excerpt.error(message, token.start_pos or 0)
            case _:
                raise self._excerpt.error("a hole stands only in a context", node[1].start_pos)

    def _context(self, body: Any, sort: Shape) -> Any:  # noqa: ANN401
        if self._in_rule and body[0] == "name" and RULE_VARIABLE.fullmatch(body[1]):
            return ("name", body[1], sort)
        if (context := framed(body, lambda _: False)) is None:
            raise self._excerpt.error("a context has one hole, written [] or ⟨·⟩", 0)
        return context

    def _node(self, name: str, fields: list[Any], parts: list[Value]) -> Value:
        built = build(name, tuple(parts), self._signature.colours)
        hints = tuple(canonical(name) for field in fields for name in binders_of(field)[0])
        return built.named(hints) if hints and isinstance(built, Node) else built

    def _collection(self, sort: Shape, items: list[Value], rest: Value) -> Value:
        """One that holds a rule's variable stays in the order in which it was written."""
        if not isinstance(rest, tuple):
            for item in reversed(items):
                rest = Struct(CONS, (item, rest))
            return rest
        sorts, whole = self._signature.sorts, (*items, *rest)
        if self._in_rule and has_variable(whole):
            return tuple(item for item in whole if not is_unused(sorts, item, sort))
        return collected(sorts, whole, sort)

    def _enter(self, sort: Shape, token: Token) -> None:
        scope, name = self._scopes[sort], canonical(token)
        scope.levels.setdefault(name, []).append(len(scope.names))
        scope.names.append(name)

    def _leave(self, sort: Shape) -> None:
        scope = self._scopes[sort]
        scope.levels[scope.names.pop()].pop()

    def _name(self, token: Token, sort: Shape, depth: int) -> Value:
        """The first of: a variable of this sort, a rule's variable, a constant, or `_unbound`."""
        name, offset, scope = canonical(token), token.start_pos or 0, self._scopes[sort]
        constant = (name, 0) in self._signature.of(sort)
        if self._signature.sorts.has_variables(sort):
            if levels := scope.levels.get(name):
                return bound(len(scope.names) - 1 - levels[-1])
            if not constant:
                self._refuse_if_bound(name, sort, offset)
        if (
            self._in_rule
            and RULE_VARIABLE.fullmatch(name)
            and self._in_rule.is_variable(name, sort)
        ):
            return rule_variable(name, offset)
        return Struct(name) if constant else self._unbound(token, sort, depth)

    def _unbound(self, token: Token, sort: Shape, depth: int) -> Value:
        name, offset, sorts = canonical(token), token.start_pos or 0, self._signature.sorts
        above = self._scopes[sort].names
        if sorts.has_variables(sort) and name[0] == "_" and is_numeral(name[1:]):
            return Bound(len(above) + limits.integer(name[1:], self._excerpt.place(offset)))
        if sorts.has_free_variables(sort):
            return Free(name)
        hint = suggestion(name, [*above, *(known for known, _ in self._signature.of(sort))])
        message = f"{name} is not bound, and is no constant of sort {sort}{hint}"
        raise self._excerpt.error(message, offset)

    def _refuse_if_bound(self, name: str, wanted: Shape, offset: int) -> None:
        """A name that only a binder of another sort gives a meaning."""
        other = next((sort for sort, it in self._scopes.items() if it.levels.get(name)), None)
        if other is None:
            return
        message = f"{name} is a variable of sort {other}, but one of sort {wanted} is wanted here"
        field = next((field for it, field in reversed(self._fields) if it == name), None)
        given = (f for c in self._signature.constructors if not c.added for f in c.fields)
        if field and not any(field is each for each in given):
            advised = Shape("binder", (wanted, field.args[-1]))
            message += f"; to bind one, declare its field as {advised} in place of {field}"
        raise self._excerpt.error(message, offset)

"""The paper's terms, types and environments, as views of constructors applied to values."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass, field
from typing import TypeAlias, TypeGuard

from ..values import VIEWS, Bound, Free, Hole, Node, Struct, Value

Colour: TypeAlias = Struct
BLACK = Struct("black")
WHITE = Struct("white")
COLOURS = frozenset({BLACK.name, WHITE.name})


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Lam(Node):
    """An abstraction. `hint` is the name that the user gave its variable; `==` ignores it."""

    colour: Colour
    body: Term
    hint: str | None = field(default=None)

    functor = "lam"

    @property
    def args(self) -> tuple[Value, ...]:
        return (self.colour, self.body)

    def with_args(self, args: tuple[Value, ...]) -> Node:
        return Lam(*args, self.hint)  # pyright: ignore

    @property
    def hints(self) -> tuple[str | None, ...]:
        return (self.hint,) if self.hint else ()

    def named(self, hints: tuple[str | None, ...]) -> Node:
        return Lam(self.colour, self.body, hints[0])


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class App(Node):
    colour: Colour
    function: Term
    argument: Term

    functor = "app"

    @property
    def args(self) -> tuple[Value, ...]:
        return (self.colour, self.function, self.argument)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Atom(Node):
    name: str

    functor = "atom"

    @property
    def args(self) -> tuple[Value, ...]:
        return (self.name,)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Arrow(Node):
    source: Multi
    colour: Colour
    target: Linear

    functor = "arrow"

    @property
    def args(self) -> tuple[Value, ...]:
        return (self.source, self.colour, self.target)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Binding(Node):
    """One `x:M` of an environment. `multi` is never empty."""

    variable: Bound | Free
    multi: Multi

    functor = "binding"

    @property
    def args(self) -> tuple[Value, ...]:
        return (self.variable, self.multi)


# A variant may add constructors to any sort, hence Struct. A context is a term with one Hole.
Term: TypeAlias = Bound | Free | Lam | App | Hole | Struct
Linear: TypeAlias = Atom | Arrow | Struct
Multi: TypeAlias = tuple[Linear, ...]  # in ascending `order`
Env: TypeAlias = tuple[Binding, ...]  # in ascending `order`, one binding a variable


@dataclass(frozen=True)
class Typing:
    """An element (Γ, L, k) of an interpretation. Input may leave the index out."""

    env: Env
    type: Linear
    index: int | None = None


@dataclass(frozen=True)
class Judgement:
    """Γ ⊢^k t : L, or Γ ⊢^k t : M. Input may leave the index out."""

    env: Env
    term: Term
    type: Linear | Multi
    index: int | None = None


# A constructor has its class only if its arguments fit: a user's `app` need not be the paper's.
_TERMS, _TYPES = (App, Bound, Lam, Free, Hole, Struct), (Atom, Arrow, Struct)


def _is_colour(value: Value, added: Container[str]) -> TypeGuard[Colour]:
    return isinstance(value, Struct) and (value.name in COLOURS or value.name in added)


def _is_multi(value: Value) -> TypeGuard[Multi]:
    return isinstance(value, tuple) and all(isinstance(each, _TYPES) for each in value)


def _app(added: Container[str], colour: Value, function: Value, argument: Value) -> App | None:
    if _is_colour(colour, added) and isinstance(function, _TERMS) and isinstance(argument, _TERMS):
        return App(colour, function, argument)
    return None


def _lam(added: Container[str], colour: Value, body: Value) -> Lam | None:
    return Lam(colour, body) if _is_colour(colour, added) and isinstance(body, _TERMS) else None


def _atom(_: Container[str], name: Value) -> Atom | None:
    return Atom(name) if isinstance(name, str) else None


def _arrow(added: Container[str], source: Value, colour: Value, target: Value) -> Arrow | None:
    if _is_multi(source) and _is_colour(colour, added) and isinstance(target, _TYPES):
        return Arrow(source, colour, target)
    return None


def _binding(_: Container[str], variable: Value, multi: Value) -> Binding | None:
    if isinstance(variable, Bound | Free) and _is_multi(multi) and multi:
        return Binding(variable, multi)
    return None


VIEWS.update({("app", 3): _app, ("lam", 2): _lam})
VIEWS.update({("atom", 1): _atom, ("arrow", 3): _arrow, ("binding", 2): _binding})

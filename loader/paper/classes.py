"""The paper's terms, types and environments, as views of constructors applied to values."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass, field
from typing import TypeAlias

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

    @property
    def functor(self) -> str:
        return "lam"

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

    @property
    def functor(self) -> str:
        return "app"

    @property
    def args(self) -> tuple[Value, ...]:
        return (self.colour, self.function, self.argument)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Atom(Node):
    name: str

    @property
    def functor(self) -> str:
        return "atom"

    @property
    def args(self) -> tuple[Value, ...]:
        return (self.name,)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Arrow(Node):
    source: Multi
    colour: Colour
    target: Linear

    @property
    def functor(self) -> str:
        return "arrow"

    @property
    def args(self) -> tuple[Value, ...]:
        return (self.source, self.colour, self.target)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Binding(Node):
    """One `x:M` of an environment. `multi` is never empty."""

    variable: Bound | Free
    multi: Multi

    @property
    def functor(self) -> str:
        return "binding"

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


_TERMS, _TYPES = (App, Bound, Lam, Free, Hole, Struct), (Atom, Arrow, Struct)


def _view(functor: str, args: tuple[Value, ...], added: Container[str]) -> Node | None:
    """The class of a constructor, if its arguments fit. A user's `app` need not be the paper's."""
    match functor, args:
        case "app", (Struct(name) as colour, function, argument) if (
            (name in COLOURS or name in added)
            and isinstance(function, _TERMS)
            and isinstance(argument, _TERMS)
        ):
            return App(colour, function, argument)
        case "lam", (Struct(name) as colour, body) if (
            name in COLOURS or name in added
        ) and isinstance(body, _TERMS):
            return Lam(colour, body)
        case "atom", (str(name),):
            return Atom(name)
        case "arrow", (tuple(source), Struct(name) as colour, target) if (
            (name in COLOURS or name in added)
            and isinstance(target, _TYPES)
            and (multi := _multi(source)) is not None
        ):
            return Arrow(multi, colour, target)
        case "binding", (Bound() | Free() as variable, tuple(types)) if multi := _multi(types):
            return Binding(variable, multi)
    return None


def _multi(values: tuple[Value, ...]) -> Multi | None:
    types = tuple(value for value in values if isinstance(value, _TYPES))
    return types if len(types) == len(values) else None


VIEWS.update(dict.fromkeys(["app", "lam", "atom", "arrow", "binding"], _view))

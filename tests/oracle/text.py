"""The ASCII notation, read and written without the product's grammars."""

import re
from itertools import count

from .terms import (
    BLACK,
    WHITE,
    App,
    Lam,
    capture,
    free_names,
    instantiate,
    paint,
)
from .types import Arrow, Typing, multiset

HOLE = "[]"
NAMED = {
    "I": r"\x. x",
    "One": r"\x y. x y",
    "K": r"\x y. x",
    "S": r"\x y z. x z (y z)",
    "Y": r"\f. (\x. f (x x)) (\x. f (x x))",
    "Theta": r"(\x y. y (x x y)) (\x y. y (x x y))",
    "J": r"Y (\z x y. x (z y))",
    "Omega": r"(\x. x x) (\x. x x)",
}

_NAME = re.compile(r"\w[\w']*")
_TOKEN = re.compile(rf"{_NAME.pattern}|->|\S")


class _Reader:
    def __init__(self, text, filler=HOLE):
        self.text = text
        self.tokens = [None, *reversed(_TOKEN.findall(text))]
        self.filler = filler

    def accept(self, *tokens):
        return self.tokens.pop() if self.tokens[-1] in tokens else None

    def expect(self, token):
        if self.tokens.pop() != token:
            raise ValueError(f"expected {token or 'the end'} in {self.text!r}")

    def then(self, value, token):
        self.expect(token)
        return value

    def name(self):
        if not _NAME.fullmatch(self.tokens[-1] or ""):
            raise ValueError(f"expected a name in {self.text!r}")
        return self.tokens.pop()

    def colour(self):
        return self.accept(BLACK, WHITE) or BLACK

    def commas(self, item, end):
        items = [] if self.tokens[-1] == end else [item()]
        while self.accept(","):
            items.append(item())
        return self.then(items, end)

    def term(self, scope):
        result = self.operand(scope)
        while self.tokens[-1] not in (")", None):
            result = App(self.colour(), result, self.operand(scope))
        return result

    def operand(self, scope):
        if self.accept("\\"):
            return self.abstraction(self.colour(), scope)
        if self.accept("("):
            return self.then(self.term(scope), ")")
        if self.accept("["):
            return self.then(capture(self.filler, scope), "]")
        name = self.name()
        return scope.index(name) if name in scope else _unbound(name)

    def abstraction(self, colour, scope):
        scope = (self.name(), *scope)
        return Lam(
            colour, self.term(scope) if self.accept(".") else self.abstraction(colour, scope)
        )

    def type(self):
        if self.accept("("):
            return self.then(self.type(), ")")
        if not self.accept("["):
            return self.name()
        source = multiset(self.commas(self.type, "]"))
        return Arrow(source, self.colour(), self.type()) if self.accept("->") else source

    def assumptions(self):
        name = self.then(self.name(), ":")
        self.expect("[")
        return [(name, linear) for linear in self.commas(self.type, "]")]


def _unbound(name):
    if name.isdigit():
        return parse(r"\f x. " + "f (" * int(name) + "x" + ")" * int(name))
    return parse(NAMED[name]) if name in NAMED else name


def parse(term):
    """The term that a text denotes; a term is returned as it is."""
    if not isinstance(term, str) or term.startswith("#"):
        return term
    reader = _Reader(term)
    return reader.then(reader.term(()), None)


def fill(context, term):
    """C⟨t⟩, where C is text, since it captures by name."""
    reader = _Reader(context, parse(term))
    if reader.tokens.count("[") != 1:
        raise ValueError(f"expected exactly one hole in {context!r}")
    return reader.then(reader.term(()), None)


def alpha_equal(left, right):
    return parse(left) == parse(right)


def is_white_applicative(context):
    """Whether the context is (λ∘x⃗. ⟨·⟩) ∘ t⃗, with white t⃗."""
    term = fill(context, "#hole")
    if term != paint(term, WHITE):
        return False
    while isinstance(term, App):
        term = term.function
    while isinstance(term, Lam):
        term = term.body
    return term == "#hole"


def parse_type(text):
    """A linear type or a multi type."""
    reader = _Reader(text)
    return reader.then(reader.type(), None)


def parse_env(text):
    reader = _Reader(text)
    return multiset(pair for entry in reader.commas(reader.assumptions, None) for pair in entry)


def parse_typing(json):
    return Typing(parse_env(json["env"]), parse_type(json["type"]), json["index"])


def split_judgement(text):
    """The texts of Γ, t and L in `Γ |- t : L`; an index on the turnstile is dropped."""
    env, rest = re.split(r"\|-(?:\^\d+)?", text)
    term, linear = rest.split(":")
    return env.strip(), term.strip(), linear.strip()


def show(term):
    taken = free_names(term)
    return _show(term, (name for n in count() if (name := f"v{n}") not in taken))


def _show(term, names):
    match term:
        case Lam(colour, body):
            name = next(names)
            mark = WHITE if colour == WHITE else ""
            return f"\\{mark}{name}. {_show(instantiate(body, name), names)}"
        case App(colour, function, argument):
            left, right = _show(function, names), _show(argument, names)
            left = f"({left})" if isinstance(function, Lam) else left
            right = right if isinstance(argument, str) else f"({right})"
            return f"{left} @ {right}" if colour == WHITE else f"{left} {right}"
    return term


def show_type(type_):
    match type_:
        case Arrow(source, colour, target):
            return f"{show_type(source)} ->{colour} {show_type(target)}"
        case tuple():
            return f"[{', '.join(map(show_type, type_))}]"
    return type_


def show_env(env):
    entries = {name: tuple(linear for x, linear in env if x == name) for name, _ in env}
    return ", ".join(f"{name}:{show_type(multi)}" for name, multi in entries.items())

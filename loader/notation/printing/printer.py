"""Values to text that parses back. Nothing here recurses with the depth of a value."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ...parsing.strings import show_string
from ...values import (
    BLACK,
    CONS,
    WHITE,
    App,
    Arrow,
    Atom,
    Binding,
    Bound,
    Env,
    Free,
    Hole,
    Judgement,
    Lam,
    Linear,
    Multi,
    Node,
    Struct,
    Term,
    Typing,
    Value,
    as_text,
)
from ..expansion import bottom_up
from ..letters import has_spaced_names
from ..reading.prelude import prelude
from ..spelling import CONSTANT, LATEX_COMMAND, is_name
from .capture_avoidance import Naming, free_name, loose_name
from .original_names import Names


@dataclass(frozen=True)
class _Symbols:
    """Each pair is black, then white."""

    lambdas: tuple[str, str]
    applications: tuple[str, str]
    arrows: tuple[str, str]
    empty: str
    turnstile: str
    hole: str


_ASCII = _Symbols(("\\", "\\@"), (" ", " @ "), (" ->* ", " ->@ "), "[]", "|-", "[]")
_PAPER = _Symbols(("λ", "λ∘"), (" ", " ∘ "), (" →• ", " →∘ "), "0", "⊢", "⟨·⟩")

# What is left to print: finished text, or a value with the place in which it stands.
Work: TypeAlias = str | tuple[Value, str]


class Printer:
    """Prints in the paper's notation, or in ASCII. A `scope` names loose indices, from 0."""

    def __init__(self, ascii: bool = False, names: Names | None = None) -> None:
        self.ascii = ascii
        self.names = names or Names(())
        self._symbols = _ASCII if ascii else _PAPER

    def term(self, term: Term, scope: Sequence[str] = ()) -> str:
        return self._named(term, scope)[0]

    def binder(self, lam: Lam, scope: Sequence[str] = (), avoid: Collection[str] = ()) -> str:
        """The name that `term` gives this abstraction's variable, unless that is to be avoided."""
        return self._named(lam, scope, avoid=avoid)[1].binders[0].name

    def type(self, type: Linear | Multi) -> str:
        return self._text((type, "type"))

    def env(self, env: Env, scope: Sequence[str] = ()) -> str:
        return self._env(env, scope, _declared(env))

    def typing(self, typing: Typing) -> str:
        turnstile = self._turnstile(typing.index)
        return f"{self.env(typing.env)} {turnstile} {self.type(typing.type)}".lstrip()

    def judgement(self, judgement: Judgement, scope: Sequence[str] = ()) -> str:
        term, naming = self._named(judgement.term, scope, _declared(judgement.env))
        env = self._env(judgement.env, scope, naming.free_names)
        turnstile = self._turnstile(judgement.index)
        return f"{env} {turnstile} {term} : {self.type(judgement.type)}".lstrip()

    def value(self, value: Value, sort: str | None = None) -> str:
        """An answer. A term, type or environment is bare; inside a constructor it is quoted."""
        if sort == "env" and value == ():
            return ""
        if sort in ("linear", "multi") and isinstance(value, Struct | tuple):
            return self._text((value, "type"))
        if sort == "term" and isinstance(value, Struct):
            return self.term(value)
        return self._in_notation(value) or self.pattern(value)

    def pattern(self, value: Value) -> str:
        """The value as a rule would write it."""
        return self._text((value, "pattern"))

    def _in_notation(self, value: Value) -> str | None:
        match value:
            case Bound() | Free() | Lam() | App() | Hole():
                return self.term(value)
            case Atom() | Arrow():
                return self.type(value)
            case Binding():
                return self.env((value,))
            case tuple() if value:
                if len(env := tuple(v for v in value if isinstance(v, Binding))) == len(value):
                    return self.env(env)
                if all(isinstance(item, Atom | Arrow) for item in value):
                    return self._text((value, "type"))
        return None

    def _turnstile(self, index: int | None) -> str:
        return self._symbols.turnstile + ("" if index is None else f"^{index}")

    def _env(self, env: Env, scope: Sequence[str], free: Collection[str]) -> str:
        def name(variable: Bound | Free) -> str:
            if isinstance(variable, Free):
                return free_name(variable.name, free)
            return loose_name(variable.index, scope, free)

        return ", ".join([f"{name(item.variable)}:{self.type(item.multi)}" for item in env])

    def _named(
        self,
        term: Term,
        scope: Sequence[str],
        declared: Collection[str] = (),
        avoid: Collection[str] = (),
    ) -> tuple[str, Naming]:
        naming = Naming(term, scope, declared)
        hints = list(self.names.hints(term, whole=not scope)) if naming.binders else []
        naming.choose(hints, avoid)
        text = self._term(term, naming)
        if not has_spaced_names(text) and naming.letters_would_capture():
            naming.choose(hints, avoid, apart=True)
            if naming.letters_would_capture():  # binders above a hole cannot be renamed
                naming.quote_free_variables()
            text = self._term(term, naming)
        return text, naming

    def _term(self, term: Term, naming: Naming) -> str:
        binders = (binder.name for binder in naming.binders)
        occurrences = iter(naming.occurrences)
        text: list[str] = []
        pending: list[Work] = [(term, "body")]
        while pending:
            work = pending.pop()
            if isinstance(work, str):
                text.append(work)
                continue
            node, place = work
            if isinstance(node, Bound | Free):
                text.append(next(occurrences).name)
            elif isinstance(node, App):
                if place == "argument":
                    text.append("(")
                    pending.append(")")
                sign = self._symbols.applications[node.colour.name == WHITE.name]
                # `t ∘ u v` is (t ∘ u) v, but few would read it so.
                misleading = (
                    not self.ascii
                    and isinstance(node.function, App)
                    and (node.function.colour.name, node.colour.name) == (WHITE.name, BLACK.name)
                )
                function = node.function, "argument" if misleading else "function"
                pending += (node.argument, "argument"), sign, function
            elif isinstance(node, Lam):
                if place != "body":
                    text.append("(")
                    pending.append(")")
                opening, body = self._abstraction(node, binders)
                text.append(opening)
                pending.append((body, "body"))
            elif isinstance(node, Hole):
                text.append(self._symbols.hole)
            elif isinstance(node, Struct | tuple):
                pending += reversed(_prefix_form(node, "body"))
            else:
                text.append(self._text((node, "field")))
        return "".join(text)

    def _abstraction(self, lam: Lam, binders: Iterator[str]) -> tuple[str, Term]:
        """`λx y. ` for a run of abstractions of one colour, and their body."""
        names: list[str] = []
        body: Term = lam
        while isinstance(body, Lam) and body.colour.name == lam.colour.name:
            names.append(next(binders))
            body = body.body
        sign = self._symbols.lambdas[lam.colour.name == WHITE.name]
        if sign == "\\" and LATEX_COMMAND.match(names[0]):
            sign = "\\*"
        return f"{sign}{' '.join(names)}. ", body

    def _text(self, first: Work) -> str:
        text: list[str] = []
        pending = [first]
        while pending:
            work = pending.pop()
            if isinstance(work, str):
                text.append(work)
            else:
                pending += reversed(self._parts(*work))
        return "".join(text)

    def _parts(self, value: Value, place: str) -> Sequence[Work]:
        """One level of a value that stands as a `type`, a type's `field`, a `pattern` or `raw`."""
        match value:
            case 0 if place == "field":
                return ["00"]  # in a type, 0 is the empty multi type
            case int():
                return [str(value)]
            case str():
                return [show_string(value, in_quote=place in ("type", "field"))]
            case _ if place == "raw":
                return _prefix_form(value, "raw")
            case Lam() | App() if place == "pattern" and _has_constructor(value):
                return _prefix_form(value, "raw")  # the notation of terms could not read it
            case _ if place == "pattern" and _misread_in_braces(value):
                return _prefix_form(value, "pattern")
            case _ if place == "pattern" and (quoted := self._in_notation(value)):
                return [f"{{{quoted}}}"]
            case Atom(name):
                plain = is_name(name) and not name[0].isdigit()
                constant = place == "field" and CONSTANT.fullmatch(name)
                return [name] if plain and not constant else _prefix_form(value, "field")
            case Arrow(source, colour, target):
                arrow = self._symbols.arrows[colour.name == WHITE.name]
                return [(source, "type"), arrow, (target, "type")]
            case () if place == "type":
                return [self._symbols.empty]
            case Struct(name, ()) if place == "type":
                return [f"{name}()"]  # the bare name would be an atom
            case Struct():
                return _prefix_form(value, "field" if place == "type" else place)
        return _prefix_form(value, place)


@as_text.register
def _in_the_papers_notation(value: Node) -> str:
    return Printer().value(value)


def _declared(env: Env) -> set[str]:
    return {item.variable.name for item in env if isinstance(item.variable, Free)}


def _prefix_form(value: Node | tuple[Value, ...], place: str) -> list[Work]:
    if isinstance(value, tuple):
        return ["[", *_separated(value, place), "]"]
    if value.functor == CONS and len(value.args) == 2:
        return ["[", (value.args[0], place), "|", (value.args[1], place), "]"]
    if not value.args:
        return [value.functor]
    return [f"{value.functor}(", *_separated(value.args, place), ")"]


def _separated(values: Iterable[Value], place: str) -> list[Work]:
    return [work for value in values for work in (", ", (value, place))][1:]


def _misread_in_braces(value: Value) -> bool:
    """Whether a quote of this value, where no sort is declared, would be taken for another sort."""
    match value:
        case Free(name):
            return name[:1].isupper()
        case Atom(name):
            return not name[:1].isupper() or name in prelude()
    return isinstance(value, Binding | Hole)


def _has_constructor(term: Term) -> bool:
    return any(isinstance(node, Struct) for node in bottom_up(term))

"""One term, or one value in declared syntax, as text, once its variables have their names."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ...datalog.syntax import Shape
from ...values import (
    COLOURS,
    CONS,
    WHITE,
    App,
    Arrow,
    Atom,
    Binding,
    Bound,
    Colour,
    Free,
    Hole,
    Lam,
    Struct,
    Term,
    Value,
)
from ..declared.signature import ANY, APPLICATION, BINDER, COLOUR, LINEAR, OPERATION, TERM, VARIABLE
from ..declared.tokens import kept_apart
from ..spelling import LATEX_COMMAND, is_name
from .capture_avoidance import Naming
from .forms import LATEX, MARK, Forms, Name, Position, Work, in_a_row, separated


class Symbols(NamedTuple):
    """Each pair is black, then white."""

    lambdas: tuple[str, str]
    applications: tuple[str, str]
    arrows: tuple[str, str]
    empty: str
    turnstile: str
    hole: str


ASCII = Symbols(("\\", "\\@"), (" ", " @ "), (" ->* ", " ->@ "), "[]", "|-", "[]")
PAPER = Symbols(("λ", "λ∘"), (" ", " ∘ "), (" →• ", " →∘ "), "0", "⊢", "⟨·⟩")
TYPESET = PAPER._replace(empty=LATEX.format(r"\mathbf{0}"))  # which is not the number

_BODY, _MULTI = Position(sort=TERM), Position(sort=Shape("multi"))
_FUNCTION, _ARGUMENT = (Position(level, sort=TERM) for level in (APPLICATION, APPLICATION + 1))
_APPLYING, _ARROWS = frozenset(["", "*", "•", "@", "∘", "<"]), frozenset(["->", "→"])


class Formula(NamedTuple):
    """`plain` prints a part that has no variables, as a type's field."""

    value: Value
    position: Position
    forms: Forms
    symbols: Symbols
    plain: Callable[[tuple[Value, str]], str]

    def text(self, naming: Naming) -> str:
        binders = (binder.name for binder in naming.binders)
        occurrences = iter(naming.occurrences)
        whole: list[Any] = []
        out = whole
        pending: list[Work] = [(self.value, self.position)]
        while pending:
            work = pending.pop()
            if isinstance(work, str):
                out.append(work)
            elif not isinstance(work, tuple):
                if isinstance(work, Name):
                    out.append(next(binders))
                else:
                    out = work
            elif isinstance(node := work[0], Bound | Free):
                out.append(next(occurrences).name)
            elif isinstance(node, App):
                pending += self._application(node, work[1])
            elif isinstance(node, Lam):
                pending += self._abstraction(node, work[1], binders)
            elif isinstance(node, Struct) and not self._is_special(node, work[1]):
                pending += reversed(self.forms.layout(node, work[1], out))
            else:
                pending += reversed(self._other(node, work[1]))
        if self.forms.spelling == "latex":
            return "".join(_flattened(whole))
        return kept_apart(_flattened(whole), self.forms.signature, self.forms.whole)

    # These two give their work last first, as the stack wants it.
    def _application(self, app: App, position: Position) -> list[Work]:
        if position.level > APPLICATION or (position.around and position.around & _APPLYING):
            return [")", (app, _BODY), "("]
        if app.colour.name in COLOURS:
            sign = self.symbols.applications[app.colour.name == WHITE.name]
        else:
            space = self.forms.raw(" ", "")
            sign = space + self._tint(app.colour, r"\mathbin{{\langle {}\rangle}}") + space
        # `t ∘ u v` is (t ∘ u) v, but few would read it so.
        misleading = (
            self.symbols is not ASCII
            and sign == " "
            and isinstance(app.function, App)
            and app.function.colour.name != app.colour.name
        )
        function, argument = _ARGUMENT if misleading else _FUNCTION, _ARGUMENT
        if position.around:
            function, argument = (p._replace(around=position.around) for p in (function, argument))
        return [(app.argument, argument), sign, (app.function, function)]

    def _abstraction(self, lam: Lam, position: Position, binders: Iterator[str]) -> list[Work]:
        """`λx y. t` for a run of abstractions of one colour, or `x. t` for a field's binder."""
        if lam.colour is BINDER:
            return [(lam.body, position), f"{next(binders)}. "]
        if position.level:
            return [")", (lam, _BODY), "("]
        names: list[str] = []
        body: Term = lam
        while isinstance(body, Lam) and body.colour == lam.colour:
            names.append(next(binders))
            body = body.body
        sign = self.symbols.lambdas[lam.colour.name == WHITE.name]
        if lam.colour.name not in COLOURS:
            sign = self.forms.raw(sign, r"\lambda") + self._tint(lam.colour, "_{{{}}}")
        elif sign == "\\" and LATEX_COMMAND.match(names[0]):
            sign = "\\*"
        inside = _BODY._replace(around=position.around) if position.around else _BODY
        return [(body, inside), f"{sign}{' '.join(names)}. "]

    def _tint(self, colour: Colour, latex: str) -> str:
        """A colour that is neither black nor white."""
        inside = Formula(colour, Position(sort=COLOUR), self.forms, self.symbols, self.plain)
        text = inside.text(Naming(colour, (), (), self.forms.signature.reserved(ANY)))
        before, after = latex.format("\0").split("\0")
        return self.forms.raw("<", before) + text + self.forms.raw(">", after)

    def _is_special(self, node: Struct, position: Position) -> bool:
        return node.name in (VARIABLE, OPERATION, CONS) or position.sort == MARK

    def _other(self, node: Value, position: Position) -> list[Work]:
        symbols, signature = self.symbols, self.forms.signature
        item = in_a_row(signature.items(position.sort) or ANY, template=True)
        match node:
            case Hole():
                return [symbols.hole]
            case Struct(name) if position.sort == MARK and name in COLOURS:
                mark = symbols.arrows[name == WHITE.name][-2]
                return [self.forms.raw(mark, r"^{\circ}" if name == WHITE.name else r"^{\bullet}")]
            case Struct() if position.sort == MARK:
                return [self._tint(node, "^{{{}}}")]
            case Struct(name, (written, _)) if name == VARIABLE:
                return [str(written)]
            case Struct(name, (sign, left, right)) if name == OPERATION:
                inner = Position(sort=position.sort, template=True)
                loose = isinstance(left, Struct) and left.name == OPERATION and sign != "*"
                parts = [(left, inner._replace(template=not loose)), f" {sign} ", (right, inner)]
                return ["(", *parts, ")"] if position.template else parts
            case Struct(_, (first, rest)) if position.sort.name == "env":
                return [(first, item), ", ", (rest, position)]
            case Struct(_, (first, rest)):
                return ["[", (first, item), "|", (rest, position._replace(template=False)), "]"]
            case Arrow() if position.level or position.around & _ARROWS:
                return ["(", (node, Position(sort=LINEAR)), ")"]
            case Arrow(source, colour, target):
                return [
                    (source, _MULTI),
                    self._arrow(colour),
                    (target, position._replace(template=True)),
                ]
            case Atom(name):
                bare = is_name(name) and not name[0].isdigit() and name[0] != "_"
                taken = signature.reserved(self.forms.whole).match(name)
                return [name if bare and not taken else f"atom({self.plain((name, 'field'))})"]
            case Binding(variable, multi):
                return [(variable, _BODY), ":", (multi, _MULTI)]
            case tuple() if position.sort.name == "env":
                return separated([(each, item) for each in node]) or [
                    "" if position == self.position else self._no_env
                ]
            case () if position.sort.name == "multi" and position.template:
                return [symbols.empty]
            case tuple():
                return ["[", *separated([(each, item) for each in node]), "]"]
            case str():
                return [self.forms.string(node, position)]
        return [str(node)]

    @property
    def _no_env(self) -> str:
        return "0" if self.symbols is ASCII else self.forms.raw("∅", r"\emptyset ")

    def _arrow(self, colour: Colour) -> str:
        if colour.name in COLOURS:
            return self.symbols.arrows[colour.name == WHITE.name]
        sign = self.forms.raw(self.symbols.arrows[0][1:-2], r"\xrightarrow")
        space = self.forms.raw(" ", "")
        return f"{space}{sign}{self._tint(colour, '{{{}}}')}{space}"


def _flattened(pieces: list[Any]) -> list[str]:
    """A template's fields are lists within the list."""
    text: list[str] = []
    pending = [iter(pieces)]
    while pending:
        for piece in pending[-1]:
            if isinstance(piece, list):
                pending.append(iter(piece))
                break
            text.append(piece)
        else:
            pending.pop()
    return text

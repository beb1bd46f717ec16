"""What the paper's notation has beyond templates: `λx y.`, unmarked black, environments and 0."""

from collections.abc import Mapping, Sequence, Set
from functools import lru_cache
from typing import Any, ClassVar

from ...datalog.syntax import Shape
from ...notation.declared.forms import APPLICATION, Constructor
from ...notation.declared.signature import Signature
from ...notation.declared.templates import Slot
from ...notation.printing import tokens
from ...notation.printing.fields import LEAVE, Work, separated
from ...notation.printing.layout import Plan, Way
from ...notation.printing.naming import Naming, Variable, is_name, quoted
from ...notation.printing.positions import MARK, Position
from ...notation.printing.scoped_layout import ScopedLayout
from ...notation.printing.table import constructor_of
from ...notation.printing.tokens import (
    CLOSE,
    COMMA,
    DOT,
    OPEN,
    SPACE,
    Formula,
    Printed,
    Token,
    of_template,
)
from ...notation.printing.typesetter import prefix_form
from ...notation.spelling import CONSTANT, LATEX_COMMAND
from ...values import CONS, Bound, Free, Hole, Node, Struct, Value
from ..classes import COLOURS, App, Arrow, Atom, Binding, Colour, Lam
from ..reading.prelude import prelude
from ..signature import BINDING, COLOUR, ENV, LINEAR, MULTI, TERM
from .signs import BETWEEN_BINDERS, SIGNS, tinted

_ON_AN_ARROW = Shape("the colour of an arrow")


_BODY, _LINEAR = Position(sort=TERM), Position(sort=LINEAR)
_FIELD = Position(template=False)
_FUNCTION, _ARGUMENT = (Position(level, sort=TERM) for level in (APPLICATION, APPLICATION + 1))
_APPLYING, _ARROWS = frozenset(["", "*", "•", "@", "∘", "<"]), frozenset(["->", "→"])
_CLASSES = {"lam": Lam, "app": App, "arrow": Arrow, "binding": Binding}


def viewed(node: Any, sort: Shape, signature: Signature) -> Any:  # noqa: ANN401
    """With its class if it is the paper's, though a field be a rule's variable; else with none."""
    if isinstance(node, Struct):
        constructor = node.name in _CLASSES and constructor_of(signature, node, sort)
        if constructor and not constructor.added:
            view = _CLASSES[node.name](*node.fields)
            return view.named(node.hints) if node.hints else view
        return node
    if signature and isinstance(node, Lam | App | Arrow | Atom | Binding | Hole):
        constructor = constructor_of(signature, node, sort)
        if constructor and constructor.added:
            return Struct(node.functor, node.args, (getattr(node, "hint", None),))
    return node


class PapersLayout(ScopedLayout):
    given_operators: ClassVar[Mapping[Shape, Set[str]]] = {
        TERM: {"", ".", "*", "@"},
        LINEAR: _ARROWS,
        ENV: {",", ":"},
    }

    @staticmethod
    def is_taken(name: str) -> bool:
        return name[:1].isdigit() or (name[:1].isupper() and name in prelude())

    def looks_like_a_name(self, constant: Constructor) -> bool:
        """With "<T>", the `red` of `f <red> x` could be a variable."""
        return constant.added and constant.sort == COLOUR

    def other(self, node: Value, position: Position) -> Sequence[Work]:
        sort = position.sort
        if sort is _ON_AN_ARROW and isinstance(node, Struct):
            sign = SIGNS[self.spelling].arrow.get(node.name)
            return (sign,) if sign else self._tinted("mapping", node)
        signs = SIGNS[self.spelling]
        match node := viewed(node, sort, self.signature):
            case Lam():
                return self._abstraction(node, position._replace(sort=TERM))
            case App():
                return self._application(node, position._replace(sort=TERM))
            case Hole(names):
                self.naming.hole(names, sort.name)
                return [signs.hole]
            case Arrow() | Binding():
                own = LINEAR if isinstance(node, Arrow) else BINDING
                return self.constructed(node, position._replace(sort=own))
            case Atom(name):
                taken = name[:1] == "_" or self.signature.reserved(self.whole).match(name)
                return _atom(name, bool(taken))
            case Struct(name) if sort is MARK:
                return [signs.mark[name]] if name in COLOURS else self._tinted("other", node)
            case Struct(name, (first, rest)) if name == CONS and sort == ENV:
                return [(first, self.item(position)), COMMA, (rest, position)]
            case () if sort == ENV:
                return [] if position == Position(sort=self.whole) else [signs.no_env]
            case tuple() if sort == ENV:
                return separated([(each, self.item(position)) for each in node])
            case () if sort == MULTI and position.template:
                return [signs.empty]
        return super().other(node, position)

    def template(self, constructor: Constructor) -> list[Token | Slot]:
        """The paper's have one template for all spellings, since their signs spell themselves."""
        if constructor.added or not constructor.form:
            return super().template(constructor)
        return of_template(constructor.form.unicode, latex=False)

    def plan(self, constructor: Constructor | None, position: Position) -> Plan:
        """In any template, ` →C ` is one sign."""
        plan = super().plan(constructor, position)
        pieces, positions = plan.pieces, plan.positions
        for at, slot in reversed(list(enumerate(pieces))):
            arrow = [SPACE, Token("other", "→"), slot, SPACE]
            marks = isinstance(slot, Slot) and positions[slot.field].sort is MARK
            if marks and isinstance(slot, Slot) and pieces[at - 2 : at + 2] == arrow:
                pieces[at - 2 : at + 2] = [slot]
                positions[slot.field] = Position(sort=_ON_AN_ARROW)
        return plan

    def _bound(self, node: Bound, position: Position) -> Sequence[Work]:
        if position.sort is TERM:
            return (self.naming.bound(node.index, "term"),)
        return self.bound(node, position)

    def _free(self, node: Free, position: Position) -> Sequence[Work]:
        if position.sort is TERM:
            return (self.naming.named(node.name, self.is_taken),)
        return self.free(node, position)

    def _application(self, app: App, position: Position) -> Sequence[Work]:
        level, around, sort, _ = position
        if sort is not TERM:
            return self.other(app, position)
        colour, function, argument = app.colour.name, _FUNCTION, _ARGUMENT
        # `t ∘ u v` is (t ∘ u) v, but few would read it so.
        if colour == "black" and self.spelling != "ascii":
            inner = app.function
            inner = viewed(inner, TERM, self.signature) if type(inner) is Struct else inner
            function = _ARGUMENT if type(inner) is App and inner.colour.name != colour else function
        parenthesised = level > APPLICATION or (around and around & _APPLYING)
        if around and not parenthesised:
            function, argument = (each._replace(around=around) for each in (function, argument))
        sign = SIGNS[self.spelling].apply.get(colour)
        signs = (sign,) if sign else self._tinted("apply", app.colour)
        if parenthesised:
            return (OPEN, (app.function, function), *signs, (app.argument, argument), CLOSE)
        return ((app.function, function), *signs, (app.argument, argument))

    def _abstraction(self, lam: Lam, position: Position) -> Sequence[Work]:
        """`λx y. t` for a run of abstractions of one colour."""
        level, around, sort, _ = position
        if sort is not TERM:
            return self.other(lam, position)
        names: list[Work] = []
        body, colour = lam, lam.colour
        while type(body) is Lam and (body.colour is colour or body.colour == colour):
            names += self.naming.enter(Variable("term", body.hint)), BETWEEN_BINDERS
            body = body.body
            body = viewed(body, TERM, self.signature) if type(body) is Struct else body
        names[-1] = DOT
        sign = SIGNS[self.spelling].binder.get(colour.name)
        signs = (sign,) if sign else self._tinted("binder", colour)
        inside = _BODY._replace(around=around) if around and not level else _BODY
        work = (*signs, *names, (body, inside), *[LEAVE] * (len(names) // 2))
        return (OPEN, *work, CLOSE) if level else work

    # Terms are printed by the hundred thousand, so these go round the look-up of a template.
    ways: ClassVar[Mapping[type, Way]] = {
        Bound: _bound,
        Free: _free,
        App: _application,
        Lam: _abstraction,
    }

    def _tinted(self, kind: str, colour: Colour) -> Formula:
        """A sign with a colour that is neither black nor white."""
        naming = Naming((), (), self.signature, COLOUR)
        layout = PapersLayout(self.signature, self.spelling, self.whole, self.care, naming)
        layout.lay_out(colour, Position(sort=COLOUR))
        return tinted(kind, layout.tokens(), self.spelling)

    def tokens(self) -> Formula:
        formula = super().tokens()
        binders = self.naming.binders if self.spelling == "ascii" else ()
        if not [each for each in binders if each.name[3:] and LATEX_COMMAND.match(each.name)]:
            return formula
        black = SIGNS["ascii"].binder["black"]  # `\circ. t` would be read as LaTeX
        return tuple(
            black._replace(text="\\*")
            if token is black and LATEX_COMMAND.match(name.text)
            else token
            for token, name in zip(formula, (*formula[1:], DOT), strict=True)
        )


class PlainTypes(PapersLayout):
    """A type in the paper's own grammar, where a constructor's fields are as a rule has them."""

    def other(self, node: Value, position: Position) -> Sequence[Work]:
        if position.sort is _ON_AN_ARROW or isinstance(node, int | str | Printed):
            zero = position is _FIELD and node == 0  # in a type, 0 is the empty multi type
            return tokens.name("00") if zero else super().other(node, position)
        if position is not _FIELD and isinstance(node, Node) and not node.args:
            return [self.word(node.functor), Token("other", "()")]  # a bare name is an atom
        return prefix_form(node, _FIELD, self.spelling)

    def _atom(self, atom: Atom, position: Position) -> Sequence[Work]:
        return _atom(atom.name, position is _FIELD and bool(CONSTANT.fullmatch(atom.name)))

    def _arrow(self, arrow: Arrow, _: Position) -> Sequence[Work]:
        return self.constructed(arrow, _LINEAR)

    def _multi(self, types: tuple[Value, ...], position: Position) -> Sequence[Work]:
        if types or position is _FIELD:
            return prefix_form(types, position, self.spelling)
        return (SIGNS[self.spelling].empty,)

    ways: ClassVar[Mapping[type, Way]] = {Atom: _atom, Arrow: _arrow, tuple: _multi}


@lru_cache(maxsize=1024)
def _atom(name: str, taken: bool) -> Formula:
    bare = is_name(name) and not name[0].isdigit() and not taken
    return tokens.name(name) if bare else quoted("atom", name)

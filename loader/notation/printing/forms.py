"""Declared syntax: each part of a value is given its sort, and then its symbols and parentheses."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from ...datalog.syntax import Shape
from ...parsing.strings import show_string
from ...values import CONS, App, Arrow, Atom, Binding, Bound, Free, Hole, Lam, Node, Struct, Value
from ..declared.signature import (
    ANY,
    ATOM,
    BINDER,
    COLOUR,
    JUDGEMENT,
    LINEAR,
    OPERATION,
    TERM,
    VARIABLE,
    Constructor,
    Signature,
)
from ..declared.templates import Slot, Template
from ..spelling import is_name

Spelling: TypeAlias = Literal["unicode", "ascii", "latex"]
# Beyond the usual, every form within another has parentheses, or no template is used at all.
Care: TypeAlias = Literal["usual", "parentheses", "constructors"]
LATEX = "\ue000{}\ue001"  # what the pictures copy as it is


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Sorted(Struct):
    """A constructor of a known sort. A field under a binder is an abstraction."""

    constructor: Constructor | None = None


class Position(NamedTuple):
    """Where a value stands. A form below `level`, or with a symbol of `around`, is bracketed.

    In a `template`, as opposed to a prefix form, a string is a bare name and `[]` may be `0`.
    """

    level: int = 0
    around: frozenset[str] = frozenset()
    sort: Shape = ANY
    template: bool = True


def with_sorts(value: Value, sort: Shape, signature: Signature) -> Value:
    """The value with each of its constructors looked up. One that does not fit stays as it is."""
    done: dict[tuple[int, Shape], Value] = {}
    pending = [(value, sort)]
    while pending:
        node, shape = pending[-1]
        constructor, sorts = _sorts_of(node, shape, signature)
        args = (
            node
            if isinstance(node, tuple)
            else node.args
            if sorts and isinstance(node, Node)
            else ()
        )
        parts = list(zip(args, sorts, strict=True))
        if waiting := [(v, s.bare) for v, s in parts if (id(v), s.bare) not in done]:
            pending += waiting
            continue
        hints = iter(node.hints if isinstance(node, Struct) else ())
        fields = tuple([_under(done[id(v), s.bare], s.binders, hints) for v, s in parts])
        done[id(node), shape] = _rebuilt(node, fields, constructor)
        pending.pop()
    return done[id(value), sort]


def _sorts_of(
    node: Value, sort: Shape, signature: Signature
) -> tuple[Constructor | None, tuple[Shape, ...]]:
    if isinstance(node, tuple):
        return None, (signature.items(sort) or ANY,) * len(node)
    if not isinstance(node, Node) or node.functor in (VARIABLE, OPERATION):
        return None, ()
    if node.functor == CONS:
        return None, (signature.items(sort) or ANY, sort)
    constructor = signature.of(sort).get((node.functor, len(node.args)))
    return constructor, constructor.fields if constructor else (ANY,) * len(node.args)


def _under(body: Value, binders: int, hints: Iterator[str | None]) -> Value:
    for hint in reversed([next(hints, None) for _ in range(binders)]):
        body = Lam(BINDER, body, hint)  # pyright: ignore[reportArgumentType]
    return body


def _rebuilt(node: Value, fields: tuple[Value, ...], constructor: Constructor | None) -> Value:
    if not isinstance(node, Node):
        return fields if isinstance(node, tuple) else node
    if node.functor in (VARIABLE, OPERATION):
        return node
    if constructor and not constructor.added and constructor.sort.name in ("term", "linear"):
        match node.functor:
            case "lam":
                return Lam(*fields, getattr(node, "hint", None))  # pyright: ignore
            case "app" | "arrow":
                return (App if node.functor == "app" else Arrow)(*fields)  # pyright: ignore
        if isinstance(node, Bound | Free | Hole | Atom):
            return node
    if constructor and constructor.sort.name == node.functor == "binding" and not constructor.added:
        return Binding(*fields)  # pyright: ignore
    if not constructor and not isinstance(node, Struct):
        return node
    if constructor and (isinstance(node, Bound) or _is_plain_name(node)) and not constructor.form:
        return node
    return Sorted(node.functor, fields, constructor=constructor)


def _is_plain_name(node: Node) -> bool:
    """In a quote of a user's sort, a capitalised name would be a rule's variable."""
    return isinstance(node, Free) and not node.name[:1].isupper() and not node.name.startswith("_")


class Name:
    """The next binder's name goes here."""


# Text, a value to print, or a list in which the text that follows is to be gathered.
Work: TypeAlias = "str | Name | tuple[Value, Position] | list[object]"


class Forms(NamedTuple):
    """Lays out one constructor at a time, in a value of the sort `whole`."""

    signature: Signature
    spelling: Spelling
    whole: Shape
    care: Care = "usual"

    def raw(self, text: str, latex: str) -> str:
        return LATEX.format(latex) if self.spelling == "latex" else text

    def word(self, name: str) -> str:
        if self.spelling != "latex":
            return name
        from ..declared.symbols import latex_symbol  # only LaTeX pays for its tables

        return LATEX.format(latex_symbol(name))

    def string(self, text: str, position: Position) -> str:
        plain = position.template and position.sort.name == "string" and is_name(text)
        plain = plain and not (text[0].isupper() or text[0].isdigit() or text[0] == "_")
        if plain and not self.signature.reserved(self.whole).match(text):
            return text
        return show_string(text, in_quote=True)

    def layout(self, node: Struct, position: Position, out: list[object]) -> list[Work]:
        """What is left to print. Fields come in their own order, as `Naming` has them."""
        constructor = node.constructor if isinstance(node, Sorted) else None
        pieces = constructor and self._template(constructor, node)
        if not (constructor and constructor.form and pieces):
            return self._prefix_form(node, constructor, position)
        bracketed = self._needs_parentheses(constructor, position)
        inside = Position(sort=position.sort) if bracketed else position
        cells: dict[Slot, list[object]] = {piece: [] for piece in pieces if isinstance(piece, Slot)}
        out += ["("] * bracketed
        out += [cells[p] if isinstance(p, Slot) else self.raw(p, p) for p in pieces]
        out += [")"] * bracketed
        work: list[Work] = []
        for number, (field, sort) in enumerate(zip(node.fields, constructor.fields, strict=True)):
            for at in range(sort.binders):
                assert isinstance(field, Lam)
                work += cells[Slot(number, at)], Name()
                field = field.body
            work += cells[Slot(number)], (field, self._position(constructor, Slot(number), inside))
        return [*work, out]

    def _template(self, constructor: Constructor, node: Struct) -> Template | None:
        form = constructor.form
        if form is None or self.care == "constructors":
            return None
        if form.invisible and isinstance(field := node.fields[0], Struct | int):
            negative = isinstance(field, int) and field < 0
            if negative or (isinstance(field, Struct) and field.name in (VARIABLE, OPERATION)):
                return None  # alone, it would be read in the outer sort
        negative = any(isinstance(field, int) and field < 0 for field in node.fields)
        if negative and "-" in self.signature.words(self.whole):
            return None
        return getattr(form, self.spelling)

    def _needs_parentheses(self, constructor: Constructor, position: Position) -> bool:
        form = constructor.form
        assert form
        if self.care == "parentheses" and not form.invisible:
            return bool(position.level or position.around)
        if form.level == ATOM:
            return False
        edges = {constructor.sort_in(form.unicode[at]) for at in (0, -1)} - {constructor.sort}
        if form.level < position.level:
            return True
        # As an operand, a field of another sort at its edge could swallow the operator.
        for sort in edges if position.level else ():
            reached = self.signature.within(sort) if sort else ()
            if any(self._operators(each) & self._operators(constructor.sort) for each in reached):
                return True
        openings = {pieces[0] for pieces in form.spellings if isinstance(pieces[0], str)}
        return not position.around.isdisjoint(openings or form.symbols)

    def _operators(self, sort: Shape) -> frozenset[str]:
        """The symbols that may stand unbracketed in a value of a sort."""
        found = {TERM: {"", ".", "*", "@"}, LINEAR: {"->", "→"}, Shape("env"): {",", ":"}}.get(
            sort, set()
        )
        for constructor in self.signature.of(sort).values():
            if constructor.form and constructor.form.invisible:
                found |= self._operators(constructor.fields[0])
            elif constructor.form and constructor.form.level < ATOM:
                found |= constructor.form.symbols
        return frozenset(found)

    def _position(self, constructor: Constructor, slot: Slot, outer: Position) -> Position:
        form, sort = constructor.form, constructor.fields[slot.field].bare
        assert form
        if form.invisible:
            return Position(ATOM if outer.level else 0, outer.around, sort)
        if constructor.is_mark(slot):
            return Position(sort=MARK)
        if self.care == "parentheses":
            return Position(ATOM, sort=sort)
        pieces = form.spellings[0]
        at = pieces.index(slot)
        level = max(constructor.level_of(each, each.index(slot)) for each in form.spellings)
        if at and str(pieces[at - 1])[-1] in "-/" and _touches(form.unicode, slot):
            level = ATOM  # `--` would open a comment
        beside = frozenset(
            piece
            for each in form.spellings
            for piece in each[max(each.index(slot) - 1, 0) : each.index(slot) + 2]
            if isinstance(piece, str)
        )
        if 0 < at < len(pieces) - 1:
            return Position(level, beside, sort)
        if sort == constructor.sort:
            return Position(level, outer.around, sort)
        others = frozenset() if constructor.sort == JUDGEMENT else self._operators(constructor.sort)
        return Position(level, outer.around | beside | others, sort)

    def _prefix_form(
        self, node: Struct, constructor: Constructor | None, position: Position
    ) -> list[Work]:
        sorts = constructor.fields if constructor else (ANY,) * len(node.fields)
        fields = [(field, in_a_row(sort)) for field, sort in zip(node.fields, sorts, strict=True)]
        keyword = self.spelling != "latex" and self.signature.keywords(self.whole).match(node.name)
        last_resort = self.care == "constructors"
        if not fields:
            # A keyword is no name, and with "<T>", the `red` of `f <red> x` could be a variable.
            hidden = keyword and self.signature.has_names(position.sort)
            added_colour = constructor and constructor.added and constructor.sort == COLOUR
            return [self.word(node.name) + "()" * bool(hidden or (last_resort and added_colour))]
        call: list[Work] = [self.word(node.name), "(", *separated(fields), ")"]
        # With "fst T", `fst(a) b` could be fst of `(a) b`.
        return ["(", *call, ")"] if last_resort and keyword and position.level else call


MARK = Shape("a mark")  # a colour that is written • or ∘


def _touches(pieces: Template, slot: Slot) -> bool:
    return pieces[pieces.index(slot) - 1] != " "


def in_a_row(sort: Shape, template: bool = False) -> Position:
    """Between commas."""
    return Position(0, frozenset(",|"), sort.bare, template)


def separated(items: list[tuple[Value, Position]]) -> list[Work]:
    works: list[Work] = [work for item in items for work in (", ", item)]
    return works[1:]

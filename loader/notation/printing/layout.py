"""One value as tokens, by the templates of its sorts. Nothing here recurses with its depth."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence, Set
from itertools import chain
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias

from ...datalog.syntax import Shape
from ...parsing.strings import show_string
from ...values import CONS, Bound, Free, Node, Struct, Value
from ..declared.forms import Constructor
from ..declared.signature import ANY, JUDGEMENT, OPERATION, VARIABLE, Signature, remembered
from ..declared.templates import Row, Slot
from ..spelling import is_name
from . import tokens
from .fields import LEAVE, Fields, Under, Work, bracketed, fits_its_rows, separated
from .naming import Naming, Variable, quoted
from .positions import Care, Position, Precedence, in_a_row
from .table import constructor_of, variables_of
from .tokens import (
    BAR,
    CLOSE,
    CLOSE_LIST,
    OPEN,
    OPEN_LIST,
    Formula,
    Printed,
    Token,
    of_template,
    operator,
)

Spelling: TypeAlias = Literal["unicode", "ascii", "latex"]


Way: TypeAlias = Callable[[Any, Any, Position], Sequence[Work]]


class Plan(NamedTuple):
    """A template in one position: its tokens, and each field's position."""

    constructor: Constructor | None
    pieces: list[Token | Slot]  # none for the prefix form
    positions: list[Position]
    binds: bool = False
    reorders: bool = False


@remembered
def _plans(signature: Signature, whole: Shape) -> dict[tuple[object, ...], Plan]:
    return {}


class Layout:
    """Lays out one value of the sort `whole`, and tells `naming` of its variables.

    A subclass may have `ways` of its own with some classes of values, and the symbols they use.
    """

    ways: ClassVar[Mapping[type, Way]]
    given_operators: ClassVar[Mapping[Shape, Set[str]]] = {}

    def __init__(
        self, signature: Signature, spelling: Spelling, whole: Shape, care: Care, naming: Naming
    ) -> None:
        self.signature, self.whole, self.naming = signature, whole, naming
        self.spelling: Spelling = spelling
        self.care: Care = care
        self._pieces: list[Any] = []
        self._out = self._pieces
        self._plans: dict[tuple[object, ...], Plan] | None = None

    def lay_out(self, value: Value, position: Position) -> None:
        ways, other, out = self.ways, type(self).other, self._out
        pending: list[Any] = [(value, position)]
        while pending:
            work = pending.pop()
            kind = type(work)
            if kind is Token or kind is Variable:
                out.append(work)
            elif kind is tuple:
                pending += ways.get(type(work[0]), other)(self, *work)[::-1]
            elif work is LEAVE:
                self.naming.leave()
            elif kind is Under:
                self.naming.enter(work.binder)
            else:
                out = self._out = work

    def tokens(self) -> Formula:
        """What was laid out, with the names that its variables have now."""
        found: list[Token] = []
        pending = [iter(self._pieces)]  # a template's fields are lists within the list
        while pending:
            for piece in pending[-1]:
                if type(piece) is Token:
                    found.append(piece)
                elif type(piece) is list:
                    pending.append(iter(piece))
                    break
                else:
                    found += quoted("free", piece.name) if piece.quoted else tokens.name(piece.name)
            else:
                pending.pop()
        return tuple(found)

    def bound(self, node: Bound, position: Position) -> Sequence[Work]:
        sort = position.sort
        if (constructor := constructor_of(self.signature, node, sort)) and constructor.form:
            return self.constructed(node, position)
        if constructor:
            return [self.naming.bound(node.index, sort.name)]
        # Where the table says nothing, it can only be meant for the nearest binders.
        guess = self.naming.innermost_sort() or variables_of(self.signature, self.whole)
        return [self.naming.bound(node.index, guess)]

    def free(self, node: Free, position: Position) -> Sequence[Work]:
        constructor = constructor_of(self.signature, node, position.sort)
        # In a quote of a user's sort, a capitalised name would be a rule's variable.
        variable = node.name[:1].isupper() or node.name.startswith("_")
        if constructor and constructor.added and (constructor.form or variable):
            return self.constructed(node, position)
        return [self.naming.named(node.name, self.is_taken)]

    @staticmethod
    def is_taken(name: str) -> bool:
        """Whether a name that nothing binds is read as something other than a free variable."""
        return name[:1].isdigit()

    def other(self, node: Value, position: Position) -> Sequence[Work]:
        match node:
            case int():
                return [Token("name", str(node))]
            case str():
                return [self._string(node, position)]
            case tuple():
                item = self.item(position)
                return [OPEN_LIST, *separated([(each, item) for each in node]), CLOSE_LIST]
            case Printed():
                return node.formula
            case Struct(name, (written, _)) if name == VARIABLE:
                return [
                    Token(
                        "name" if re.fullmatch(r"[\w']+", str(written)) else "other", str(written)
                    )
                ]
            case Struct(name, (sign, left, right)) if name == OPERATION:
                inner = Position(sort=position.sort, template=True)
                loose = isinstance(left, Struct) and left.name == OPERATION and sign != "*"
                parts = [(left, inner._replace(template=not loose)), operator(str(sign))]
                return bracketed([*parts, (right, inner)], position.template)
            case Struct(name, (first, rest)) if name == CONS:
                tail = rest, position._replace(template=False)
                return [OPEN_LIST, (first, self.item(position)), BAR, tail, CLOSE_LIST]
        return self.constructed(node, position)

    ways = {Bound: bound, Free: free}  # noqa: RUF012

    def item(self, collection: Position) -> Position:
        return in_a_row(self.signature.items(collection.sort) or ANY, template=True)

    def _string(self, text: str, position: Position) -> Token:
        plain = position.template and position.sort.name == "string" and is_name(text)
        plain = plain and not (text[0].isupper() or text[0].isdigit() or text[0] == "_")
        if plain and not self.signature.reserved(self.whole).match(text):
            return Token("name", text)
        return Token("string", show_string(text, in_quote=True))

    def constructed(self, node: Node, position: Position) -> Sequence[Work]:
        """By its constructor's template, or else in prefix form."""
        args, (level, around, sort, _) = node.args, position
        key = (node.functor, len(args), level, around, sort.name, self.spelling, self.care)
        self._plans = self._plans or _plans(self.signature, self.whole)
        if (plan := self._plans.get(key)) is None:
            constructor = constructor_of(self.signature, node, sort)
            plan = self._plans[key] = self.plan(constructor, position)
        constructor = plan.constructor
        if constructor and plan.pieces and (not constructor.added or self._fits(constructor, args)):
            return self._filled(plan, node)
        return self._prefix_form(node, constructor, position)

    def _filled(self, plan: Plan, node: Node) -> Sequence[Work]:
        args, positions = node.args, plan.positions
        if not (plan.reorders or plan.binds):
            return [
                p if isinstance(p, Token) else (args[p.field], positions[p.field])
                for p in plan.pieces
            ]
        assert plan.constructor and plan.constructor.form
        fields = Fields(self.signature, node, plan.constructor, positions)
        latex = self.spelling == "latex"
        rows = {each: fields.row(each, latex) for each in plan.pieces if type(each) is Row}
        fields.bind(plan.constructor.form.sharing)
        order = self.visits(plan, node, fields.work) if plan.reorders else ()
        cells = [[[]] for _ in args] if order else fields.work
        work: list[Any] = []
        for piece in plan.pieces:
            if isinstance(piece, Token):
                work.append(piece)
            elif isinstance(piece, Row):
                work += rows[piece]
            else:
                work += cells[piece.field] if piece.binder is None else fields.names(piece)
        if not order:
            return work
        self._out += work
        return [*chain(*(cells[at] + fields.work[at] for at in order)), self._out]

    def visits(self, plan: Plan, node: Node, fields: list[list[Work]]) -> list[int]:
        """Whatever the template's order, this is that of the hints for binders."""
        return [*range(len(fields))]

    def _fits(self, constructor: Constructor, fields: Sequence[Value]) -> bool:
        negative = any(isinstance(field, int) and field < 0 for field in fields)
        assert constructor.form
        if constructor.form.rows and not fits_its_rows(self.signature, constructor, fields):
            return False
        if constructor.form.invisible:  # alone, these would be read in the outer sort
            unknown = type(fields[0]) is Struct and fields[0].name in (VARIABLE, OPERATION)
            return not (negative or unknown)
        return not (negative and "-" in self.signature.words(self.whole))

    def plan(self, constructor: Constructor | None, position: Position) -> Plan:
        care = self.care if constructor and constructor.added else "usual"
        pieces = self.template(constructor) if constructor and care != "constructors" else []
        if not (constructor and pieces):
            return Plan(constructor, [], [])
        precedence = Precedence(self.signature, care, self.given_operators)
        parenthesised = precedence.needs_parentheses(constructor, position)
        inside = Position(sort=position.sort) if parenthesised else position
        order = [each.field for each in pieces if isinstance(each, Slot) and each.binder is None]
        fields, rows = constructor.fields, [each for each in pieces if isinstance(each, Row)]
        return Plan(
            constructor,
            [OPEN, *pieces, CLOSE] if parenthesised else pieces,
            [precedence.position(constructor, Slot(at), inside) for at in range(len(fields))],
            binds=any(field.binders for field in fields),
            reorders=order != sorted(order) or constructor.sort == JUDGEMENT or bool(rows),
        )

    def template(self, constructor: Constructor) -> list[Token | Slot]:
        pieces = constructor.form and getattr(constructor.form, self.spelling)
        return of_template(pieces or (), self.spelling == "latex")

    def _prefix_form(
        self, node: Node, constructor: Constructor | None, position: Position
    ) -> Sequence[Work]:
        name, signature, last_resort = node.functor, self.signature, self.care == "constructors"
        keyword = self.spelling != "latex" and signature.keywords(self.whole).match(name)
        if not node.args:
            # A keyword is no name.
            hidden = keyword and signature.has_names(position.sort)
            if hidden or (last_resort and constructor and self.looks_like_a_name(constructor)):
                return [self.word(name), Token("other", "()")]
            return [self.word(name, "name")]
        work = Fields(signature, node, constructor).in_prefix_form()
        # With "fst T", `fst(a) b` could be fst of `(a) b`.
        doubtful = last_resort and keyword and position.level
        return bracketed([self.word(name), OPEN, *work, CLOSE], bool(doubtful))

    def looks_like_a_name(self, constant: Constructor) -> bool:
        """Whether a constant could be taken for a variable, though it is no keyword."""
        return False

    def word(self, name: str, kind: str = "word") -> Token:
        return word(name, self.spelling, kind)


def word(name: str, spelling: Spelling, kind: str = "word") -> Token:
    """A constructor's name."""
    if spelling != "latex":
        return Token(kind, name)
    from ..declared.symbols import latex_symbol  # only LaTeX pays for its tables

    return Token("latex", latex_symbol(name))

"""One value as tokens, by the templates of its sorts. Nothing here recurses with its depth."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from itertools import chain
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias

from ...datalog.syntax import Shape
from ...parsing.strings import show_string
from ...values import CONS, Bound, Free, Node, Struct, Value
from ..declared.rows import PLURAL
from ..declared.signature import (
    ANY,
    JUDGEMENT,
    OPERATION,
    VARIABLE,
    Constructor,
    Signature,
    remembered,
)
from ..declared.templates import Row, Slot
from ..spelling import is_name
from . import tokens
from .naming import Naming, Variable, quoted
from .positions import Care, Position, Precedence, in_a_row
from .table import binds_of, constructor_of, hints_of, items_of, variables_of
from .tokens import (
    BAR,
    CLOSE,
    CLOSE_LIST,
    COMMA,
    DOT,
    OPEN,
    OPEN_LIST,
    Formula,
    Printed,
    Token,
    of_template,
    operator,
)

Spelling: TypeAlias = Literal["unicode", "ascii", "latex"]


class Under(NamedTuple):
    """What follows is under this binder, up to the next LEAVE."""

    binder: Variable


LEAVE = None
# A token; a variable, for its name; a value to print; or a list that gathers what follows.
Work: TypeAlias = "Token | Variable | tuple[Value, Position] | list[Any] | Under | None"
Way: TypeAlias = Callable[[Any, Any, Position], Sequence[Work]]


class Plan(NamedTuple):
    """A template in one position: its tokens, and each field's position."""

    constructor: Constructor | None
    pieces: list[Token | Slot]  # none for the prefix form
    positions: list[Position]
    binds: bool = False
    reorders: bool = False
    rows: Sequence[Row] = ()
    sharing: Set[int] = frozenset()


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
        fields: list[Any] = [[work] for work in zip(args, positions, strict=True)]
        binders = _binders(node, binds_of(self.signature, node, plan.constructor))
        rows = {row: self._row(row, plan, node, fields, binders) for row in plan.rows}
        for at, own in enumerate(binders):
            fields[at] = under(own, *fields[at])
        for at in sorted(plan.sharing):  # it is still under the variables of the field before
            del fields[at - 1][len(fields[at - 1]) - len(binders[at]) :]
            del fields[at][: len(binders[at])]
        order = self.visits(plan, node, fields) if plan.reorders else ()
        cells = [[[]] for _ in fields] if order else fields
        work: list[Any] = []
        for piece in plan.pieces:
            if isinstance(piece, Token):
                work.append(piece)
            elif isinstance(piece, Row):
                work += rows[piece]
            elif piece.binder is None:
                work += cells[piece.field]
            else:
                work += _named_by(piece, plan.constructor, binders)
        if not order:
            return work
        self._out += work
        return [*chain(*(cells[at] + fields[at] for at in order)), self._out]

    def _row(
        self, row: Row, plan: Plan, node: Node, fields: list[Any], binders: list[list[Variable]]
    ) -> list[Any]:
        """Its symbols, names, and a cell for each item, which that item's field is to fill."""
        item, between = (
            of_template(t, self.spelling == "latex") for t in (row.item, row.separator)
        )
        between, columns = between or [tokens.SPACE], dict[Slot, list[Any]]()
        items, open, first = [], False, row.slots[0]
        for slot in row.slots:
            if slot.binder is not None:
                columns[slot] = _named_by(slot, plan.constructor, binders)
                continue
            items, open = items_of(node.args[slot.field])
            columns[slot] = cells = [[] for _ in items]
            placed = ((each, plan.positions[slot.field]) for each in items)
            fields[slot.field] = [*chain(*zip(cells, placed, strict=True))]
        work: list[Any] = []
        for at in range(len(columns[first])):
            work += between * bool(at)
            work += [columns[each][at] if isinstance(each, Slot) else each for each in item]
        if open and not (len(items) == 1 and _is_plural(columns[first][0], node.args[first.field])):
            work += *between, Token("other", "...", r"\ldots ")
        return work

    def visits(self, plan: Plan, node: Node, fields: list[list[Work]]) -> list[int]:
        """Whatever the template's order, this is that of the hints for binders."""
        return [*range(len(fields))]

    def _fits(self, constructor: Constructor, fields: Sequence[Value]) -> bool:
        negative = any(isinstance(field, int) and field < 0 for field in fields)
        assert constructor.form
        for row in constructor.form.rows:  # its lists are equally long
            counter = self.signature.counter(constructor) or 0
            lists = [slot.field if slot.binder is None else counter for slot in row.slots]
            columns = {(len(it), open) for it, open in (items_of(fields[at]) for at in lists)}
            (times, open), *others = columns
            if others or not (open or constructor.may_repeat(row, times)):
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
            rows=rows,
            sharing=constructor.form.sharing if constructor.form else frozenset(),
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
        work: list[Work] = []
        sorts = constructor.fields if constructor else (ANY,) * len(node.args)
        bound = _binders(node, binds_of(signature, node, constructor))
        for number, (field, sort) in enumerate(zip(node.args, sorts, strict=True)):
            work.append(COMMA)
            for at in range(sort.binders):
                names = _named_by(Slot(number, at), constructor, bound)
                work += [OPEN_LIST, *separated(names), CLOSE_LIST] if at == sort.many else names
                work.append(DOT)
            work += under(bound[number], (field, in_a_row(sort)))
        # With "fst T", `fst(a) b` could be fst of `(a) b`.
        doubtful = last_resort and keyword and position.level
        return bracketed([self.word(name), OPEN, *work[1:], CLOSE], bool(doubtful))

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


def _binders(node: Node, binds: Iterable[tuple[Shape, ...]]) -> list[list[Variable]]:
    """Those of each field."""
    hints = hints_of(node)
    return [[Variable(sort.name, next(hints, None)) for sort in sorts] for sorts in binds]


def _named_by(
    slot: Slot, constructor: Constructor | None, binders: list[list[Variable]]
) -> list[Variable]:
    """One variable, or all those of a field's `binders`."""
    assert constructor and slot.binder is not None
    own, field, at = binders[slot.field], constructor.fields[slot.field], slot.binder
    more = len(own) - field.binders
    if field.many is None or at < field.many:
        return own[at : at + 1]
    return own[at + more * (at > field.many) : at + more + 1]


def _is_plural(first: object, variable: Value) -> bool:
    name = variable.args[0] if isinstance(variable, Node) and variable.args else ""
    return bool(PLURAL.fullmatch(str(first.hint if isinstance(first, Variable) else name)))


def under(binders: Sequence[Variable], *body: Work) -> list[Work]:
    return [*map(Under, binders), *body, *[LEAVE] * len(binders)]


def bracketed(work: Sequence[Work], needed: bool = True) -> Sequence[Work]:
    return [OPEN, *work, CLOSE] if needed else work


def separated(items: Iterable[Any]) -> list[Any]:
    return [work for item in items for work in (COMMA, item)][1:]

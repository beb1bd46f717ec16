"""The sorts in force with their constructors, as the reader and the printer need them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, wraps
from itertools import pairwise
from typing import Any, Literal, TypeAlias, TypeVar

from ...datalog.sorts import Sorts
from ...datalog.syntax import Shape
from ...values import COLOURS, Lam, Node, Struct, Value, build
from ..spelling import plain_symbol
from .templates import Slot, Template, respelled, words

T = TypeVar("T")
Side: TypeAlias = Literal["left", "right"]

TERM, LINEAR, COLOUR, ANY = Shape("term"), Shape("linear"), Shape("colour"), Shape("any")
JUDGEMENT = Shape("a judgement")  # its constructors are the predicates that have a notation
PAPERS = ("term", "linear", "multi", "env")  # the sorts that have the paper's notation
APPLICATION = 10
ATOM = 1_000_000  # the level of what needs no parentheses anywhere

# On the way in and out, a field `binder(S)` is an abstraction of this colour, and a rule's
# variables and arithmetic are constructors of these names.
BINDER = Struct("a binder")
VARIABLE, OPERATION = "a variable", "an operation"


def rule_variable(name: str, offset: int = 0) -> Struct:
    return Struct(VARIABLE, (name, offset))


def has_variable(value: Value) -> bool:
    pending, seen = [value], set[int]()
    while pending:
        value = pending.pop()
        if isinstance(value, Node | tuple) and id(value) not in seen:
            if isinstance(value, Struct) and value.name == VARIABLE:
                return True
            seen.add(id(value))
            pending += value if isinstance(value, tuple) else value.args
    return False


@dataclass(frozen=True)
class Form:
    """A constructor's own notation. At level 0 it reaches as far right as it can."""

    unicode: Template
    ascii: Template | None
    latex: Template
    level: int = ATOM
    side: Side | None = None

    @cached_property
    def spellings(self) -> tuple[Template, ...]:
        written = filter(None, (self.unicode, self.ascii))
        return tuple(dict.fromkeys(respelled(pieces, plain_symbol) for pieces in written))

    @cached_property
    def symbols(self) -> frozenset[str]:
        """The empty string stands for two fields side by side."""
        found = {piece for pieces in self.spellings for piece in pieces if isinstance(piece, str)}
        return frozenset(found or [""])

    @property
    def invisible(self) -> bool:
        """Whether the template is one field and nothing else."""
        return len(self.unicode) == 1 and isinstance(self.unicode[0], Slot)


@dataclass(frozen=True)
class Constructor:
    """`added` is false for the library's."""

    sort: Shape
    name: str
    fields: tuple[Shape, ...]
    added: bool = False
    form: Form | None = None

    def level_of(self, pieces: Template, at: int) -> int:
        """The loosest level that may stand with no parentheses in a slot of a spelling."""
        assert self.form
        level, last = self.form.level, len(pieces) - 1
        if at in (0, last) and self.sort_in(pieces[at]) == self.sort:
            return level if self.form.side == ("right" if at else "left") else level + 1
        after_script = at > 1 and str(pieces[at - 2]).endswith(("^", "_"))  # as T in ⊢^K T
        beside = [*pieces[max(at - 1, 0) : at] * (not after_script), *pieces[at + 1 : at + 2]]
        return ATOM if any(self.sort_in(other) not in (None, COLOUR) for other in beside) else 0

    def sort_in(self, piece: str | Slot) -> Shape | None:
        if isinstance(piece, Slot) and piece.binder is None:
            return self.fields[piece.field].bare
        return None

    def is_mark(self, slot: Slot) -> bool:
        """Whether this is a colour that touches a symbol, as in `→C`, and so is • or ∘."""
        assert self.form
        at = self.form.unicode.index(slot)
        before = self.form.unicode[at - 1] if at else " "
        return self.sort_in(slot) == COLOUR and isinstance(before, str) and before not in " ([,"


def remembered(method: Callable[[Signature, Shape], T]) -> Callable[[Signature, Shape], T]:
    @wraps(method)
    def once(self: Signature, sort: Shape) -> T:
        key = (method.__name__, sort)
        if key not in self.memo:
            self.memo[key] = method(self, sort)
        return self.memo[key]

    return once


@dataclass(frozen=True, eq=False)
class Signature:
    """The sorts, with the notation of their constructors. It is false if none was added."""

    sorts: Sorts
    constructors: tuple[Constructor, ...]
    memo: dict[tuple[str, Shape], Any] = field(default_factory=dict, repr=False)

    def __bool__(self) -> bool:
        return self._added

    @cached_property
    def _added(self) -> bool:
        return any(constructor.added for constructor in self.constructors)

    def __reduce__(self) -> tuple[type[Signature], tuple[object, ...]]:
        return Signature, (self.sorts, self.constructors)

    @cached_property
    def colours(self) -> frozenset[str]:
        return COLOURS | {constructor.name for constructor in self.of(COLOUR).values()}

    @remembered
    def of(self, sort: Shape) -> dict[tuple[str, int], Constructor]:
        return {(c.name, len(c.fields)): c for c in self.constructors if c.sort == sort}

    @remembered
    def items(self, sort: Shape) -> Shape | None:
        """The sort of a collection's items."""
        collection = None if sort.binders else self.sorts.collection(sort)
        return collection and collection.args[0]

    @remembered
    def has_names(self, sort: Shape) -> bool:
        """Whether a name may stand for a value: as a variable, or as an atom."""
        variables = self.sorts.has_variables(sort) or self.sorts.has_free_variables(sort)
        return sort == LINEAR or (variables and not sort.binders)

    @remembered
    def about(self, predicate: Shape) -> Signature:
        """With no judgement but this predicate's."""
        kept = [c for c in self.constructors if c.sort != JUDGEMENT or c.name == predicate.name]
        return Signature(self.sorts, tuple(kept))

    def constants(self, sort: Shape) -> set[str]:
        return {name for name, arity in self.of(sort) if not arity}

    def adding(self, name: str, arity: int) -> Iterator[Shape]:
        """The sorts to which a user has added this constructor."""
        for c in self.constructors:
            if c.added and c.sort != JUDGEMENT and (c.name, len(c.fields)) == (name, arity):
                yield c.sort

    def is_colour_in(self, node: Struct) -> bool:
        return any(isinstance(f, Struct) and f.name in self.colours for f in node.fields[:2])

    def notated(self) -> list[Shape]:
        """The sorts that have a `.notation`."""
        sorts = dict.fromkeys(c.sort for c in self.constructors if c.form)
        return [sort for sort in sorts if sort != JUDGEMENT]

    @remembered
    def within(self, sort: Shape) -> list[Shape]:
        """The sorts of the parts of a value, with its own first."""
        found = [sort]
        for each in found:
            inside = [*each.args[-1:], *filter(None, [self.items(each)])]
            inside += [field for c in self.of(each).values() for field in c.fields]
            found += [other for other in dict.fromkeys(inside) if other not in found]
        return found

    @remembered
    def declared(self, sort: Shape) -> list[Constructor]:
        """What may stand in a value of this sort, and the paper's notation knows nothing of."""
        return [c for s in self.within(sort) for c in self.of(s).values() if c.added]

    @remembered
    def forms(self, sort: Shape) -> list[Form]:
        """The notations that may stand in a value of this sort."""
        return [c.form for c in self.declared(sort) if c.form]

    @remembered
    def has_notation(self, sort: Shape) -> bool:
        return any(c.added and c.form for c in self.of(sort).values())

    @remembered
    def binds(self, sort: Shape) -> bool:
        return any(each.name == "binder" for each in self.within(sort))

    @remembered
    def extends(self, sort: Shape) -> bool:
        """Whether the paper's grammar falls short. For types, it has a prefix form of its own."""
        if sort.name not in PAPERS:
            return True
        return self.binds(sort) or any(
            sort == TERM or c.form or c.sort == COLOUR or (c.sort == LINEAR and not c.fields)
            for c in self.declared(sort)
        )

    @remembered
    def keywords(self, sort: Shape) -> re.Pattern[str]:
        """What a name cannot be: a word of a notation, or anything that starts with its `μ`."""
        found = {
            word
            for form in self.forms(sort)
            for pieces in (form.unicode, form.ascii)
            for word in words(pieces or ())
        }
        return any_of(re.escape(word) + ("" if glued else WORD_END) for word, glued in found)

    @remembered
    def reserved(self, sort: Shape) -> re.Pattern[str]:
        """The names that the printer gives to no variable."""
        names = {c.name + WORD_END for c in self.declared(sort) if c.sort != JUDGEMENT}
        return any_of([*names, self.keywords(sort).pattern])

    @remembered
    def words(self, sort: Shape) -> set[str]:
        """The constructors' names and symbols, which are never read letter by letter."""
        declared = self.declared(sort)
        return {c.name for c in declared}.union(*(c.form.symbols for c in declared if c.form)) - {
            ""
        }

    def infixes(self, sort: Shape) -> tuple[str, ...]:
        """The symbols that a field must follow."""
        spellings = [pieces for c in self.declared(sort) if c.form for pieces in c.form.spellings]
        pairs = (pair for pieces in spellings for pair in pairwise(pieces))
        return tuple(a for a, b in pairs if isinstance(a, str) and isinstance(b, Slot))

    def has_notation_in(self, text: str, sort: Shape) -> bool:
        """Whether a text has all the symbols of a `.notation` that may stand in this sort."""
        return any(
            symbols and all(re.search(symbol_pattern(symbol), text) for symbol in symbols)
            for constructor in self.declared(sort)
            for pieces in (constructor.form.spellings if constructor.form else ())
            for symbols in [[piece for piece in pieces if isinstance(piece, str)]]
        )

    def is_used_in(self, text: str, sort: Shape) -> bool:
        """Whether a text may need more than the paper's grammar."""
        if not (self and self.extends(sort)):
            return False
        declared = self.declared(sort)
        if sort.name not in PAPERS or any(c.form and c.form.symbols == {""} for c in declared):
            return True
        # Symbols that the paper uses too say nothing alone. Any other should get a fitting error.
        words = self.words(sort) - {*"()[].,λ\\", "let", "in", "="}
        return bool(any_of(map(symbol_pattern, words)).search(text)) or self.has_notation_in(
            text, sort
        )


WORD_START, WORD_END = r"(?<![^\Wλ])", r"(?![^\Wλ]|')"


def symbol_pattern(symbol: str) -> str:
    """A keyword is not part of a longer word. A lone `μ` may be, as `λ` may."""
    if len(symbol) == 1 and not symbol.isascii():
        return re.escape(symbol)
    start, end = (character.isalnum() for character in (symbol[0], symbol[-1]))
    return WORD_START * start + re.escape(symbol) + WORD_END * end


def any_of(patterns: Iterable[str]) -> re.Pattern[str]:
    found = sorted(set(patterns), reverse=True)  # each before those that it starts with
    return re.compile("|".join(found) if found else "(?!)")


def constructed(name: str, parts: Iterable[Value], signature: Signature) -> Value:
    """A constructor on fields that still stand under their BINDER abstractions."""
    fields = list(parts)
    hints: list[str | None] = []
    for number, part in enumerate(fields):
        while isinstance(part, Lam) and part.colour is BINDER:
            hints.append(part.hint)
            fields[number] = part = part.body
    built = build(name, tuple(fields), signature.colours)
    if hints and isinstance(built, Struct):
        return Struct(name, built.fields, tuple(hints))
    return built


def _shapes(**constructors: str) -> tuple[Shape, ...]:
    return tuple(Shape(k, tuple(map(Shape, fields.split()))) for k, fields in constructors.items())


_LAM = Shape("lam", (COLOUR, Shape("binder", (TERM,))))
_HOLE = Shape("hole", (Shape("list", (Shape("string"),)),))
_PAPERS = Sorts(
    {
        "colour": _shapes(black="", white=""),
        "term": (
            *_shapes(bound="nat", free="string"),
            _LAM,
            *_shapes(app="colour term term"),
            _HOLE,
        ),
        "linear": _shapes(atom="string", arrow="multi colour linear"),
        "multi": _shapes(multiset="linear"),
        "binding": _shapes(binding="term multi"),
        "env": _shapes(additive="binding"),
    }
)
NOTHING_ADDED = Signature(
    _PAPERS,
    tuple(
        Constructor(Shape(name), shape.name, tuple(field.bare for field in shape.args))
        for name, shapes in _PAPERS.items()
        if not _PAPERS.collection(Shape(name))
        for shape in shapes
    ),
)

"""Quotes as parts of a rule: a pattern with the rule's variables in it, or a whole literal."""

from collections.abc import Callable
from dataclasses import dataclass

from ...datalog.syntax import Apply, Call, Const, Operation, Pattern, Quote, Shape, Var
from ...errors import InputError, Place, furthest
from ...files import limits
from ...parsing.excerpt import Excerpt
from ...values import CONS, Node, Struct, Value
from ..declared.signature import JUDGEMENT, OPERATION, VARIABLE, has_variable
from ..spelling import plain_symbol
from .reader import SortReader
from .resolver import InRule


@dataclass(frozen=True)
class Quotes:
    """Reads the quotes of one clause, or of one `goal`, where a defined name keeps its meaning."""

    reader: SortReader
    goal: bool = False

    def pattern(self, quote: Quote, sort: Shape | None) -> Pattern:
        signature = self.reader.signature
        if sort is None or not (
            sort.name in signature.literal or self._is_own(sort) or signature.sorts.is_ordered(sort)
        ):
            return self._guess(quote)
        if sort.name not in signature.literal:
            return self._read(
                quote, sort, lambda _, of: not (self.goal and of.name in signature.literal)
            )
        if not self.goal and signature.has_notation_in(plain_symbol(quote.text), sort):
            return self._read(quote, sort, lambda *_: True)
        return Const(self.reader.quote(quote, sort), quote.place)

    def judgement(self, text: str, predicate: str) -> Call:
        """A text in this predicate's notation. Capitalised names and `_` are its unknown parts."""
        signature = self.reader.signature.about(Shape(predicate.rpartition(":")[2]))
        if not signature.of(JUDGEMENT):
            raise InputError(f"{predicate} has no .notation to read this by")
        place = Excerpt("<judgement>", text).place(0)
        return Quotes(self.reader.under(signature), goal=True).call(Quote(text, place))

    def call(self, quote: Quote) -> Call:
        if not self.reader.signature.of(JUDGEMENT):
            message = "a quote is no call unless a predicate has a .notation; write p({...})"
            raise InputError(message, quote.place)

        def is_variable(name: str, sort: Shape) -> bool:
            return not (self.goal and self.reader.defines(name, sort))

        value = self.reader.quote(quote, JUDGEMENT, InRule(is_variable, self.reader.quote))
        assert isinstance(value, Node)
        return Call(value.functor, tuple(as_pattern(v, quote) for v in value.args), quote.place)

    def _is_own(self, sort: Shape) -> bool:
        signature = self.reader.signature
        return any(c.sort.name not in signature.literal for c in signature.declared(sort))

    def _guess(self, quote: Quote) -> Pattern:
        """The library's sorts come first, unless the quote has a word of another's notation."""
        signature = self.reader.signature
        own = [sort for sort in signature.notated() if sort.name not in signature.literal]
        sorts: list[Shape | None] = [s for s in own if signature.keywords(s).search(quote.text)]
        sorts += [
            s
            for s in signature.notated()
            if s.name in signature.literal and signature.has_notation_in(quote.text, s)
        ]
        errors: list[InputError] = []
        for sort in dict.fromkeys([*sorts, None, *own]):
            try:
                if sort is None:
                    return Const(self.reader.quote(quote, None), quote.place)
                return self.pattern(quote, sort)
            except InputError as error:
                errors.append(error)
        raise furthest(errors)

    def _read(
        self, quote: Quote, sort: Shape, is_variable: Callable[[str, Shape], bool]
    ) -> Pattern:
        value = self.reader.quote(quote, sort, InRule(is_variable, self.reader.quote))
        return as_pattern(value, quote)


def as_pattern(value: Value, quote: Quote, depth: int = 0) -> Pattern:
    """What was read from the quote, with a `Var` for each of the rule's variables."""
    place = quote.place
    if not has_variable(value):
        return Const(value, place)
    if depth > limits.PATTERN_DEPTH:
        raise limits.exceeded("this is nested too deeply", limits.PATTERN_DEPTH, "levels", place)
    match value:
        case Struct(name, (str(written), int(offset))) if name == VARIABLE:
            at = _within(quote, offset)
            return Var(f"_#{at and at.line}_{at and at.column}" if written == "_" else written, at)
        case Struct(name, (str(sign), *sides)) if name == OPERATION:
            left, right = (as_pattern(side, quote, depth + 1) for side in sides)
            return Operation(sign, left, right, place)
        case (first, *rest):
            functor, args = CONS, (first, tuple(rest))
        case _:
            assert isinstance(value, Node)
            functor, args = value.functor, value.args
    return Apply(functor, tuple(as_pattern(arg, quote, depth + 1) for arg in args), place)


def _within(quote: Quote, offset: int) -> Place | None:
    return quote.place and Excerpt(quote.place.file, quote.text, quote.place).place(offset)

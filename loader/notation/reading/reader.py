"""Text to a value of any sort, by the notation of a signature."""

from __future__ import annotations

import copy
from typing import TYPE_CHECKING, Any, Self

from ...datalog.syntax import Quote, Shape
from ...errors import InputError, Source
from ...parsing.excerpt import Excerpt
from ...values import Value
from ..declared.signature import Signature
from ..spelling import plain_spelling
from .lines import Entry, lines_of
from .resolver import InRule, Mode, Resolver

if TYPE_CHECKING:
    from .grammar import Grammar


class SortReader:
    """It knows no calculus. `Reader` adds what the paper writes beyond its templates."""

    def __init__(self, signature: Signature) -> None:
        self.signature = signature

    def under(self, signature: Signature) -> Self:
        other = copy.copy(self)
        other.signature = signature
        return other

    def value(self, text: str, sort: str | Shape) -> Value:
        """A value of any sort, as it would stand between the braces of a quote."""
        sort = Shape(sort) if isinstance(sort, str) else sort
        return self._value(typed(str(sort), text), sort)

    def values_in(self, source: Source, sort: str | Shape) -> list[Entry]:
        """The values of a file, one a line."""
        sort = Shape(sort) if isinstance(sort, str) else sort
        return [
            Entry(None, " ".join(line.text.split()), self._value(line, sort), line.place(0))
            for line in lines_of(source, self.signature.infixes(sort))
        ]

    def quote(self, quote: Quote, sort: str | Shape | None, in_rule: InRule | None = None) -> Value:
        """The value of `{...}` in a rule. With no sort, its looks decide."""
        excerpt = excerpt_of(quote)
        sort = Shape(sort) if isinstance(sort, str) else sort
        return self._guess(excerpt) if sort is None else self._value(excerpt, sort, in_rule)

    def defines(self, name: str, sort: Shape) -> bool:
        """Whether a capitalised name stands for a value of this sort."""
        return False

    def hides(self, name: str, excerpt: Excerpt, offset: int) -> None:
        """A rule's variable has a name that is defined."""

    def written(self, excerpt: Excerpt, sort: Shape, mode: Mode = "ground") -> Any:  # noqa: ANN401
        """The one way to parse a text in plain spelling. Its names are not yet looked up."""
        from .parser import parse  # only declared syntax pays for the imports

        return parse(excerpt, self._grammar(sort), self.signature, sort, mode)

    def resolved(self, excerpt: Excerpt, written: Any) -> Value:  # noqa: ANN401
        """The value of a part of what was `written`, which has no variable of a rule."""
        in_rule = InRule(lambda *_: False, self.quote)
        return Resolver(excerpt, self.signature, in_rule).resolve(written)

    def _grammar(self, sort: Shape) -> type[Grammar]:
        from .scoped_grammar import ScopedGrammar

        return ScopedGrammar

    def _value(self, excerpt: Excerpt, sort: Shape, in_rule: InRule | None = None) -> Any:  # noqa: ANN401
        written = self.written(excerpt, sort, "rule" if in_rule else "ground")
        return Resolver(excerpt, self.signature, in_rule).resolve(written)

    def _guess(self, excerpt: Excerpt) -> Value:
        raise InputError("nothing says of which sort this quote is", excerpt.place(0))


def excerpt_of(quote: Quote) -> Excerpt:
    name = quote.place.file if quote.place else "<quote>"
    return plain_spelling(Excerpt(name, quote.text, quote.place))


def typed(kind: str, text: str) -> Excerpt:
    """A text that came from no file."""
    return plain_spelling(Excerpt(f"<{kind}>", text))

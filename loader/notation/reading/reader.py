"""Text to a value of any sort, by the notation of a signature."""

from __future__ import annotations

import copy
from typing import Any, Self

from ...datalog.syntax import Quote, Shape
from ...errors import InputError, Source
from ...parsing.excerpt import Excerpt
from ...values import Value
from ..declared.signature import Signature
from ..spelling import plain_spelling
from .lines import Entry, lines_of
from .resolver import InRule, Resolver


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
        name = quote.place.file if quote.place else "<quote>"
        excerpt = plain_spelling(Excerpt(name, quote.text, quote.place))
        sort = Shape(sort) if isinstance(sort, str) else sort
        return self._guess(excerpt) if sort is None else self._value(excerpt, sort, in_rule)

    def defines(self, name: str, sort: Shape) -> bool:
        """Whether a capitalised name stands for a value of this sort."""
        return False

    def written(self, excerpt: Excerpt, sort: Shape, variables: bool = False) -> Any:  # noqa: ANN401
        """The one way to parse a text in plain spelling. Its names are not yet looked up."""
        from .grammar import Grammar  # only declared syntax pays for the imports
        from .parser import parse

        return parse(excerpt, Grammar, self.signature, sort, variables)

    def _value(self, excerpt: Excerpt, sort: Shape, in_rule: InRule | None = None) -> Any:  # noqa: ANN401
        written = self.written(excerpt, sort, in_rule is not None)
        return Resolver(excerpt, self.signature, in_rule).resolve(written)

    def _guess(self, excerpt: Excerpt) -> Value:
        raise InputError("nothing says of which sort this quote is", excerpt.place(0))


def typed(kind: str, text: str) -> Excerpt:
    """A text that came from no file."""
    return plain_spelling(Excerpt(f"<{kind}>", text))

"""Text to terms, contexts, types, environments and judgements."""

from __future__ import annotations

import copy
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...datalog.syntax import Quote, Shape
from ...errors import InputError, Source, furthest
from ...files import limits
from ...parsing.excerpt import Excerpt
from ...values import Env, Judgement, Linear, Multi, Term, Typing, Value
from ..declared.signature import LINEAR, NOTHING_ADDED, PAPERS, TERM, Signature
from ..expansion import as_the_paper_paints
from ..lines import lines_of
from ..spelling import ANY_STRING, is_name, plain_spelling
from .language import Definitions, InRule, Language, Paint
from .prelude import prelude
from .term_files import Entry, entries_in
from .term_reader import Reading, TermReader
from .type_reader import read_env, read_env_by, read_linear, read_multi, read_type

_TURNSTILE = r"""(?:\|--?|⊢|\\vdash)
    (?: \s*[_^]\s*(?P<index>[0-9]+|\{\s*[0-9]+\s*\}) | (?P<small>[⁰¹²³⁴-⁹₀-₉]+) )?"""
_COLON = r":(?!=)"
_MULTI = Shape("multi")
_ARROW = r"->|→|\\to\b|rightarrow"


@dataclass(frozen=True)
class Subject:
    """A judgement from which any part but the term may be missing. No turnstile, no `env`."""

    env: Env | None
    term: Term
    type: Linear | Multi | None
    index: int | None


def _ignore(_: str) -> None:
    pass


class Reader:
    """Reads with the given definitions, by default the prelude's. Remarks go to `note`.

    A knowledge base's reader also has the `signature` of its rules, and asks them to `paint`.
    """

    def __init__(
        self,
        definitions: Mapping[str, Term] | None = None,
        reading: Reading = "auto",
        note: Callable[[str], None] = _ignore,
        signature: Signature = NOTHING_ADDED,
        paint: Paint = as_the_paper_paints,
        let_rec: bool = False,
    ) -> None:
        self.definitions = definitions = prelude() if definitions is None else definitions
        self._terms = TermReader(
            Definitions(definitions),
            reading,
            note,
            {},
            Language(signature, paint, None, let_rec, prelude()["Y"]),
        )

    @property
    def signature(self) -> Signature:
        return self._terms.language.signature

    def but(
        self,
        definitions: Mapping[str, Term] | None = None,
        note: Callable[[str], None] | None = None,
        **language: Any,  # noqa: ANN401
    ) -> Reader:
        """A copy with other `definitions`, another `note`, or another part of its `Language`."""
        other, terms = copy.copy(self), self._terms
        other._terms = replace(
            terms, note=note or terms.note, language=terms.language._replace(**language)
        )
        if definitions is not None:
            other.definitions = definitions
            other._terms = replace(other._terms, definitions=Definitions(definitions))
        return other

    def term(self, text: str) -> Term:
        return self._terms.read(_typed("term", text)).term

    def context(self, text: str) -> Term:
        return self._terms.read(_typed("context", text), holes="one").term

    def linear(self, text: str) -> Linear:
        return self._value(_typed("type", text), LINEAR)

    def multi(self, text: str) -> Multi:
        return self._value(_typed("type", text), _MULTI)

    def env(self, text: str) -> Env:
        return self._env(_typed("environment", text))[0]

    def value(self, text: str, sort: str | Shape) -> Value:
        """A value of any sort, as it would stand between the braces of a quote."""
        sort = Shape(sort) if isinstance(sort, str) else sort
        return self._value(_typed(sort.name, text), sort)

    def _value(self, excerpt: Excerpt, sort: Shape) -> Any:  # noqa: ANN401 (set by the sort)
        if sort == TERM:
            return self._terms.read(excerpt, holes="at most one").term
        if (
            sort.name not in PAPERS
            or self._terms.language.in_rule
            or self.signature.is_used_in(excerpt.text, sort)
        ):
            return self._terms.value(excerpt, sort)
        if sort.name == "env":
            return read_env(excerpt)[0]
        return read_linear(excerpt) if sort == LINEAR else read_multi(excerpt)

    def _env(self, excerpt: Excerpt) -> tuple[Env, frozenset[str]]:
        if not self.signature.is_used_in(excerpt.text, LINEAR):
            return read_env(excerpt)
        return read_env_by(excerpt, lambda multi: self._value(multi, _MULTI))

    def _type(self, excerpt: Excerpt) -> Linear | Multi:
        if not self.signature.is_used_in(excerpt.text, LINEAR):
            return read_type(excerpt)
        return _first_of([lambda s=sort: self._value(excerpt, s) for sort in (LINEAR, _MULTI)])

    def subject(self, text: str) -> Subject:
        """`Γ |-^k t : L` or a part of it: `t`, `|- t`, `Γ |- t`, `t : L`."""
        before, index, rest = _at_turnstile(_typed("judgement", text))
        env, declared = (None, ()) if before is None else self._env(before)
        colon = self._colon(rest)
        term = self._terms.read(rest.part(0, colon and colon.start()), declared=declared).term
        return Subject(env, term, colon and self._type(rest.part(colon.end())), index)

    def _colon(self, excerpt: Excerpt) -> re.Match[str] | None:
        """The colon before a type. If terms may have colons too, it is the last with a space."""
        if not any(":" in symbol for symbol in self.signature.words(TERM)):
            return _find(_COLON, excerpt)
        return _find(r"(?<=\s):(?=\s)(?!.*\s:\s)(?=[^()]*(?:\(.*)?\Z)", excerpt)

    def judgement(self, text: str) -> Judgement:
        subject = self.subject(text)
        if subject.type is None:
            message = "expected a colon and a type, as in x:[A] |- x : A"
            raise Excerpt("<judgement>", text).error(message, len(text.rstrip()))
        return Judgement(subject.env or (), subject.term, subject.type, subject.index)

    def typing(self, text: str) -> Typing:
        """`Γ |-^k L`, a judgement whose term is ignored, or `L` alone."""
        before, index, rest = _at_turnstile(_typed("typing", text))
        env = () if before is None else self._env(before)[0]
        colon = self._colon(rest)
        return Typing(env, self._value(rest.part(colon.end()) if colon else rest, LINEAR), index)

    def quote(self, quote: Quote, sort: str | Shape | None, in_rule: InRule | None = None) -> Value:
        """The value of `{...}` in a rule. With no sort, its looks decide."""
        name = quote.place.file if quote.place else "<quote>"
        excerpt = plain_spelling(Excerpt(name, quote.text, quote.place))
        sort = Shape(sort) if isinstance(sort, str) else sort
        if sort is None:
            return self._guess(excerpt)
        return self.but(in_rule=in_rule)._value(excerpt, sort)

    def _guess(self, excerpt: Excerpt) -> Value:
        used = [s for s in (TERM, LINEAR, _MULTI) if self.signature.is_used_in(excerpt.text, s)]
        readings = [lambda sort=sort: self._value(excerpt, sort) for sort in used]
        return _first_of([*readings, lambda: self._guess_as_in_the_paper(excerpt)])

    def _guess_as_in_the_paper(self, excerpt: Excerpt) -> Value:
        text = excerpt.text.strip()
        if not text or _find(_COLON, excerpt):
            return self._env(excerpt)[0]
        atom = is_name(text) and text[0].isupper() and text not in self.definitions
        if atom or text.startswith('atom("') or _find(rf"{_ARROW}|[\[,]|\(\)", excerpt):
            try:
                return read_type(excerpt)
            except InputError:
                # `\x -> x` has an arrow, and `f []` has brackets.
                contextual = _find(r"\[\s*[·.]?\s*\]", excerpt) and not _find(_ARROW, excerpt)
                if not (contextual or _find(r"[λ\\^]", excerpt)):
                    raise
        return self._terms.read(excerpt, holes="at most one").term

    def definitions_in(self, source: Source) -> dict[str, Term]:
        """The `Name = term` definitions of a file. Each sees those above it."""
        entries = entries_in(source, self._terms, only_definitions=True)
        return {entry.name: entry.term for entry in entries if entry.name}

    def terms_in(self, source: Source) -> list[Entry]:
        """The terms of a file, one a line or a `let` over many, and its definitions."""
        return entries_in(source, self._terms, only_definitions=False)

    def values_in(self, source: Source, sort: str | Shape) -> list[Entry]:
        """The values of a file, of any sort, one a line."""
        sort = Shape(sort) if isinstance(sort, str) else sort
        if sort == TERM:
            return self.terms_in(source)
        return [
            Entry(None, " ".join(line.text.split()), self._value(line, sort), line.place(0))
            for line in lines_of(source, self.signature.infixes(sort))
        ]


def _first_of(readings: list[Callable[[], Any]]) -> Any:  # noqa: ANN401
    """The first reading that works, or else the error of the one that got furthest."""
    errors: list[InputError] = []
    for reading in readings:
        try:
            return reading()
        except InputError as error:
            errors.append(error)
    raise furthest(errors)


def _typed(kind: str, text: str) -> Excerpt:
    return plain_spelling(Excerpt(f"<{kind}>", text))


def _find(pattern: str, excerpt: Excerpt) -> re.Match[str] | None:
    """The first match outside strings."""
    matches = re.finditer(f"{ANY_STRING}|{pattern}", excerpt.text, re.VERBOSE)
    return next((found for found in matches if not found[0].startswith('"')), None)


def _at_turnstile(excerpt: Excerpt) -> tuple[Excerpt | None, int | None, Excerpt]:
    """What stands before the turnstile, its index, and what stands after it."""
    turnstile = _find(_TURNSTILE, excerpt)
    if turnstile is None:
        return None, None, excerpt
    digits = unicodedata.normalize("NFKC", turnstile["index"] or turnstile["small"] or "")
    place = excerpt.place(turnstile.start())
    index = limits.integer(digits.strip("{}").strip(), place) if digits else None
    if index is None and re.match(r"\^(?![^.:]*\.)", excerpt.text[turnstile.end() :]):
        raise excerpt.error("expected the index, a natural number, as in |-^1", turnstile.end())
    return excerpt.part(0, turnstile.start()), index, excerpt.part(turnstile.end())

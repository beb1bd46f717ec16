"""Text to terms, contexts, types, environments and judgements."""

from __future__ import annotations

import copy
import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

from ...datalog.syntax import Shape
from ...errors import InputError, Source, furthest
from ...files import limits
from ...notation.declared.signature import Signature
from ...notation.reading.lines import Entry
from ...notation.reading.reader import SortReader, typed
from ...notation.reading.resolver import InRule
from ...notation.spelling import ANY_STRING, is_name
from ...parsing.excerpt import Excerpt
from ...values import Value
from ..classes import Env, Judgement, Linear, Multi, Term, Typing
from ..painting import Paint, as_the_paper_paints
from ..signature import ENV, LINEAR, MULTI, NOTHING_ADDED, PAPERS, TERM, is_plain
from .language import Definitions, Language
from .prelude import prelude
from .resolver import TermResolver
from .term_files import entries_in
from .term_reader import Reading, TermReader
from .type_reader import read_env, read_linear, read_multi, read_type

if TYPE_CHECKING:
    from ...notation.reading.grammar import Grammar

_TURNSTILE = r"""(?:\|--?|⊢|\\vdash)
    (?: \s*[_^]\s*(?P<index>[0-9]+|\{\s*[0-9]+\s*\}) | (?P<small>[⁰¹²³⁴-⁹₀-₉]+) )?"""
_COLON = r":(?!=)"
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


class Reader(SortReader):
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
        super().__init__(signature)
        self.definitions = definitions = prelude() if definitions is None else definitions
        self._terms = TermReader(
            Definitions(definitions),
            reading,
            note,
            {},
            Language(signature, paint, None, let_rec, prelude()["Y"]),
        )

    def under(self, signature: Signature) -> Self:
        return self.but(signature=signature)

    def but(
        self,
        definitions: Mapping[str, Term] | None = None,
        note: Callable[[str], None] | None = None,
        **language: Any,  # noqa: ANN401
    ) -> Self:
        """A copy with other `definitions`, another `note`, or another part of its `Language`."""
        other, terms = copy.copy(self), self._terms
        other._terms = replace(
            terms, note=note or terms.note, language=terms.language._replace(**language)
        )
        other.signature = other._terms.language.signature
        if definitions is not None:
            other.definitions = definitions
            other._terms = replace(other._terms, definitions=Definitions(definitions))
        return other

    def term(self, text: str) -> Term:
        return self._terms.read(typed("term", text)).term

    def context(self, text: str) -> Term:
        return self._terms.read(typed("context", text), holes="one").term

    def linear(self, text: str) -> Linear:
        return self._value(typed("type", text), LINEAR)

    def multi(self, text: str) -> Multi:
        return self._value(typed("type", text), MULTI)

    def env(self, text: str) -> Env:
        return self._env(typed("environment", text))[0]

    def defines(self, name: str, sort: Shape) -> bool:
        return sort == TERM and name in self.definitions

    def hides(self, name: str, excerpt: Excerpt, offset: int) -> None:
        self._terms.note_hidden(excerpt, {name: offset})

    def resolved(self, excerpt: Excerpt, written: Any) -> Value:  # noqa: ANN401
        terms = self.but(in_rule=InRule(lambda *_: False, self.quote))._terms
        return TermResolver(excerpt, terms.definitions, (), terms.language).resolve(written).term

    def _grammar(self, sort: Shape) -> type[Grammar]:
        if not self._has_the_papers(sort):
            return super()._grammar(sort)
        from .sugar import PaperGrammar  # only declared syntax pays for the import

        return PaperGrammar

    def _has_the_papers(self, sort: Shape) -> bool:
        """Whether a value of this sort may hold one of the paper's."""
        return sort.name in PAPERS or any(
            each.name in PAPERS or each == self.signature.marks
            for each in self.signature.within(sort)
        )

    def _value(self, excerpt: Excerpt, sort: Shape, in_rule: InRule | None = None) -> Any:  # noqa: ANN401
        if not self._has_the_papers(sort):
            return super()._value(excerpt, sort, in_rule)
        terms = self.but(in_rule=in_rule)._terms if in_rule else self._terms
        if sort == TERM:
            return terms.read(excerpt, holes="at most one").term
        if sort == ENV and not in_rule:
            return self._env(excerpt)[0]
        if in_rule or not is_plain(excerpt.text, self.signature, sort):
            return terms.value(excerpt, sort)[0]
        return read_linear(excerpt) if sort == LINEAR else read_multi(excerpt)

    def _env(self, excerpt: Excerpt) -> tuple[Env, Collection[str]]:
        plain = not excerpt.text.strip() or is_plain(excerpt.text, self.signature, LINEAR)
        return read_env(excerpt) if plain else self._terms.value(excerpt, ENV)

    def _type(self, excerpt: Excerpt) -> Linear | Multi:
        if is_plain(excerpt.text, self.signature, LINEAR):
            return read_type(excerpt)
        return _first_of([lambda s=sort: self._value(excerpt, s) for sort in (LINEAR, MULTI)])

    def subject(self, text: str) -> Subject:
        """`Γ |-^k t : L` or a part of it: `t`, `|- t`, `Γ |- t`, `t : L`."""
        before, index, rest = _at_turnstile(typed("judgement", text))
        env, declared = (None, ()) if before is None else self._env(before)
        colon = self._colon(rest)
        term = self._terms.read(rest.part(0, colon and colon.start()), declared=declared).term
        return Subject(env, term, colon and self._type(rest.part(colon.end())), index)

    def _colon(self, excerpt: Excerpt) -> re.Match[str] | None:
        """The colon before a type. If terms may have colons too, it is the last with a space."""
        if not (self.signature and any(":" in symbol for symbol in self.signature.words(TERM))):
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
        before, index, rest = _at_turnstile(typed("typing", text))
        env = () if before is None else self._env(before)[0]
        colon = self._colon(rest)
        return Typing(env, self._value(rest.part(colon.end()) if colon else rest, LINEAR), index)

    def _guess(self, excerpt: Excerpt) -> Value:
        used = [s for s in (TERM, LINEAR, MULTI) if not is_plain(excerpt.text, self.signature, s)]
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
        return self.terms_in(source) if sort in (TERM, "term") else super().values_in(source, sort)


def _first_of(readings: list[Callable[[], Any]]) -> Any:  # noqa: ANN401
    """The first reading that works, or else the error of the one that got furthest."""
    errors: list[InputError] = []
    for reading in readings:
        try:
            return reading()
        except InputError as error:
            errors.append(error)
    raise furthest(errors)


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

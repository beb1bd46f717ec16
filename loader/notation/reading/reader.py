"""Text to terms, contexts, types, environments and judgements."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ...datalog.syntax import Quote
from ...errors import InputError, Source
from ...files import limits
from ...parsing.excerpt import Excerpt
from ...values import Env, Judgement, Linear, Multi, Term, Typing, Value
from ..spelling import ANY_STRING, is_name, plain_spelling
from .prelude import prelude
from .resolver import Definitions
from .term_files import Entry, entries_in
from .term_reader import Reading, TermReader
from .type_reader import read_env, read_linear, read_multi, read_type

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


class Reader:
    """Reads with the given definitions, by default the prelude's. Remarks go to `note`."""

    def __init__(
        self,
        definitions: Mapping[str, Term] | None = None,
        reading: Reading = "auto",
        note: Callable[[str], None] = _ignore,
    ) -> None:
        self.definitions = definitions = prelude() if definitions is None else definitions
        self._terms = TermReader(Definitions(definitions), reading, note, {})

    def term(self, text: str) -> Term:
        return self._terms.read(_typed("term", text)).term

    def context(self, text: str) -> Term:
        return self._terms.read(_typed("context", text), holes="one").term

    def linear(self, text: str) -> Linear:
        return read_linear(_typed("type", text))

    def multi(self, text: str) -> Multi:
        return read_multi(_typed("type", text))

    def env(self, text: str) -> Env:
        return read_env(_typed("environment", text))[0]

    def subject(self, text: str) -> Subject:
        """`Γ |-^k t : L` or a part of it: `t`, `|- t`, `Γ |- t`, `t : L`."""
        before, index, rest = _at_turnstile(_typed("judgement", text))
        env, declared = (None, ()) if before is None else read_env(before)
        colon = _find(_COLON, rest)
        term = self._terms.read(rest.part(0, colon and colon.start()), declared=declared).term
        return Subject(env, term, colon and read_type(rest.part(colon.end())), index)

    def judgement(self, text: str) -> Judgement:
        subject = self.subject(text)
        if subject.type is None:
            message = "expected a colon and a type, as in x:[A] |- x : A"
            raise Excerpt("<judgement>", text).error(message, len(text.rstrip()))
        return Judgement(subject.env or (), subject.term, subject.type, subject.index)

    def typing(self, text: str) -> Typing:
        """`Γ |-^k L`, a judgement whose term is ignored, or `L` alone."""
        before, index, rest = _at_turnstile(_typed("typing", text))
        env = () if before is None else read_env(before)[0]
        colon = _find(_COLON, rest)
        return Typing(env, read_linear(rest.part(colon.end()) if colon else rest), index)

    def quote(self, quote: Quote, sort: str | None) -> Value:
        """The value of `{...}` in a rule. Without one of the four sorts, its looks decide."""
        name = quote.place.file if quote.place else "<quote>"
        excerpt = plain_spelling(Excerpt(name, quote.text, quote.place))
        match sort:
            case "term":
                return self._terms.read(excerpt, holes="at most one").term
            case "linear":
                return read_linear(excerpt)
            case "multi":
                return read_multi(excerpt)
            case "env":
                return read_env(excerpt)[0]
        return self._guess(excerpt)

    def _guess(self, excerpt: Excerpt) -> Value:
        text = excerpt.text.strip()
        if not text or _find(_COLON, excerpt):
            return read_env(excerpt)[0]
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

"""Reading one term: by words or by letters, with notes on what may not be what was meant."""

import re
from collections import ChainMap
from collections.abc import Callable, Collection, Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal, TypeAlias

from ...datalog.syntax import Shape
from ...errors import InputError
from ...parsing.excerpt import Excerpt
from ...parsing.gc_pause import collector_paused
from ...values import Value
from ..declared.signature import TERM
from ..letters import has_spaced_names, letters_of, spaced_out, split
from ..spelling import WORD, canonical
from .resolver import Definitions, Expanded, Language, Resolver
from .term_parser import Written, parse_term

Reading: TypeAlias = Literal["auto", "letters", "words"]
Holes: TypeAlias = Literal["none", "one", "at most one"]

_LET_NAME = re.compile(rf"({WORD})(\s*:?=(?!>))?")


@dataclass(frozen=True)
class TermReader:
    """`upcoming` holds the names that the file defines from here on, each with its line."""

    definitions: Definitions
    reading: Reading
    note: Callable[[str], None]
    upcoming: Mapping[str, int]
    language: Language = field(default_factory=Language)

    @collector_paused()
    def read(
        self,
        excerpt: Excerpt,
        holes: Holes = "none",
        declared: Collection[str] = (),
        defining: str | None = None,
    ) -> Expanded:
        """The term of an excerpt in plain spelling. `declared` names are always variables."""
        written = self._parse(excerpt, TERM)
        lets = _let_names(excerpt.text)
        words = self.language.signature.words(TERM)
        names: list[Any] = [self.definitions.terms, self.upcoming]
        whole = ChainMap(dict.fromkeys([*lets, *declared, *words]), *names)
        undecided = self.reading == "auto" and not has_spaced_names(excerpt.text)
        letters = cache(lambda word: split(word, whole)) if undecided else None
        resolver = Resolver(excerpt, self.definitions, declared, self.language, letters)
        result = resolver.resolve(written)
        _check_holes(excerpt, resolver.holes, holes)
        if self.reading == "letters" or resolver.letters_bind_more:
            return self._by_letters(excerpt, holes, declared, defining, whole)
        if resolver.long_binder:
            self._say(
                excerpt,
                f"read by words, so {resolver.long_binder} is one variable; "
                "--letters reads it letter by letter",
            )
        self._check_order(excerpt, resolver, defining)
        for name in resolver.free:
            if doubt := self._doubt(name, lets):
                self._say(excerpt, f"{name} is a free variable; {doubt}")
        return result

    def value(self, excerpt: Excerpt, sort: Shape) -> Value:
        """A value of any sort in declared syntax, always read by words."""
        resolver = Resolver(excerpt, self.definitions, (), self.language)
        return resolver.resolve(self._parse(excerpt, sort)).term

    def _parse(self, excerpt: Excerpt, sort: Shape) -> Written:
        signature, in_rule = self.language.signature, self.language.in_rule is not None
        if sort == TERM and not in_rule and not signature.is_used_in(excerpt.text, TERM):
            return parse_term(excerpt)
        from .declared_parser import parse_declared  # only declared syntax pays for the import

        return parse_declared(excerpt, signature, sort, in_rule)

    def _by_letters(
        self,
        excerpt: Excerpt,
        holes: Holes,
        declared: Collection[str],
        defining: str | None,
        whole: Container[str],
    ) -> Expanded:
        text = spaced_out(excerpt.text, whole)
        if self.reading == "auto":
            shown = " ".join(text.split())
            shown = shown if len(shown) <= 60 else shown[:57] + "..."
            self._say(excerpt, f"read letter by letter, as {shown}; --words reads names as words")
        by_words = replace(self, reading="words")
        try:
            spaced = Excerpt(excerpt.name, text, excerpt.start)
            return by_words.read(spaced, holes, declared, defining)
        except InputError as error:  # its column counts the added spaces
            raise excerpt.error(error.message, 0) from None

    def _check_order(self, excerpt: Excerpt, resolver: Resolver, defining: str | None) -> None:
        for name, offset in (resolver.free | resolver.used).items():
            if name == defining:
                hint = f"for recursion write {name} = Y (\\self. ...), with self in its place"
                raise excerpt.error(f"{name} is defined in terms of itself; {hint}", offset)
            if name not in self.upcoming:
                continue
            early = f"{name} is used before its definition on line {self.upcoming[name]}"
            if name in resolver.free:
                raise excerpt.error(f"{early}; move that definition up", offset)
            self._say(excerpt, f"{early}, so it has its earlier meaning here")

    def _doubt(self, name: str, lets: Container[str]) -> str | None:
        if name in lets:
            return "a let is not recursive, and sees only the definitions before it"
        for constructor in self.language.signature.declared(TERM):
            if constructor.name == name and constructor.sort == TERM:
                return f"the constructor is written {Shape(name, constructor.fields)}"
        defined = self.definitions.terms
        letters = letters_of(name)
        if len(letters) == 1 and (len(name) == 1 or not name[0].isupper()):
            return None
        if len(letters) > 1 and all(letter in defined for letter in letters):
            return f"did you mean {' '.join(letters)}?"
        near = _one_edit_away(name, (n for n in defined if len(letters) > 1 or len(n) > 1))
        return near and f"did you mean {near}?"

    def _say(self, excerpt: Excerpt, message: str) -> None:
        in_file = excerpt.start is not None and not excerpt.name.startswith("<")
        self.note(f"{excerpt.name}:{excerpt.place(0).line}: {message}" if in_file else message)


def _let_names(text: str) -> set[str]:
    found = _LET_NAME.findall(text) if "=" in text else []
    return {canonical(name) for name, equals in found if equals}


def _check_holes(excerpt: Excerpt, offsets: list[int], wanted: Holes) -> None:
    if offsets and wanted == "none":
        raise excerpt.error("expected a term, but a hole makes this a context", min(offsets))
    if len(offsets) > 1:
        raise excerpt.error("a context has one hole, and this is a second", sorted(offsets)[1])
    if not offsets and wanted == "one":
        raise excerpt.error("a context needs a hole, written [] or ⟨·⟩", 0)


def _one_edit_away(name: str, known: Iterable[str]) -> str | None:
    near = [other for other in known if abs(len(other) - len(name)) <= 1 and _close(name, other)]
    return min(near, key=lambda other: other.lower() != name.lower(), default=None)


def _close(a: str, b: str) -> bool:
    """One letter added, dropped or changed, or two neighbours swapped."""
    same = next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), None)
    if same is None:
        return True
    a, b = a[same:], b[same:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])

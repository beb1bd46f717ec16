"""Reading one term: by words or by letters, with notes on what may not be what was meant."""

import re
from collections import ChainMap
from collections.abc import Callable, Collection, Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal, TypeAlias

from ...datalog.syntax import Shape
from ...errors import InputError, furthest
from ...notation.spelling import ANY_WORD, canonical
from ...parsing.excerpt import Excerpt
from ...parsing.gc_pause import collector_paused
from ..letters import has_spaced_names, letters_of, spaced_out, split
from ..signature import TERM, is_plain
from . import dialects
from .language import Definitions, Expanded, Language
from .lets import about_circle, circle, recursive, uses
from .resolver import TermResolver
from .term_parser import Written, parse_term

Reading: TypeAlias = Literal["auto", "letters", "words", "de-bruijn"]
Holes: TypeAlias = Literal["none", "one", "at most one"]

_LET_NAME = re.compile(rf"({ANY_WORD})(\s*:?=(?!>))?")
_DIGIT_NAME = re.compile(rf"(?<![^\Wλ])(?=[0-9]+[^\W\dλ]){ANY_WORD}")
_REC = re.compile(r"(?:let\s|;)\s*rec\s")
_NOT_RECURSIVE = "a let is not recursive; for recursion write `let rec`, or give --let-rec"


@dataclass(frozen=True)
class TermReader:
    """`upcoming` holds the names that the file defines from here on, each with its line.

    `dotless` is the line, if any, which shows that the file's λs need no dots. `later_uses` gives
    the names that an upcoming definition uses.
    """

    definitions: Definitions
    reading: Reading
    note: Callable[[str], None]
    upcoming: Mapping[str, int]
    language: Language = field(default_factory=Language)
    dotless: int | None = None
    later_uses: Callable[[str], Iterable[str]] = lambda _: ()

    @collector_paused()
    def read(
        self,
        excerpt: Excerpt,
        holes: Holes = "none",
        declared: Collection[str] = (),
        defining: str | None = None,
        rec: bool = False,
    ) -> Expanded:
        """The term of an excerpt in plain spelling. `declared` names are always variables."""
        lets, signature = _let_names(excerpt.text), self.language.signature
        names: list[Any] = [self.definitions.terms, self.upcoming]
        whole = ChainMap(
            dict.fromkeys([*lets, *declared, *(signature.words(TERM) if signature else ())]), *names
        )
        digit_names = any(name in whole for name in _DIGIT_NAME.findall(excerpt.text))
        try:
            written, dotless = self.parse(excerpt, digit_names)
        except InputError as error:
            raise dialects.letrec(excerpt) or error from None
        if defining and (rec or self.language.let_rec):
            written = self._tied(defining, written)
        by_words = self.reading in ("words", "de-bruijn") or digit_names
        letters = None if by_words else cache(lambda word: split(word, whole))
        watched = (dialects.after_lone_binders if dotless else dialects.between_lambdas)(
            excerpt.text
        )
        resolver = TermResolver(
            excerpt, self.definitions, declared, self.language, letters, watched
        )
        result = resolver.resolve(written)
        _check_holes(excerpt, resolver.holes, holes)
        if dotless:
            self._check_bodies(excerpt, resolver, watched)
        doubtful = resolver.letters_bind_more or resolver.long_binder
        crowded = doubtful and not has_spaced_names(excerpt.text)
        by_letters = resolver.letters_bind_more and (crowded or not resolver.long_name_used)
        if by_letters or (self.reading == "letters" and not by_words):
            return self._by_letters(excerpt, whole, holes, declared, defining, rec)
        if crowded:
            hint = "--letters reads it letter by letter"
            self._say(excerpt, f"read by words, so {resolver.long_binder} is one variable; {hint}")
        self._check_order(excerpt, resolver, defining, rec or self.language.let_rec)
        self._check_lets(excerpt, resolver)
        self._note_doubts(excerpt, resolver, lets)
        if not dotless:
            self._note_binders(excerpt, resolver, watched)
        elif (
            self.dotless and not defining and not replace(self, dotless=None).needs_no_dots(excerpt)
        ):
            self._say(excerpt, f"{self._as_on_that_line()}; alone, this term is read otherwise")
        return result

    def parse(self, excerpt: Excerpt, digit_names: bool) -> tuple[Written, bool]:
        """The term as written, and whether it has a λ with no dot, which binds one variable."""
        two_ways = dialects.between_lambdas(excerpt.text) if self.dotless else {}
        if self.language.in_rule or not is_plain(excerpt.text, self.language.signature, TERM):
            if two_ways:
                message = f"{self._as_on_that_line()}, but declared syntax needs its dots"
                raise excerpt.error(message, min(two_ways))
            return self.written(excerpt, TERM), False
        if self.reading == "de-bruijn":
            return parse_term(dialects.respelled(excerpt, dialects.NAMELESS), digit_names), False
        if two_ways:
            return parse_term(dialects.respelled(excerpt, dialects.LONE), digit_names), True
        try:
            return parse_term(excerpt, digit_names), False
        except InputError as error:
            dialects.refuse_de_bruijn(excerpt)
            try:
                return parse_term(dialects.respelled(excerpt, dialects.LONE), digit_names), True
            except InputError as other:
                raise furthest([error, other]) from None

    def needs_no_dots(self, excerpt: Excerpt) -> bool:
        """Whether the text is a term only if a λ with no dot binds one variable."""
        try:
            return self.parse(excerpt, digit_names=True)[1]
        except InputError:
            return False

    def _as_on_that_line(self) -> str:
        return f"a λ with no dot binds one variable in this file, as on line {self.dotless}"

    def _check_bodies(
        self, excerpt: Excerpt, resolver: TermResolver, names: Mapping[int, str]
    ) -> None:
        """A body that starts with a free variable is more likely a binder that lost its dot."""
        misplaced = resolver.misplaced()
        for offset, name in names.items():
            reported = name in self.upcoming or name in misplaced  # with a better message
            if offset not in resolver.known and not reported:
                why = f"; {self._as_on_that_line()}" if self.dotless else ""
                message = f"expected a dot and the body of the abstraction{why}"
                raise excerpt.error(message, offset + len(name))

    def _note_binders(
        self, excerpt: Excerpt, resolver: TermResolver, names: Mapping[int, str]
    ) -> None:
        if offset := min((at for at in resolver.known if names[at] != "_"), default=None):
            name = names[offset]
            what = f"{name} is read as one more variable of its λ, though it is already in use"
            self._say(
                excerpt, f"{what}; if it is part of the body, put a dot before the body", offset
            )

    def _tied(self, name: Any, written: Written) -> Written:  # noqa: ANN401 (as good as a token)
        fixed_point = self.language.fixed_point
        if fixed_point and name in uses(written, self.language):
            return recursive(name, written, fixed_point)
        return written

    def value(self, excerpt: Excerpt, sort: Shape) -> tuple[Any, Collection[str]]:
        """A value of any sort, always read by words, and the names that its environment lists."""
        resolver = TermResolver(excerpt, self.definitions, (), self.language)
        value = resolver.resolve(self.written(excerpt, sort)).term
        self.note_hidden(excerpt, resolver.hidden)
        return value, resolver.listed

    def written(self, excerpt: Excerpt, sort: Shape) -> Written:
        """By the general parser."""
        from ...notation.reading.parser import parse  # only declared syntax pays for the imports
        from .sugar import PaperGrammar

        mode = "rule" if self.language.in_rule else "ground"
        return parse(excerpt, PaperGrammar, self.language.signature, sort, mode)

    def _by_letters(self, excerpt: Excerpt, whole: Container[str], *options: Any) -> Expanded:  # noqa: ANN401
        text = spaced_out(excerpt.text, whole)
        if self.reading == "auto":
            shown = " ".join(text.split())
            shown = shown if len(shown) <= 60 else shown[:57] + "..."
            self._say(excerpt, f"read letter by letter, as {shown}; --words reads names as words")
        by_words = replace(self, reading="words")
        try:
            spaced = Excerpt(excerpt.name, text, excerpt.start)
            return by_words.read(spaced, *options)
        except InputError as error:  # its column counts the added spaces
            raise excerpt.error(error.message, 0) from None

    def _check_order(
        self, excerpt: Excerpt, resolver: TermResolver, defining: str | None, rec: bool
    ) -> None:
        for name, offset in (resolver.free | resolver.used).items():
            if name == defining:
                hint = f"for recursion through Y, write rec {name} = ..., or give --let-rec"
                raise excerpt.error(f"{name} is defined in terms of itself; {hint}", offset)
            if name not in self.upcoming:
                continue
            sought = rec or name in resolver.free
            if defining and sought and (names := circle(defining, name, self.later_uses)):
                raise excerpt.error(about_circle(names), offset)
            early = f"{name} is used before its definition on line {self.upcoming[name]}"
            if name in resolver.free:
                raise excerpt.error(f"{early}; move that definition up", offset)
            self._say(excerpt, f"{early}, so it has its earlier meaning here")

    def _check_lets(self, excerpt: Excerpt, resolver: TermResolver) -> None:
        """A plain let may have any free variable, so without `rec` these are only warnings."""
        for name, offset, free, rec, names in resolver.early:
            early = f"{name} is used before its definition"
            why = about_circle(names) if names else f"{early}; move that definition up"
            if rec and (names or free):
                raise excerpt.error(why, offset)
            meaning = f"{early}, so it has its earlier meaning here"
            self._say(excerpt, f"{name} is a free variable; {why}" if free else meaning, offset)

    def note_hidden(self, excerpt: Excerpt, hidden: Mapping[str, int]) -> None:
        for name, offset in hidden.items():
            message = f"{name} is a variable of the rule here; the defined term is {{{name}}}"
            self._say(excerpt, message, offset)

    def _note_doubts(self, excerpt: Excerpt, resolver: TermResolver, lets: Container[str]) -> None:
        self.note_hidden(excerpt, resolver.hidden)
        for name, offset in resolver.not_recursive.items():
            meaning = "is a free variable" if name in resolver.free else "has its earlier meaning"
            self._say(excerpt, f"{name} {meaning}; {_NOT_RECURSIVE}", offset)
        misplaced = resolver.misplaced()
        for name, offset in resolver.free.items():
            if name not in misplaced and (doubt := self._doubt(name, lets)):
                self._say(excerpt, f"{name} is a free variable; {doubt}", offset)

    def _doubt(self, name: str, lets: Container[str]) -> str | None:
        if name in lets:
            return "the let that defines it does not reach here"
        signature = self.language.signature
        for constructor in signature.declared(TERM) if signature else ():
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

    def _say(self, excerpt: Excerpt, message: str, offset: int = 0) -> None:
        in_file = excerpt.start is not None and not excerpt.name.startswith("<")
        self.note(f"{excerpt.name}:{excerpt.place(offset).line}: {message}" if in_file else message)


def _let_names(text: str) -> set[str]:
    found = _LET_NAME.findall(text) if "=" in text else []
    names = {canonical(name) for name, equals in found if equals}
    return names | {"rec"} if names and _REC.search(text) else names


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

"""The paper's sorts and templates, as `rules/` declares them, and what it writes beside them."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from ...rules import FOLDER
from ..datalog.parser import parse_rules
from ..datalog.sorts import Sorts
from ..datalog.syntax import Notation, Shape, Sort
from ..errors import Source
from ..files.cache import kept
from ..notation.declared.forms import Constructor
from ..notation.declared.signature import A_LIST, A_NAME, Outline, Signature
from ..notation.declared.templates import Slot, Template
from ..notation.spelling import any_of, symbol_pattern
from ..values import Struct

TERM, LINEAR, COLOUR = Shape("term"), Shape("linear"), Shape("colour")
MULTI, ENV, BINDING = Shape("multi"), Shape("env"), Shape("binding")
PAPERS = ("term", "linear", "multi", "env")

_MARKS, _ARROWS, _DOTS = "*•@∘", {"→", "->", "-->"}, (".", "->", "=>", "→", "↦", "⇒")
_KEYS = {TERM: {*"λ\\^[·", *_MARKS}, LINEAR: _ARROWS, MULTI: {*"[∅·"}}
_OUTLINES: dict[Shape, dict[Outline, str]] = {
    TERM: {
        (TERM, TERM): "application",
        **{(TERM, sign, TERM): "application" for sign in _MARKS},
        **{(sign, A_NAME, dot, TERM): "abstraction" for sign in "λ\\^" for dot in _DOTS},
        **dict.fromkeys([("[", "]"), (A_LIST,)], "the hole"),
        (Shape("int"),): "Church numerals",
    },
    LINEAR: {
        (A_LIST, arrow, *colour, LINEAR): "the paper's arrow"
        for arrow in ("->", "→")
        for colour in ((), (COLOUR,))
    },
}


class PaperSignature(Signature):
    """It knows the spellings of `reading/sugar.py`, so that no user's template is taken for one."""

    marks, literal, unbracketed = COLOUR, PAPERS, ("env", "binding")

    def has_names(self, sort: Shape) -> bool:
        return sort == LINEAR or super().has_names(sort)  # an atom is its name

    def outlines(self, sort: Shape) -> dict[Outline, str]:
        return super().outlines(sort) | _OUTLINES.get(sort, {})

    def keys(self, sort: Shape) -> set[str]:
        return _KEYS.get(sort) or super().keys(sort)

    def rival_keys(self, whole: Shape, constructor: Constructor, pieces: Template) -> Iterator[str]:
        reach, keys = self.within(whole), set(super().rival_keys(whole, constructor, pieces))
        if constructor.sort == LINEAR and constructor.sort_in(pieces[-1]) == MULTI:
            keys -= _ARROWS  # the paper's has a linear type on its right
        opens = [b for a, b in pairwise(pieces) if a == "["]
        if whole == TERM and opens and all(isinstance(b, Slot) and b.binder == 0 for b in opens):
            keys -= {"["} if self._lists_only_names() else set()  # no hole has a name inside
        yield from (*keys, "atom", "arrow")
        if TERM in reach and (constructor.sort, pieces[0]) != (TERM, "let"):
            yield "let"
        if not any(a == "⟨" and isinstance(b, Slot) for a, b in pairwise(pieces)):
            yield "⟨"
        if COLOUR in reach:
            yield from ("black", "white", *(_MARKS if isinstance(pieces[0], str) else ()))
            if any(c.sort == COLOUR or _names_a_colour(c) for c in self.declared(whole)):
                yield "<"

    def _lists_only_names(self) -> bool:
        """Whether the hole is all that opens with `[` in a term."""
        fields = (field.bare for each in self.declared(TERM) for field in each.fields)
        inner = {sort for field in fields if field != TERM for sort in self.within(field)}
        return not any("[" in self.keys(sort) for sort in inner)


def _names_a_colour(constructor: Constructor) -> bool:
    slots = [Slot(at) for at, field in enumerate(constructor.fields) if field == COLOUR]
    return bool(constructor.form) and not all(map(constructor.is_mark, slots))


class _NothingAdded(PaperSignature):
    """It is read when it is first needed, from two files of the library and with no assembly."""

    def __init__(self) -> None:
        self.memo = {}

    def __bool__(self) -> bool:
        return False

    def __reduce__(self) -> str:
        return "NOTHING_ADDED"

    def __getattr__(self, name: str) -> object:
        if name not in ("sorts", "constructors"):
            raise AttributeError(name)
        self.sorts, self.constructors = kept("signature", _declared_in_rules, FOLDER)
        return getattr(self, name)


NOTHING_ADDED: Signature = _NothingAdded()


def _declared_in_rules() -> tuple[Sorts, tuple[Constructor, ...]]:
    from ..notation.declared import declarations  # only a change of the rules pays for it

    statements = [
        statement
        for name in ("calculus/syntax.dl", "notation.dl")
        for statement in parse_rules(Source(name, (FOLDER / name).read_text("utf-8"))).statements
    ]
    sorts = {each.name: each.alternatives for each in statements if isinstance(each, Sort)}
    names = {shape.name for shapes in sorts.values() for shape in shapes}
    notations = [each for each in statements if isinstance(each, Notation) and each.name in names]
    as_a_users = declarations.signature_of(Signature(Sorts(), ()), sorts, (), notations, {})
    given = (replace(each, added=False, marks=COLOUR) for each in as_a_users.constructors)
    return as_a_users.sorts, tuple(given)


def signature_of(
    sorts: Mapping[str, tuple[Shape, ...]],
    library: Container[str],
    notations: Iterable[Notation],
    columns: Mapping[str, tuple[Shape, ...]],
) -> Signature:
    """The paper's, with what a user's files add. `library` names the other files."""
    from ..notation.declared import declarations  # only declared syntax pays for it

    base = PaperSignature(NOTHING_ADDED.sorts, NOTHING_ADDED.constructors)
    return declarations.signature_of(base, sorts, library, notations, columns)


def is_extended(signature: Signature, sort: Shape) -> bool:
    """Whether the paper's parsers fall short. That of types reads any constructor's prefix form."""
    ordered = [each for each in signature.within(sort) if signature.sorts.is_ordered(each)]
    return any(
        sort == TERM
        or c.form
        or c.sort == COLOUR
        or (c.sort == LINEAR and not c.fields)
        or signature.binds(sort)
        or ordered != [MULTI]
        for c in signature.declared(sort)
    )


def is_plain(text: str, signature: Signature, sort: Shape) -> bool:
    """Whether a fast parser will read this as the general one does.

    Its success would not show that: to it, `tick(x)` is an application and `a ^ b c` has a λ.
    """
    if sort.name not in PAPERS:
        return False
    if not (signature and is_extended(signature, sort)):
        return True
    if any(form.symbols == {""} for form in signature.forms(sort)):
        return False
    # Symbols that the paper uses too say nothing alone. Any other should get a fitting error.
    words = signature.words(sort) - {*"()[].,λ\\", "let", "in", "="}
    own = any_of(map(symbol_pattern, words)).search(text)
    return not (own or signature.has_notation_in(text, sort))


def has_colour(signature: Signature, node: Struct) -> bool:
    return any(isinstance(f, Struct) and f.name in signature.colours for f in node.fields[:2])

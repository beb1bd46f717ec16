"""Which notations might give a printed text a second reading. It errs on the side of doubt.

A template's first symbol is its key. If every key belongs to one form alone, the keys of a text
say which forms it has, each later symbol continues the innermost open one, and levels do the rest.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from ...datalog.sorts import COLLECTIONS
from ...datalog.syntax import Shape
from ..spelling import WORD
from .signature import APPLICATION, COLOUR, LINEAR, TERM, Constructor, Signature, any_of, remembered
from .templates import Slot, Template
from .tokens import symbols

_MULTI = Shape("multi")
_MARKS, _ARROWS = {*"*•@∘"}, {"→", "->", "-->"}
_CONTINUING = {*")],.>⟩"}  # in the paper's notation and in prefix forms
_KEYS = {
    "term": {*"λ\\^[·", *_MARKS},
    "linear": _ARROWS,
    "multi": {*"[∅·"},
    **{collection: {"["} for collection in COLLECTIONS},
    "int": {"-"},
    "number": {"-"},
}
_UNBRACKETED = {"any", "symbol", "env", "binding"}  # fields that may hold any word, or a comma


def is_doubtful(text: str, signature: Signature, sort: Shape) -> bool:
    """Whether the text, in plain spelling, has all the symbols of a doubtful template."""
    return any(all(symbol in text for symbol in each) for each in doubts(signature, sort))


@remembered
def doubts(signature: Signature, sort: Shape) -> list[list[str]]:
    """The symbols of each doubtful template that may stand in a value of this sort."""
    if not (declared := [c for c in signature.declared(sort) if c.form]):
        return []
    loose = any(
        each.name in _UNBRACKETED
        for constructor in signature.declared(sort)
        for field in constructor.fields
        for each in (field.bare, *field.bare.args)
    )
    return [
        [piece for piece in pieces if isinstance(piece, str)]
        for constructor in declared
        for pieces in (constructor.form.spellings if constructor.form else ())
        if loose
        or not _has_clear_fields(signature, constructor, pieces)
        or not _has_clear_symbols(signature, sort, constructor, pieces)
    ]


def _has_clear_fields(signature: Signature, constructor: Constructor, pieces: Template) -> bool:
    """Whether it is plain where each field starts and ends."""
    own, sorts = constructor.sort, [constructor.sort_in(piece) for piece in pieces]
    assert constructor.form
    if constructor.form.invisible:
        return _stands_alone_clearly(signature, constructor)
    if sorts == [own, own]:
        return True
    marks = [piece for piece in pieces if isinstance(piece, Slot) and constructor.is_mark(piece)]
    for before, after in pairwise(pieces):
        if isinstance(before, Slot) and isinstance(after, Slot) != (before in marks):
            return False
    if pieces[-1] in marks:  # which an application would have a use for
        return sorts[0] is None and own == TERM and constructor.form.level < APPLICATION
    ends = (own, _MULTI) if own == LINEAR else (own,)
    return all(isinstance(pieces[at], str) or sorts[at] in ends for at in (0, -1))


def _stands_alone_clearly(signature: Signature, constructor: Constructor) -> bool:
    """A number among forms of other kinds, or a sort that is another with some constants more."""
    own, field = constructor.sort, constructor.fields[0]
    others = [c for c in signature.of(own).values() if c != constructor]
    if own in (TERM, LINEAR, COLOUR) or any(c.form and c.form.invisible for c in others):
        return False
    if field.name in ("nat", "int"):
        return True
    return (
        bool(signature.of(field))
        and field.name not in _KEYS
        and not any(c.fields or c.form or (c.name, 0) in signature.of(field) for c in others)
    )


def _has_clear_symbols(
    signature: Signature, whole: Shape, constructor: Constructor, pieces: Template
) -> bool:
    places = [at for at, piece in enumerate(pieces) if isinstance(piece, str)]
    if not places:
        return True
    if pieces[places[0]] == "(" and places[0] + 1 in places:  # the key of (+) is +
        del places[0]
    key, *later = written = [str(pieces[at]) for at in places]
    given = set(_given_keys(signature, whole, constructor, pieces))
    others = [c.form for c in signature.declared(whole) if c.form and c != constructor]
    if key in given.union(_CONTINUING, later, *(form.symbols for form in others)):
        return False
    # Right after a symbol or a binder, nothing else can start.
    if any(pieces[at] in given and constructor.sort_in(pieces[at - 1]) for at in places[1:]):
        return False
    unclear = _compounds(signature, whole)
    return not any(re.match(r"[0-9_']", s) or any(s in each for each in unclear) for s in written)


def _given_keys(
    signature: Signature, whole: Shape, constructor: Constructor, pieces: Template
) -> Iterator[str]:
    """What has a meaning with no `.notation`, and might have it where this template stands."""
    reach, declared = signature.within(whole), signature.declared(whole)
    keys = {"("}.union(*(_KEYS.get(sort.name, ()) for sort in reach))
    if constructor.sort == LINEAR and constructor.sort_in(pieces[-1]) == _MULTI:
        keys -= _ARROWS  # the paper's has a linear type on its right
    yield from keys
    if TERM in reach and (constructor.sort, pieces[0]) != (TERM, "let"):
        yield "let"
    if not any(a == "⟨" and isinstance(b, Slot) for a, b in pairwise(pieces)):
        yield "⟨"
    if COLOUR in reach:
        yield from ("black", "white", *(_MARKS if isinstance(pieces[0], str) else ()))
        if any(c.sort == COLOUR or _names_a_colour(c) for c in declared):
            yield "<"
    # `nil[T]` is no prefix form of nil, but `fst (a)` would be one of fst.
    apart = all(isinstance(piece, str) and piece != "(" for piece in pieces[1:2])
    yield from (c.name for c in declared if not (c == constructor and apart))
    yield from ("free", "atom", "bound", "arrow")


def _names_a_colour(constructor: Constructor) -> bool:
    slots = [Slot(at) for at, field in enumerate(constructor.fields) if field == COLOUR]
    return bool(constructor.form) and not all(map(constructor.is_mark, slots))


@remembered
def _compounds(signature: Signature, sort: Shape) -> list[str]:
    """The symbols that could be cut into others, as `||` into two of `|`."""
    given = (_KEYS.get(each.name, ()) for each in signature.within(sort))
    known = {"<"}.union(symbols(signature, sort), _CONTINUING, *given) - {"-->"}
    if not any(s.startswith("-") for s in symbols(signature, sort) - _ARROWS):
        known.discard("-")  # then it only starts a number
    part = any_of(map(re.escape, known)).pattern
    return [s for s in known if re.fullmatch(f"(?:{part})(?:{part}|{WORD})+", s)]

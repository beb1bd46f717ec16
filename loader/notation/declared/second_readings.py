"""Which notations might give a printed text a second reading. It errs on the side of doubt.

A template's first symbol is its key. If every key belongs to one form alone, the keys of a text
say which forms it has, each later symbol continues the innermost open one, and levels do the rest.
"""

import re
from itertools import pairwise

from ...datalog.syntax import Shape
from ..spelling import WORD, any_of
from .forms import APPLICATION, Constructor
from .signature import Signature, remembered
from .templates import Row, Slot, Template
from .tokens import symbols

_CONTINUING = {*")],.>⟩"}  # in the library's notation and in prefix forms
_ARROWS = {"→", "->", "-->"}


def may_read_twice(text: str, signature: Signature, sort: Shape) -> bool:
    """Whether the text, in plain spelling, has all the symbols of a doubtful template."""
    return any(
        all(symbol in text for symbol in each) for each in ambiguous_templates(signature, sort)
    )


@remembered
def ambiguous_templates(signature: Signature, sort: Shape) -> list[list[str]]:
    """The symbols of each doubtful template that may stand in a value of this sort."""
    if not (declared := [c for c in signature.declared(sort) if c.form]):
        return []
    loose = any(
        each.name
        in ("any", "symbol", *signature.unbracketed)  # which may hold any word, or a comma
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
    if any(isinstance(p, Row) and not p.separator for p in pieces):
        return False
    if constructor.form.invisible:
        return _stands_alone_clearly(signature, constructor)
    if sorts == [own, own]:
        return True
    marks = [piece for piece in pieces if isinstance(piece, Slot) and constructor.is_mark(piece)]
    for before, after in pairwise(pieces):
        if isinstance(before, Slot) and isinstance(after, Slot) != (before in marks):
            return False
    if pieces[-1] in marks:  # which an application would have a use for
        return sorts[0] is None and signature.applies(own) and constructor.form.level < APPLICATION
    ends = {own, *(c.sort_in(c.form.unicode[0]) for c in signature.given(own) if c.form)} - {None}
    forms = (c.form for c in signature.declared(own) if c.form)
    bracketed = sorts[0] and signature.keys(sorts[0]) == {"["} and not signature.keys(own)
    if bracketed and not any("[" in form.symbols for form in forms):  # as in `[A, B] → C`
        return isinstance(pieces[-1], str) or sorts[-1] in ends
    return all(isinstance(pieces[at], str) or sorts[at] in ends for at in (0, -1))


def _stands_alone_clearly(signature: Signature, constructor: Constructor) -> bool:
    """A number among forms of other kinds, or a sort that is another with some constants more."""
    own, field = constructor.sort, constructor.fields[0]
    others = [c for c in signature.of(own).values() if c != constructor]
    if any(not c.added or (c.form and c.form.invisible) for c in others):
        return False
    if field.name in ("nat", "int"):
        return True
    return (
        bool(signature.of(field))
        and not signature.keys(field)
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
    given = set(signature.rival_keys(whole, constructor, pieces))
    others = [c.form for c in signature.declared(whole) if c.form and c != constructor]
    if key in given.union(_CONTINUING, later, *(form.symbols for form in others)):
        return False
    # Right after a symbol or a binder, nothing else can start.
    if any(pieces[at] in given and constructor.sort_in(pieces[at - 1]) for at in places[1:]):
        return False
    unclear = _compounds(signature, whole)
    return not any(re.match(r"[0-9_']", s) or any(s in each for each in unclear) for s in written)


@remembered
def _compounds(signature: Signature, sort: Shape) -> list[str]:
    """The symbols that could be cut into others, as `||` into two of `|`."""
    given = map(signature.keys, signature.within(sort))
    known = {"<"}.union(symbols(signature, sort), _CONTINUING, *given) - {"-->"}
    if not any(s.startswith("-") for s in symbols(signature, sort) - _ARROWS):
        known.discard("-")  # then it only starts a number
    part = any_of(map(re.escape, known)).pattern
    return [s for s in known if re.fullmatch(f"(?:{part})(?:{part}|{WORD})+", s)]

"""Notations that could not be told apart are refused where they are declared."""

from dataclasses import replace

from ...datalog.syntax import Notation, Shape
from ...errors import InputError, Place
from ..spelling import plain_symbol
from .forms import APPLICATION, ATOM, Constructor
from .signature import A_LIST, A_NAME, Outline, Signature
from .templates import Slot, Template, flat, respelled

_SYNONYMS = {"number": "int", "nat": "int", "symbol": "string"}  # to the eye


def without_clashes(
    signature: Signature, forms: list[tuple[Constructor, Notation]]
) -> list[Constructor]:
    """The constructors, less any ASCII spelling that was derived and would clash."""
    taken: dict[Shape, dict[Outline, str]] = {}
    sides = {
        (sort, APPLICATION): ("left", "application")
        for sort in map(Shape, signature.sorts)
        if signature.applies(sort)
    }

    def clash(constructor: Constructor, pieces: Template, name: str) -> str | None:
        sort, outline = constructor.sort, _outline(signature, constructor, pieces)
        if owner := _last_resort(signature, constructor, respelled(pieces, plain_symbol)):
            return owner
        known = taken.setdefault(sort, signature.outlines(sort))
        for other, owner in known.items():
            if owner != name and _confused(outline, other, sort):
                return owner
        known[outline] = name
        return None

    for constructor, notation in forms:
        form, name, place = constructor.form, _described(notation), notation.origin.place
        assert form
        for text, pieces in (notation.unicode, form.unicode), (notation.ascii, form.ascii):
            if text and pieces and (owner := clash(constructor, pieces, name)):
                raise text.error(f"this notation could not be told from {owner}", 0)
        if form.side and form.level < ATOM:
            side, owner = sides.setdefault((constructor.sort, form.level), (form.side, name))
            if side != form.side:
                both = f"this groups to the {form.side}, and {owner} to the {side}"
                raise InputError(f"at level {form.level}, {both}; give it another level", place)
        _check_no_circle(constructor, [each for each, _ in forms], place)
    checked: list[Constructor] = []
    for constructor, notation in forms:
        form = constructor.form
        if form and form.ascii and clash(constructor, form.ascii, _described(notation)):
            constructor = replace(constructor, form=replace(form, ascii=None))
        checked.append(constructor)
    return checked


def _last_resort(signature: Signature, constructor: Constructor, pieces: Template) -> str | None:
    """What a template would make ambiguous, though the printer has no other way to write it."""
    sort = constructor.sort
    match [constructor.sort_in(piece) or piece for piece in pieces]:
        case ["@" | "∘", Shape() as field] | [Shape() as field, "@" | "∘"] if (
            field == sort and signature.applies(sort)
        ):
            return "application"
        case [Shape() as first, ",", Shape() as second] if first == second == sort:
            own = {c.sort for c in signature.constructors if c.added}
            if any(signature.items(part) == sort for s in own for part in signature.within(s)):
                return "the items of a list"
        case [str(name), Shape()] if name != constructor.name and (name, 1) in signature.of(sort):
            return f"the constructor {name}"
        case _:
            pass
    return None


def _described(notation: Notation) -> str:
    return f"the notation of {notation.name} at {notation.origin.place}"


def _outline(signature: Signature, constructor: Constructor, pieces: Template) -> Outline:
    def seen(piece: str | Slot) -> str | Shape:
        sort = constructor.sort_in(piece)
        if isinstance(piece, str) or sort is None:
            return piece if isinstance(piece, str) else A_NAME
        wordy = signature.has_names(sort) or signature.constants(sort)
        if wordy and signature.has_names(constructor.sort) and not constructor.is_mark(piece):
            return constructor.sort  # either may be a name
        if signature.items(sort) and sort.name not in signature.unbracketed:
            return A_LIST if sort.args or sort.name in signature.literal else sort
        return Shape(_SYNONYMS.get(sort.name, sort.name))

    return tuple(map(seen, flat(respelled(pieces, plain_symbol))))


def _confused(one: Outline, other: Outline, sort: Shape) -> bool:
    """They are the same, or so in parentheses, or one is `if t then u` and the other goes on."""
    short, long = sorted((one, other), key=len)
    dangles = len(short) > 1 and short[0] != sort and short[-1] == sort
    wrapped = short != (sort,) and long == ("(", *short, ")")
    return long == short or wrapped or (dangles and long[: len(short)] == short)


def _check_no_circle(start: Constructor, forms: list[Constructor], place: Place) -> None:
    """Two sorts that stand for each other with no symbol give every text endless readings."""
    invisible = [each for each in forms if each.form and each.form.invisible]
    reached = [start.fields[0]] if start in invisible else []
    for sort in reached:
        if sort == start.sort:
            raise InputError("with no symbol, this leads back to its own sort: add one", place)
        reached += {c.fields[0] for c in invisible if c.sort == sort} - {*reached}

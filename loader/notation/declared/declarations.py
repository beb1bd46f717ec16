"""From `.sort` and `.notation` lines to a signature. Notation that clashes is refused here."""

import re
from collections import Counter
from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from itertools import accumulate

from ...datalog.sorts import Sorts
from ...datalog.syntax import Notation, Shape
from ...errors import InputError, suggestion
from ...parsing.excerpt import Excerpt
from .clashes import without_clashes
from .forms import APPLICATION, Constructor, Form
from .rows import with_rows
from .signature import JUDGEMENT, Signature
from .symbols import in_ascii, in_latex
from .templates import Row, Slot, Template, latex_template, template

_INFIX, _POSTFIX = 5, 20  # the levels of forms that are given none


def signature_of(
    base: Signature,
    sorts: Mapping[str, tuple[Shape, ...]],
    library: Container[str],
    notations: Iterable[Notation],
    columns: Mapping[str, tuple[Shape, ...]],
) -> Signature:
    """`base` has the forms of the `library`'s files. `columns` has the predicates' sorts."""
    sorts, kind = Sorts(sorts), type(base)
    constructors = [
        base.of(Shape(name)).get((shape.name, len(shape.args)))
        or Constructor(Shape(name), shape.name, shape.args)
        if shape.place and shape.place.file in library
        else Constructor(Shape(name), shape.name, shape.args, added=True, marks=base.marks)
        for name, shapes in sorts.items()
        if not sorts.collection(Shape(name))
        for shape in shapes
    ]
    constructors += [  # an entry is stored without its variable, and written with it
        Constructor(Shape(name), entry.name, (entry.variable, *entry.args), True, marks=base.marks)
        for name, shapes in sorts.items()
        for entry in shapes
        if entry.variable
    ]
    forms: dict[Constructor, tuple[Form, Notation]] = {}
    for notation in notations:  # a later one takes the place of an earlier one
        for constructor in _meant(notation, constructors, columns):
            constructor = replace(constructor, marks=base.marks)
            forms[constructor] = _form(notation, constructor, sorts), notation
    signature = kind(sorts, tuple(constructors))
    written = without_clashes(signature, [(replace(c, form=f), n) for c, (f, n) in forms.items()])
    return kind(sorts, (*(c for c in constructors if c not in forms), *written))


def with_judgements(
    signature: Signature, notations: Iterable[Notation], columns: Mapping[str, tuple[Shape, ...]]
) -> Signature:
    """With these judgements in place of its own. They may look alike."""
    constructors = [each for each in signature.constructors if each.sort != JUDGEMENT]
    for each in notations:
        plain = Constructor(JUDGEMENT, each.name, columns[each.name], True, marks=signature.marks)
        constructors.append(replace(plain, form=_form(each, plain, signature.sorts)))
    return type(signature)(signature.sorts, tuple(constructors))


def _meant(
    notation: Notation, constructors: list[Constructor], columns: Mapping[str, tuple[Shape, ...]]
) -> list[Constructor]:
    name, place = notation.name, notation.origin.place
    named = [each for each in constructors if each.name == name]
    if name in columns:
        named.append(Constructor(JUDGEMENT, name, columns[name], added=True))
    if not named:
        known = [*columns, *(each.name for each in constructors)]
        hint = suggestion(name, known) or "; declare it with .sort or .decl"
        raise InputError(f"{name} is no constructor and no declared predicate{hint}", place)
    if not (own := [each for each in named if each.added]):
        raise InputError(f"{name} is the library's constructor, and keeps its notation", place)
    if not (fitting := [each for each in own if len(each.fields) == len(notation.fields)]):
        shape = Shape(name, own[-1].fields)
        raise InputError(f"wrong arity: it is declared as {shape}; name each field", place)
    return [each for each in fitting if each.sort != JUDGEMENT] or fitting


def _slots(notation: Notation, constructor: Constructor) -> dict[str, Slot]:
    slots: dict[str, Slot] = {}
    for number, (names, sort) in enumerate(zip(notation.fields, constructor.fields, strict=True)):
        binders = sort.binders
        if len(names) != binders + 1:
            example = "".join(f"{name}. " for name in "xyzwuv"[:binders]) + names[-1]
            message = f"field {number + 1} of {notation.name} is of sort {sort}; write it {example}"
            raise InputError(message, notation.origin.place)
        shares = number in _sharing(notation, constructor)
        for at, name in list(enumerate(names))[binders * shares :]:
            if name in slots:
                raise InputError(f"{name} names two things here", notation.origin.place)
            slots[name] = Slot(number, at if at < binders else None)
    return slots


def _sharing(notation: Notation, constructor: Constructor) -> frozenset[int]:
    """The fields that stand under the same variables as the one before, as in a `letrec`."""

    def binders(sort: Shape) -> list[Shape]:
        return [replace(sort, args=sort.args[:-1]), *binders(sort.args[-1])] if sort.binders else []

    over = [(n[:-1], binders(s)) for n, s in zip(notation.fields, constructor.fields, strict=True)]
    return frozenset(at for at in range(1, len(over)) if over[at][0] and over[at] == over[at - 1])


def _form(notation: Notation, constructor: Constructor, sorts: Sorts) -> Form:
    slots = _slots(notation, constructor)

    def cut(text: Excerpt, latex: bool = False) -> Template:
        pieces = (latex_template if latex else template)(text.text, slots)
        _check_template(text, pieces, slots, latex)
        return pieces

    unicode = cut(notation.unicode)
    if notation.ascii and not notation.ascii.text.isascii():
        raise notation.ascii.error("this template is not ASCII", 0)
    ascii = cut(notation.ascii) if notation.ascii else in_ascii(unicode, slots)
    latex = cut(notation.latex, latex=True) if notation.latex else in_latex(unicode)

    def repeats(slot: Slot) -> bool:
        field = constructor.fields[slot.field]
        return bool(sorts.collection(field)) if slot.binder is None else slot.binder == field.many

    unicode, ascii = with_rows(unicode, repeats), ascii and with_rows(ascii, repeats)
    latex = with_rows(latex, repeats, latex=True)
    for text, pieces in (notation.ascii, ascii), (notation.latex, latex):
        if text and pieces and _repeated(pieces) != _repeated(unicode):
            raise text.error("both templates must repeat the same fields, with `...`", 0)
    for name, slot in slots.items():
        if slot.binder is not None and repeats(slot) and slot in unicode:
            message = (
                f"{name} stands for many variables, so repeat it, as in `λ({name}:Ts, ...). M`"
            )
            raise notation.unicode.error(message, 0)
    edges = _edges(constructor, unicode)
    if notation.ascii and _edges(constructor, ascii or ()) != edges:
        raise notation.ascii.error("both templates must start and end with the same fields", 0)
    form = Form(unicode, ascii, latex, sharing=_sharing(notation, constructor))
    return _ranked(form, notation, constructor)


def _repeated(pieces: Template) -> set[frozenset[Slot]]:
    return {frozenset(each.slots) for each in pieces if isinstance(each, Row)}


def _check_template(text: Excerpt, pieces: Template, slots: dict[str, Slot], latex: bool) -> None:
    if not pieces:
        raise text.error("this template is empty", 0)
    counts = Counter(pieces)
    for name, slot in slots.items():
        if counts[slot] != 1:
            raise text.error(f"{name} must stand once in the template, as a word of its own", 0)
    bare = re.sub(r"\\.", "", text.text) if latex else text.text
    depths = list(accumulate((each == "{") - (each == "}") for each in bare))
    if depths[-1] or min(depths) < 0:
        raise text.error("the braces of this template do not match", 0)
    for piece in () if latex else pieces:
        if isinstance(piece, Slot):
            continue
        at = max(text.text.find(piece), 0)
        if '"' in piece:
            raise text.error("a template has no double quotes, which strings need", at)
        if re.search(r"(?<!\|)--(?!>)|[#%$]|//|\\[,;:!]", piece):
            raise text.error(f"`{piece}` would be skipped, as a comment or as LaTeX", at)
        if re.fullmatch("[A-Z][0-9']*", piece):
            raise text.error(f"{piece} is not one of the fields named before `=`", at)


def _edges(constructor: Constructor, pieces: Template) -> list[Shape | None]:
    """The sorts of the fields that start and end a template."""
    return [constructor.sort_in(pieces[0]), constructor.sort_in(pieces[-1])]


def _ranked(form: Form, notation: Notation, constructor: Constructor) -> Form:
    """The form with its level and its side, as given or as its shape suggests."""
    place, edges = notation.origin.place, _edges(constructor, form.unicode)
    left, right = (sort == constructor.sort for sort in edges)
    if form.invisible and left:
        raise InputError("a field of the same sort cannot stand alone: add a symbol", place)
    if form.invisible or edges == [None, None]:
        return form
    if notation.level is not None and not (left <= notation.level <= 1000):
        raise InputError(f"the level of this notation must be from {int(left)} to 1000", place)
    if left and right:
        beside = form.symbols == {""}
        level, side = (
            APPLICATION if beside else _INFIX,
            notation.side or ("left" if beside else None),
        )
    elif left:
        level, side = _POSTFIX if edges[1] is None else _INFIX, "left"
    else:
        level, side = (0, "right") if right else (_INFIX, None)
    return replace(form, level=level if notation.level is None else notation.level, side=side)

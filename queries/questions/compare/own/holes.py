"""A context's hole. A reader sees the names of the binders above it, and the rules see indices."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from .....kb.generation.contexts import OPENING
from .....kb.generation.values import Part, Values
from .....kb.program.derived.grammar import Grammar, Range
from .....kb.program.derived.signature import HOLE
from .....loader import Bound, Free, Hole, InputError, Names, Struct, Value
from .....loader.notation.declared.signature import Constructor, Form
from .....loader.notation.printing.naming import fresh
from .....loader.notation.printing.table import ALPHABETS
from .....loader.notation.reading.reader import typed
from .... import result
from ....drawing.style import Style
from ....runs.run import Stage
from .setting import Setting, parts_of
from .text import context as in_words

_SPELLINGS = (r"⟨\s*[·.]?\s*⟩|□", r"\[\s*[·.]?\s*\]")  # with the first, [] is left to the notation
_MARK = Struct("the hole")


def named(setting: Setting, context: Value) -> Stage:
    """A context of the rules', with a name for each binder above its hole."""
    kb, family = setting.kb, setting.family
    parts = parts_of(kb, context, family.whole)
    hole = next(part for part in parts if getattr(part.value, "name", "") == OPENING)
    _, variables = result.parts(hole.value)
    pairs = zip(family.names, variables, strict=True)
    captured = {(sort, variable): name for (name, sort), variable in pairs}
    taken = {name for name, _ in family.names} | setting.signature.words(family.whole)
    names: list[str] = []
    for depth, sort in enumerate(hole.scope):
        variable = Bound(hole.scope[depth + 1 :].count(sort))
        alphabet = ALPHABETS[sort != family.hole]
        names.append(captured.get((sort, variable)) or fresh(None, {*taken, *names}, alphabet))
    return Stage(_with(setting, context, hole, Hole(tuple(names[::-1]))), family.whole)


def given(setting: Setting, context: str | Value) -> tuple[Value, Stage]:
    """A user's context, for the rules and to be shown."""
    kb, family = setting.kb, setting.family
    value = _read(setting, context) if isinstance(context, str) else context
    holes = [part for part in parts_of(kb, value, family.whole) if isinstance(part.value, Hole)]
    if len(holes) != 1 or holes[0].sort != family.hole:
        raise InputError(f"a context has one hole, where a value of sort {family.hole} may stand")
    (hole,) = holes
    assert isinstance(hole.value, Hole)
    scope = hole.scope[::-1]
    if len(hole.value.scope) != len(scope):  # then it names those of its own sort
        scope = tuple(sort for sort in scope if sort == hole.sort)
    above, variables = list(zip(hole.value.scope, scope, strict=False)), list[Value]()
    for name, sort in family.names:
        own = [each for each, its in above if its == sort]
        if name not in own and not family.open:
            raise InputError(f"the context has to bind {name}, which is free in a term")
        variables.append(Bound(own.index(name)) if name in own else Free(name))
    opened = _with(setting, value, hole, Struct(OPENING, (tuple(variables),)))
    return opened, Stage(value, family.whole)


def as_written(setting: Setting, context: Stage, term: Value, filled: Value) -> Value:
    """The filled context with the names of its parts, which the rules do not keep."""
    style = Style(Names((), setting.signature))
    inside = in_words(Stage(term, setting.family.hole), style)
    with suppress(InputError):
        whole = in_words(context, style).replace("⟨·⟩", f"({inside})")
        quiet = setting.kb.reader.but(note=lambda _: None)
        if (again := quiet.value(whole, context.sort)) == filled:
            return again
    return filled


def _read(setting: Setting, text: str) -> Value:
    kb, family = setting.kb, setting.family
    if family.whole == family.hole and HOLE in kb.program.sorts.constructors(family.whole):
        return kb.reader.context(text)
    found = next(filter(None, (list(re.finditer(each, text)) for each in _SPELLINGS)), [])
    if len(found) != 1:
        problem = (
            "has one hole, and this is a second" if found else "needs a hole, written [] or ⟨·⟩"
        )
        raise typed("context", text).error(f"a context {problem}", found[1].start() if found else 0)
    signature, (start, end) = kb.reader.signature, found[0].span()
    mark = Constructor(family.hole, _MARK.name, (), True, Form(("□",), None, ("□",)))
    reader = kb.reader.under(type(signature)(signature.sorts, (*signature.constructors, mark)))
    try:
        value = reader.value(text[:start] + "□".ljust(end - start) + text[end:], family.whole)
    except InputError as error:
        if not error.place or "\n" in text:
            raise
        place = typed("context", text).place(error.place.column - 1)
        raise InputError(error.message.replace("□", found[0][0]), place) from None
    parts = parts_of(kb, value, family.whole)
    hole = next(part for part in parts if part.value == _MARK)
    return _with(setting, value, hole, Hole(tuple(_hints(setting, parts, hole))[::-1]))


def _hints(setting: Setting, parts: Sequence[Part], hole: Part) -> Iterator[str]:
    """The names that were written at the binders above a part, outermost first."""
    grammar, by_path = Grammar(setting.kb.program), {part.path: part for part in parts}
    for depth, at in enumerate(hole.path):
        _, node, sort, _ = by_path[hole.path[:depth]]
        fields = [len(grammar.sorts.binds(f)) if f else 0 for _, f in grammar.fields(node, sort)]
        hints = [*getattr(node, "hints", ()), *[None] * sum(fields)][sum(fields[:at]) :]
        yield from (hint or "" for hint in hints[: fields[at]])


def _with(setting: Setting, context: Value, hole: Part, other: Value) -> Value:
    values = Values(Grammar(setting.kb.program), Range(setting.family.whole))
    return values.replaced(context, {hole.path: other})

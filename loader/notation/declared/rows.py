"""The part of a template that is repeated, as in `F(As, ...)` and `{Ls = Ms, ...}`."""

import re
from collections.abc import Callable

from .templates import Row, Slot, Template

_DOTS = re.compile(r"\s*(?:\.\.\.|…|\\[lc]?dots(?![A-Za-z]))")
_BRACKETS = re.compile(r"[()\[\]{}⟨⟩⟦⟧]|\\[lr]angle")
# A lone variable with such a name stands for the whole row, and any other for one item.
PLURAL = re.compile(r"_(?:#.*)?|.+s[0-9₀-₉']*")


def with_rows(pieces: Template, repeats: Callable[[Slot], bool], latex: bool = False) -> Template:
    """Dots repeat the lists before them, back to a bracket. What stands between is the separator.

    Dots that follow no field that `repeats` are a symbol like any other.
    """
    done: list[str | Slot] = []
    for piece in pieces:
        slots = [at for at, each in enumerate(done) if isinstance(each, Slot)]
        dots = _DOTS.search(piece) if isinstance(piece, str) else None
        if not (dots and slots and _may_repeat(done[slots[-1]], repeats)):
            done.append(piece)
            continue
        start = end = slots.pop()
        separator = (*done[end + 1 :], *filter(None, [dots.string[: dots.start()]]))
        while slots and _may_repeat(done[slots[-1]], repeats):
            between = "".join(map(str, done[slots[-1] + 1 : start]))
            if _BRACKETS.search(re.sub(r"(?<!\\)[{}]", "", between) if latex else between):
                break
            start = slots.pop()
        item = tuple(done[start : end + 1])
        first = min((each for each in item if isinstance(each, Slot)), key=_is_binder)
        row = Row(first.field, first.binder, item, separator)
        done[start:] = [row, *filter(None, [dots.string[dots.end() :]])]
    return tuple(done)


def _may_repeat(slot: str | Slot, repeats: Callable[[Slot], bool]) -> bool:
    return type(slot) is Slot and repeats(slot)


def _is_binder(slot: Slot) -> bool:
    return slot.binder is not None

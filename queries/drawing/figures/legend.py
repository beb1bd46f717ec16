"""Names for the long types that a wide proof repeats."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, TypeAlias, TypeVar

from ....loader import Node, Printer, Struct, Value
from ....loader.values import build
from ..formulas import Formula, lowered, name, operator, printed, shortened, width
from .figure import MOST_RULES, Display, Figure, Item, grown, levels

Types: TypeAlias = Sequence[Value]  # the types and environments of one judgement, of any sort
Typed = TypeVar("Typed", bound=Value)
_LONG = 20  # characters of a type
_NARROW = 100  # characters of a row of judgements; a proof within it needs no names


def _is_wide(proof: Figure) -> bool:
    widths: dict[int, int] = {}
    for figure in reversed(levels(proof, lambda each: each.premises, MOST_RULES)):
        above = sum(widths.get(id(premise), 0) for premise in figure.premises)
        widths[id(figure)] = max(above, width(figure.conclusion))
    return widths[id(proof)] > _NARROW


class Legend:
    """Names each type that several judgements have, if it is long even with its parts named."""

    def __init__(self, judgements: Iterable[Types], printer: Printer) -> None:
        self._tokens = printer.tokens
        self._short: dict[Value, Any] = {}
        self._meanings: dict[Value, Formula] = {}  # of the types that have a name
        uses = Counter(part for judgement in judgements for part in _parts(judgement))
        initials = {part[:1] for part in uses if isinstance(part, str)}
        stem = next(letter for letter in [*"LNPQRSW", "L_L"] if letter not in initials)
        names = (f"{stem}{n}" if printer.ascii else lowered(f"{stem}{n}") for n in count(1))
        for part, number in uses.items():  # each comes after its own parts
            short = self._short[part] = self._rebuilt(part)
            if number > 1 and (meaning := self._worth_a_name(short)):
                self._meanings[part], self._short[part] = meaning, printed(name(next(names)))

    def _worth_a_name(self, value: Value) -> Formula | None:
        """One with a variable that it does not bind means something else in each scope."""
        if not isinstance(value, Node) or all(isinstance(arg, int | str) for arg in value.args):
            return None
        formula, naming = self._tokens.named(value, self._tokens.names.sort_of(value))
        return formula if width(formula) >= _LONG and not (naming.outer or naming.free) else None

    def _rebuilt(self, value: Value) -> Value:
        if isinstance(value, Struct):
            return replace(value, fields=tuple(map(self.shortened, value.fields)))
        if isinstance(value, Node):
            fields = tuple(map(self.shortened, value.args))
            return build(value.functor, fields, self._tokens.signature.colours)
        return tuple(map(self.shortened, value)) if isinstance(value, tuple) else value

    def shortened(self, value: Typed) -> Typed:
        return self._short.get(value, value)

    def definitions(self, judgements: Iterable[Types]) -> tuple[Formula, ...]:
        used = {part for each in judgements if self._meanings for part in _parts(each)}
        return tuple(
            shortened((*self._short[type].formula, operator("="), *meaning))
            for type, meaning in self._meanings.items()
            if type in used
        )


def _parts(values: Types) -> Iterator[Value]:
    """Each value in these, once, and after the values in it."""
    seen: set[Value] = set()
    pending = [(value, False) for value in reversed(values)]
    while pending:
        value, ready = pending.pop()
        if ready:
            yield value
        elif value not in seen:
            seen.add(value)
            inside = value.args if isinstance(value, Node) else value
            pending.append((value, True))
            pending += [(v, False) for v in reversed(inside)] if isinstance(inside, tuple) else []


def displays(
    proofs: Sequence[Item],
    premises: Callable[[Item], Sequence[Item]],
    types: Callable[[Item], Types],
    inference: Callable[[Item, Legend], Figure],
    printer: Printer,
    most: int = MOST_RULES,
) -> list[Display]:
    """A display for each proof. A name means the same type in all of them."""

    def drawn(proof: Item, legend: Legend, most: int) -> Figure:
        return grown(proof, premises, lambda item: inference(item, legend), most)

    shown = [list(map(types, levels(proof, premises, most))) for proof in proofs]
    wide = any(_is_wide(drawn(proof, Legend((), printer), _NARROW)) for proof in proofs)
    legend = Legend((each for judgements in shown for each in judgements if wide), printer)
    return [
        Display((drawn(proof, legend, most),), legend.definitions(judgements))
        for proof, judgements in zip(proofs, shown, strict=True)
    ]

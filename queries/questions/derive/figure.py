"""Derivations as figures, with names for the long types that they repeat."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from ....loader import Arrow, Atom, Binding, Judgement, Node, Printer, Value
from ....loader.values import build
from ...drawing.figures.figure import MOST_RULES, Display, Figure, grown, levels
from ...drawing.tokens import Formula, lowered, tokens
from .question import Derivation

_LONG = 20  # characters of a type
_NARROW = 100  # characters of a row of judgements; a derivation within it needs no names


def displays(
    derivations: Sequence[Derivation], printer: Printer, most: int = MOST_RULES
) -> list[Display]:
    """A display for each derivation. A name means the same type in all of them."""
    shown = [levels(each, lambda node: node.premises, most) for each in derivations]
    wide = any(_is_wide(nodes, printer) for nodes in shown)
    legend = _Legend([node.conclusion for nodes in shown for node in nodes if wide], printer)

    def inference(node: Derivation) -> Figure:
        printed = printer.judgement(legend.shortened(node.conclusion), node.scope)
        return Figure(tokens(printed), node.rule)

    return [
        Display(
            (grown(derivation, lambda node: node.premises, inference, most),),
            legend.definitions([node.conclusion for node in nodes]),
        )
        for derivation, nodes in zip(derivations, shown, strict=True)
    ]


def _is_wide(nodes: list[Derivation], printer: Printer) -> bool:
    widths: dict[int, int] = {}
    for node in reversed(nodes):
        above = sum(widths.get(id(premise), 0) for premise in node.premises)
        widths[id(node)] = max(above, len(printer.judgement(node.conclusion, node.scope)))
        if widths[id(node)] > _NARROW:
            return True
    return False


class _Legend:
    """Names each type that several judgements have, if it is long even with its parts named."""

    def __init__(self, judgements: list[Judgement], printer: Printer) -> None:
        self._printer = printer
        self._short: dict[Value, Value] = {}
        self._meanings: dict[Value, Value] = {}  # of the types that have a name
        uses = Counter(part for judgement in judgements for part in _parts(judgement))
        initials = {part.name[:1] for part in uses if isinstance(part, Atom)}
        stem = next(letter for letter in [*"LNPQRSW", "L_L"] if letter not in initials)
        names = (f"{stem}{n}" if printer.ascii else lowered(f"{stem}{n}") for n in count(1))
        for part, number in uses.items():  # each comes after its own parts
            short = self._short[part] = self._rebuilt(part)
            if isinstance(short, Arrow) and number > 1 and len(printer.type(short)) >= _LONG:
                self._meanings[part], self._short[part] = short, Atom(next(names))

    def _rebuilt(self, value: Value) -> Value:
        if isinstance(value, Binding):
            return build(value.functor, (value.variable, self._short[value.multi]))
        if isinstance(value, Node):
            return build(value.functor, tuple(self._short[arg] for arg in value.args))
        return tuple(self._short[item] for item in value) if isinstance(value, tuple) else value

    def shortened(self, judgement: Judgement) -> Judgement:
        env, type = (self._short.get(part, part) for part in (judgement.env, judgement.type))
        return replace(judgement, env=env, type=type)

    def definitions(self, judgements: list[Judgement]) -> tuple[Formula, ...]:
        used = {part for each in judgements if self._meanings for part in _parts(each)}
        return tuple(
            tokens(f"{self._printer.value(self._short[type])} = {self._printer.value(meaning)}")
            for type, meaning in self._meanings.items()
            if type in used
        )


def _parts(judgement: Judgement) -> Iterator[Value]:
    """Each value in the environment and the type, once, and after the values in it."""
    seen: set[Value] = set()
    pending: list[tuple[Value, bool]] = [(judgement.type, False), (judgement.env, False)]
    while pending:
        value, ready = pending.pop()
        if ready:
            yield value
        elif value not in seen:
            seen.add(value)
            inside = value.args if isinstance(value, Node) else value
            pending.append((value, True))
            pending += [(v, False) for v in reversed(inside)] if isinstance(inside, tuple) else []

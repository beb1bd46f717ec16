"""A drawing before it is laid out: what the DOT and SVG writers have in common."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from ..formulas import Formula, Token, is_italic, printable, shortened, wrapped

Ink: TypeAlias = str  # one of `_INKS`, or a token's own, which is red
Dashes: TypeAlias = Literal["solid", "dashed", "dotted"]

# No meaning rests on a colour alone.
_INKS: dict[Ink, str] = {
    "ink": "#1b1f24",
    "faint": "#69727d",
    "eta": "#a85d00",
    "clash": "#c92a2a",
    "course": "#1c5fb8",
}
TINTS: dict[Ink, str] = {"eta": "#fff4dd", "clash": "#ffe8e6", "course": "#e9f1fc"}
FONT_SIZE, NOTE_SIZE = 16, 12


def rgb(ink: Ink) -> str:
    return _INKS.get(ink, "#c2255c")


@dataclass(frozen=True)
class Span:
    text: str
    ink: Ink = "ink"
    italic: bool = False


Line: TypeAlias = tuple[Span, ...]


@dataclass(frozen=True)
class Frame:
    ink: Ink = "faint"
    dashes: Dashes = "solid"
    double: bool = False


@dataclass(frozen=True)
class Node:
    """`notes` stand under the lines, in small print. `panel` is a position in `Graph.panels`.

    Where unconnected parts are packed, one that is `last` stands under the others.
    """

    lines: tuple[Line, ...]
    frame: Frame | None = None
    notes: tuple[Span, ...] = ()
    tooltip: str = ""
    panel: int | None = None
    last: bool = False


@dataclass(frozen=True)
class Stroke:
    """How an edge looks. A `piece` names a disc on it. One that is `hollow` has that ink."""

    ink: Ink = "ink"
    dashes: Dashes = "solid"
    bold: bool = False
    arrow: bool = False
    label: str = ""
    piece: str | None = None
    hollow: bool = False


@dataclass(frozen=True)
class Edge:
    """`ranks` says that it puts its target on a later level than its source."""

    source: int
    target: int
    stroke: Stroke = Stroke()
    ranks: bool = True


@dataclass(frozen=True)
class Key:
    """An entry of the legend."""

    text: str
    sample: Stroke | Frame | None = None


@dataclass
class Graph:
    """`options` are Graphviz's attributes for the whole graph. `panels` are titled regions."""

    title: str
    options: Mapping[str, str]
    nodes: list[Node] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    panels: list[Line] = field(default_factory=list)
    legend: list[Key] = field(default_factory=list)
    heading: list[Line] = field(default_factory=list)

    def add(self, node: Node) -> int:
        self.nodes.append(node)
        return len(self.nodes) - 1

    def explain(self, text: str, sample: Stroke | Frame | None = None) -> None:
        if (key := Key(printable(text), sample)) not in self.legend:
            self.legend.append(key)

    def remark(self, *sentences: str) -> None:
        for sentence in sentences:
            self.explain(sentence)


def formula(
    formula: Formula, width: int = 48, longest: int = 200, ink: Ink = "ink"
) -> tuple[Line, ...]:
    return tuple(tuple(spans(line, ink)) for line in wrapped(shortened(formula, longest), width))


def spans(line: Iterable[Token], ink: Ink = "ink") -> Iterator[Span]:
    for token in line:
        own = "faint" if token.kind == "elided" else token.ink
        yield Span(token.text, own or ink, italic=is_italic(token))

"""Where a drawing's parts stand, and the tidying that follows Graphviz's layout."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

from ....kb.graphs import components
from .graph import Graph

Point: TypeAlias = tuple[float, float]
_NARROWEST_SHELF = 700
_GAP = 14


@dataclass(frozen=True)
class Box:
    """In points, from the top left."""

    x: float
    y: float
    width: float
    height: float

    @property
    def corners(self) -> tuple[Point, Point]:
        return (self.x, self.y), (self.x + self.width, self.y + self.height)

    def moved(self, dx: float, dy: float) -> Self:
        return replace(self, x=self.x + dx, y=self.y + dy)


@dataclass(frozen=True)
class Curve:
    """A cubic spline's points, and the `tip` of an arrowhead after the last."""

    points: tuple[Point, ...]
    tip: Point | None

    def moved(self, dx: float, dy: float) -> Self:
        tip = self.tip and (self.tip[0] + dx, self.tip[1] + dy)
        return replace(self, points=tuple((x + dx, y + dy) for x, y in self.points), tip=tip)


@dataclass(frozen=True)
class Layout:
    """The lists are in the order of the graph's own."""

    nodes: list[Box]
    edges: list[Curve]
    panels: list[Box]


def around(boxes: Iterable[Box], curves: Iterable[Curve] = ()) -> Box:
    points = [*(p for box in boxes for p in box.corners), *(p for c in curves for p in c.points)]
    xs, ys = zip(*points or [(0, 0)], strict=True)
    return Box(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))


def _moved(graph: Graph, layout: Layout, moves: Sequence[Point]) -> Layout:
    """Each node by its own move, and each edge with its source."""
    nodes = [box.moved(*move) for box, move in zip(layout.nodes, moves, strict=True)]
    edges = [c.moved(*moves[e.source]) for c, e in zip(layout.edges, graph.edges, strict=True)]
    return Layout(nodes, edges, layout.panels)


def evened(graph: Graph, layout: Layout) -> Layout:
    """Panels of one height, each with its contents in the middle."""
    shifts: dict[int | None, float] = {None: 0}
    for number, panel in enumerate(layout.panels):
        inside = around(
            box for box, node in zip(layout.nodes, graph.nodes, strict=True) if node.panel == number
        )
        shifts[number] = panel.x - inside.x + (panel.width - inside.width) / 2
    whole = around(layout.panels)
    panels = [replace(panel, y=whole.y, height=whole.height) for panel in layout.panels]
    centred = _moved(graph, layout, [(shifts[node.panel], 0) for node in graph.nodes])
    return replace(centred, panels=panels)


def shelved(graph: Graph, layout: Layout) -> Layout:
    """The unconnected parts in centred rows, tallest first. Graphviz would scatter them."""
    parts = _parts(graph, layout)
    area = sum((box.width + _GAP) * (box.height + _GAP) for _, box in parts)
    room = max(_NARROWEST_SHELF, 1.2 * math.sqrt(area), *(box.width for _, box in parts))
    parts.sort(key=lambda part: (graph.nodes[part[0][0]].last, -round(part[1].height)))
    shelves: list[list[tuple[list[int], Box]]] = []
    used = math.inf
    for members, box in parts:
        if used + box.width > room or graph.nodes[members[0]].last:
            shelves.append([])
            used = 0
        shelves[-1].append((members, box))
        used += box.width + _GAP
    moves: dict[int, Point] = {}
    y = 0
    for shelf in shelves:
        x = -sum(box.width + _GAP for _, box in shelf) / 2
        for members, box in shelf:
            moves |= dict.fromkeys(members, (x - box.x, y - box.y))
            x += box.width + _GAP
        y += max(box.height for _, box in shelf) + _GAP * (1 + (len(shelf[0][0]) > 1))
    return _moved(graph, layout, [moves[number] for number in range(len(graph.nodes))])


def _parts(graph: Graph, layout: Layout) -> list[tuple[list[int], Box]]:
    """The nodes of each connected part, and the room that it takes."""
    neighbours: dict[str, list[str]] = {str(number): [] for number in range(len(graph.nodes))}
    for edge in graph.edges:
        neighbours[str(edge.source)].append(str(edge.target))
        neighbours[str(edge.target)].append(str(edge.source))
    part = components(neighbours)
    members, curves = defaultdict(list), defaultdict(list)
    for number in range(len(graph.nodes)):
        members[part[str(number)]].append(number)
    for edge, curve in zip(graph.edges, layout.edges, strict=True):
        curves[part[str(edge.source)]].append(curve)
    return [(ns, around((layout.nodes[n] for n in ns), curves[p])) for p, ns in members.items()]

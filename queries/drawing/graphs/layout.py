"""Positions for a drawing, from the Graphviz that the pygraphviz wheel bundles.

Graphviz sees only empty boxes, sized here, so the result does not depend on the installed fonts.
It runs in a process of its own, as it can neither be interrupted nor given a time limit.
"""

import json
import subprocess
import sys
import unicodedata
from typing import Any

from ....kb import EngineError, LimitExceeded
from .arrangement import Box, Curve, Layout, Point, evened, shelved
from .dot import Attributes, source
from .graph import FONT_SIZE, NOTE_SIZE, Graph, Line, Node

LINE_HEIGHT, NOTE_HEIGHT = 20, 15
WIDER = 1.25  # than Times, the font that stands in for it may be
_POINTS_AN_INCH = 72
_LARGE = 300  # edges, beyond which Graphviz is asked to polish less
_LONGEST_WAIT = 2**31 // 1000  # seconds: the system counts milliseconds in 32 bits
_HASTY = {"nslimit": "2", "nslimit1": "2", "mclimit": "0.3", "splines": "line"}
_SCRIPT = """
import sys, pygraphviz
graph = pygraphviz.AGraph(string=sys.stdin.read())
sys.stdout.buffer.write(graph.draw(format="json0", prog="dot"))
"""
# In ems, near enough to Times. Anything else is taken to be wide.
_WIDTHS = {
    character: width
    for width, characters in {
        0.27: " .,:;'|ijlt",
        0.35: '()[]frI-/\\"',
        0.5: "abcdeghknopqsuvxyzλη?*_0123456789J",
        0.62: "∘•=<>+EFLPSTZ",
        0.72: "mwABCDGHKNOQRUVXY",
    }.items()
    for character in characters
}


def text_width(text: str, size: int = FONT_SIZE) -> float:
    return size * sum(map(_character_width, text))


def line_width(line: Line) -> float:
    return sum(text_width(span.text) for span in line)


def _character_width(character: str) -> float:
    if character in _WIDTHS or unicodedata.combining(character):
        return _WIDTHS.get(character, 0)
    return 0.58 if character.islower() else 1.0


def text_height(node: Node) -> int:
    return LINE_HEIGHT * len(node.lines) + NOTE_HEIGHT * len(node.notes)


def lay_out(graph: Graph, seconds: float) -> Layout:
    if not graph.nodes:
        return Layout([], [], [])
    defaults = {
        "graph": _HASTY if len(graph.edges) > _LARGE else {},
        "node": {"shape": "box", "fixedsize": "true", "label": ""},
        "edge": {"arrowsize": "0.8"},
    }
    numbers = iter(range(len(graph.edges)))
    text = source(graph, defaults, _sized, lambda _: {"id": str(next(numbers))}, _room_for)
    placed = _graphviz(text, seconds)
    objects = {each["name"]: each for each in placed["objects"]}
    edges = {each.get("id"): each for each in placed.get("edges", ())}
    nodes = [_node_box(objects[f"n{number}"]) for number in range(len(graph.nodes))]
    straight = [_between(nodes[edge.source], nodes[edge.target]) for edge in graph.edges]
    layout = Layout(
        nodes,
        [_curve(edges[str(number)].get("pos")) or line for number, line in enumerate(straight)],
        [_panel_box(objects[f"cluster{number}"]) for number in range(len(graph.panels))],
    )
    if graph.panels:
        return evened(graph, layout)
    return shelved(graph, layout) if "pack" in graph.options else layout


def _sized(node: Node) -> Attributes:
    widths = [*map(line_width, node.lines), *(text_width(n.text, NOTE_SIZE) for n in node.notes)]
    across, down = (20, 10) if node.frame else (6, 4)
    width, height = max(widths) * WIDER + across, text_height(node) + down
    return {"width": f"{width / _POINTS_AN_INCH:.3f}", "height": f"{height / _POINTS_AN_INCH:.3f}"}


def _room_for(title: Line) -> Attributes:
    size = f'WIDTH="{WIDER * line_width(title) + 12:.0f}" HEIGHT="{LINE_HEIGHT}"'
    return {"label": f'<<TABLE BORDER="0"><TR><TD {size}></TD></TR></TABLE>>'}


def _graphviz(text: str, seconds: float) -> dict[str, Any]:
    command = [sys.executable, "-P", "-c", _SCRIPT]  # -P: no module of the user's folder
    wait = seconds if seconds < _LONGEST_WAIT else None
    try:
        done = subprocess.run(command, input=text.encode(), capture_output=True, timeout=wait)
    except subprocess.TimeoutExpired:
        raise LimitExceeded.of_time(seconds) from None
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise EngineError(f"stopped: the layout failed ({cause}); --format dot needs none")
    return json.loads(done.stdout)


def _point(text: str) -> Point:
    x, y = map(float, text.split(",")[-2:])
    return x, -y  # Graphviz counts upwards


def _node_box(node: dict[str, str]) -> Box:
    width, height = (float(node[side]) * _POINTS_AN_INCH for side in ("width", "height"))
    x, y = _point(node["pos"])
    return Box(x - width / 2, y - height / 2, width, height)


def _panel_box(cluster: dict[str, str]) -> Box:
    left, bottom, right, top = map(float, cluster["bb"].split(","))
    return Box(left, -top, right - left, top - bottom)


def _curve(position: str | None) -> Curve | None:
    if not position:
        return None
    words = position.split(";")[0].split()
    tip = next((_point(word) for word in words if word.startswith("e,")), None)
    return Curve(tuple(_point(word) for word in words if word[0] not in "se"), tip)


def _between(first: Box, second: Box) -> Curve:
    """For an edge that Graphviz gave up on."""
    start, end = ((box.x + box.width / 2, box.y + box.height / 2) for box in (first, second))
    return Curve((start, start, end, end), None)

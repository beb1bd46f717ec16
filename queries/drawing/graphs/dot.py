"""A drawing in Graphviz's language."""

from collections.abc import Callable, Iterator, Mapping
from html import escape
from itertools import groupby
from operator import attrgetter

from ..formulas import printable
from .graph import FONT_SIZE, NOTE_SIZE, TINTS, Edge, Frame, Graph, Line, Node, Span, Stroke, rgb

Attributes = Mapping[str, str]


def dot(graph: Graph) -> str:
    """The drawing with its text and colours, for the user's own Graphviz."""
    legend = [(Span(f"{_in_words(key.sample)}{key.text}", "faint"),) for key in graph.legend]
    label = _label([*graph.heading, *legend])
    font = {"fontname": "Times"}
    defaults = {
        "graph": font | {"fontsize": str(NOTE_SIZE), "label": label, "pad": "0.15"},
        "node": font | {"fontsize": str(FONT_SIZE), "shape": "box", "width": "0", "height": "0"},
        "edge": font | {"fontsize": str(NOTE_SIZE), "arrowsize": "0.7"},
    }
    return source(graph, defaults, _node, _edge, lambda title: {"label": _label([title])})


def source(
    graph: Graph,
    defaults: Mapping[str, Attributes],
    of_node: Callable[[Node], Attributes],
    of_edge: Callable[[Edge], Attributes],
    of_panel: Callable[[Line], Attributes],
) -> str:
    """The graph's structure, with the attributes that the functions give."""
    lines = [f"{kind} {_listed(attributes)}" for kind, attributes in defaults.items()]
    lines.append(f"graph {_listed(graph.options)}")
    if "ordering" in graph.options:  # a tree, whose edges fan out from under each node
        lines.append('edge [tailport="s", headport="n"]')
    lines += [f"n{number} {_listed(of_node(node))}" for number, node in enumerate(graph.nodes)]
    lines += _panels(graph, of_panel)
    for edge in graph.edges:
        placing = {} if edge.ranks else {"constraint": "false"}
        placing |= {"weight": "8"} if edge.stroke.bold else {}  # which keeps a path straight
        placing |= {} if edge.stroke.arrow else {"dir": "none"}
        lines.append(f"n{edge.source} -> n{edge.target} {_listed({**placing, **of_edge(edge)})}")
    return "\n".join(["digraph {", *(f"  {line}" for line in lines), "}"])


def _panels(graph: Graph, of_panel: Callable[[Line], Attributes]) -> Iterator[str]:
    firsts = []
    for number, title in enumerate(graph.panels):
        members = [f"n{n}" for n, node in enumerate(graph.nodes) if node.panel == number]
        look = {"style": "rounded", "color": "#c5cbd3", "fontsize": str(FONT_SIZE), "margin": "14"}
        attributes = _listed({**look, **of_panel(title)})
        yield f"subgraph cluster{number} {{ graph {attributes}; {' '.join(members)} }}"
        firsts.append(members[0])
    if firsts:  # a common parent is the one sure way to keep the panels in order
        yield 'top [style="invis", shape="point", label=""]'
        yield from (f'top -> {first} [style="invis", weight="0"]' for first in firsts)


def _listed(attributes: Attributes) -> str:
    """Only `_label` makes a value in angle brackets, and the user's text is in no other."""
    pairs = (f"{k}={v}" if v.startswith("<") else f'{k}="{v}"' for k, v in attributes.items())
    return f"[{', '.join(pairs)}]"


def _node(node: Node) -> Attributes:
    label = {"label": _label(list(node.lines), node.notes)}
    if (frame := node.frame) is None:
        return label | {"shape": "plaintext", "margin": "0.03"}
    return label | {
        "style": f"rounded,filled,{frame.dashes}",
        "color": rgb(frame.ink),
        "fillcolor": TINTS.get(frame.ink, "white"),
        "peripheries": str(1 + frame.double),
    }


def _edge(edge: Edge) -> Attributes:
    stroke = edge.stroke
    look = {"color": rgb(stroke.ink), "style": stroke.dashes}
    look |= {"penwidth": "2.4"} if stroke.bold else {}
    text = "●○"[stroke.hollow] if stroke.piece else stroke.label
    return look | ({"label": _label([(Span(f" {text}", stroke.ink),)])} if text else {})


def _label(lines: list[Line], notes: tuple[Span, ...] = ()) -> str:
    small = [f'<FONT POINT-SIZE="{NOTE_SIZE}">{_line((note,))}</FONT>' for note in notes]
    return f"<{'<BR/>'.join([*map(_line, lines), *small]) or ' '}>"


def _line(line: Line) -> str:
    # Graphviz spaces runs of text unevenly, so they are kept few, and none is italic.
    parts = []
    for ink, run in groupby(line, key=attrgetter("ink")):
        text = escape(printable("".join(span.text for span in run)), quote=False)
        text = text.replace("\\", "\\\\").replace("]", "&#93;")
        parts.append(text if ink == "ink" else f'<FONT COLOR="{rgb(ink)}">{text}</FONT>')
    return "".join(parts)


def _in_words(sample: Stroke | Frame | None) -> str:
    """A DOT legend cannot show a sample, so it describes one."""
    hues = {"eta": "amber ", "clash": "red ", "course": "blue ", "ink": "", "faint": ""}
    match sample:
        case Frame(ink, dashes, double):
            kind = "double " if double else "" if dashes == "solid" else f"{dashes} "
            return f"{kind}{hues.get(ink, 'red ')}box: "
        case Stroke(piece=str(piece)):
            return f"{piece} disc: "
        case Stroke(ink, dashes, bold, arrow):
            kind = "bold " if bold else f"{dashes} {hues.get(ink, 'red ')}"
            return f"{kind}{'arrow' if arrow else 'line'}: "
    return ""

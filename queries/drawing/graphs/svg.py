"""A drawing as SVG. Colours are attributes, and classes let a page restyle them."""

import math
import textwrap
from collections.abc import Iterator
from html import escape
from itertools import groupby

from ..formulas import printable
from .arrangement import Box, Curve, Point, around
from .graph import FONT_SIZE, NOTE_SIZE, TINTS, Frame, Graph, Ink, Line, Node, Span, Stroke, rgb
from .layout import LINE_HEIGHT, NOTE_HEIGHT, WIDER, lay_out, line_width, text_height, text_width

_FONTS = "'Times New Roman', 'Liberation Serif', Times, serif"
_DASHES = {
    "solid": "",
    "dashed": ' stroke-dasharray="5 3.5"',
    "dotted": ' stroke-dasharray="1.5 3"',
}
_MARGIN, _SAMPLE, _KEY_HEIGHT = 14, 30, 19
_NARROWEST_LEGEND = 340


def svg(graph: Graph, seconds: float) -> str:
    """A picture with a white background of its own."""
    layout = lay_out(graph, seconds)
    whole = around([*layout.nodes, *layout.panels], layout.edges)
    across, down = whole.width, whole.height
    legend, extent = _legend(graph, max(across, _NARROWEST_LEGEND))
    inner = max(across, extent[0], *(WIDER * line_width(line) for line in graph.heading))
    top = LINE_HEIGHT * len(graph.heading) + 1.5 * _MARGIN * bool(graph.heading)
    down += top
    width = math.ceil(inner + 2 * _MARGIN)
    height = math.ceil(down + 2 * _MARGIN + (extent[1] + _MARGIN if legend else 0))
    shift = _at((_MARGIN - whole.x + (inner - across) / 2, _MARGIN + top - whole.y))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="{_FONTS}" font-size="{FONT_SIZE}">',
        f"<title>{_text(graph.title)}</title>",
        f'<rect class="ck-paper" width="{width}" height="{height}" rx="6" fill="#fff"/>',
        *_heading(graph.heading, width),
        f'<g transform="translate({shift})">',
        *map(_panel, graph.panels, layout.panels),
        *map(_edge, (edge.stroke for edge in graph.edges), layout.edges),
        *map(_node, graph.nodes, layout.nodes),
        "</g>",
        f'<g transform="translate({_at(((width - extent[0]) / 2, down + 2 * _MARGIN))})">',
        *legend,
        "</g></svg>",
    ]
    return "\n".join(parts)


def _at(point: Point) -> str:
    return f"{point[0]:.1f},{point[1]:.1f}"


def _text(text: str) -> str:
    return escape(printable(text), quote=False)


def _filled(ink: Ink) -> str:
    return f'class="ck-fill-{ink}" fill="{rgb(ink)}"'


def _line(line: Line, at: Point, size: int = FONT_SIZE, anchor: str = "middle") -> str:
    runs = []
    for (ink, italic), run in groupby(line, key=lambda span: (span.ink, span.italic)):
        text = _text("".join(span.text for span in run))
        look = f" {_filled(ink)}" * (ink != "ink") + ' font-style="italic"' * italic
        runs.append(f"<tspan{look}>{text}</tspan>" if look else text)
    sized = f' font-size="{size}"' * (size != FONT_SIZE)
    place = f'x="{at[0]:.1f}" y="{at[1]:.1f}" text-anchor="{anchor}"'
    return f'<text {place} {_filled("ink")}{sized} xml:space="preserve">{"".join(runs)}</text>'


def _rectangle(box: Box, look: str, inset: float = 0) -> str:
    size = f'width="{box.width - 2 * inset:.1f}" height="{box.height - 2 * inset:.1f}"'
    return f'<rect x="{box.x + inset:.1f}" y="{box.y + inset:.1f}" {size} rx="{5 - inset}" {look}/>'


def _frame(frame: Frame, box: Box) -> str:
    look = (
        f'class="ck-stroke-{frame.ink} ck-tint-{frame.ink}" stroke="{rgb(frame.ink)}" '
        f'fill="{TINTS.get(frame.ink, "#fff")}"{_DASHES[frame.dashes]}'
    )
    look += ' stroke-width="2"' * (frame.ink == "clash")
    return _rectangle(box, look) + (_rectangle(box, look, 2.5) if frame.double else "")


def _heading(lines: list[Line], width: float) -> Iterator[str]:
    for number, line in enumerate(lines, 1):
        yield _line(line, (width / 2, _MARGIN + LINE_HEIGHT * number - 5))
    if lines:
        rule = f"M{_MARGIN},{1.7 * _MARGIN + LINE_HEIGHT * len(lines):.1f} H{width - _MARGIN}"
        yield f'<path d="{rule}" stroke="{rgb("faint")}" stroke-opacity="0.4"/>'


def _panel(title: Line, box: Box) -> str:
    look = f'fill="none" stroke="{rgb("faint")}" stroke-opacity="0.4"'
    return _rectangle(box, look) + _line(title, (box.x + box.width / 2, box.y + 24))


def _node(node: Node, box: Box) -> str:
    parts = [f"<title>{_text(node.tooltip)}</title>"] if node.tooltip else []
    parts += [_frame(node.frame, box)] if node.frame else []
    x, y = box.x + box.width / 2, box.y + (box.height - text_height(node)) / 2
    for line in node.lines:
        y += LINE_HEIGHT
        parts.append(_line(line, (x, y - 5)))
    for note in node.notes:
        y += NOTE_HEIGHT
        parts.append(_line((note,), (x, y - 4), NOTE_SIZE))
    return f'<g class="ck-node">{"".join(parts)}</g>'


def _edge(stroke: Stroke, curve: Curve) -> str:
    first, *rest = map(_at, curve.points)
    look = f'class="ck-stroke-{stroke.ink}" stroke="{rgb(stroke.ink)}"{_DASHES[stroke.dashes]}'
    width = 2.6 if stroke.bold else 1
    parts = [f'<path d="M{first} C{" ".join(rest)}" fill="none" {look} stroke-width="{width}"/>']
    if curve.tip:
        parts.append(_arrowhead(curve.points[-1], curve.tip, stroke))
    x, y = _middle(curve)
    if stroke.piece:
        fill, ink = ("#fff", stroke.piece) if stroke.hollow else ("#000", "ink")
        rim = f'class="ck-stroke-{ink}" stroke="{rgb(ink)}"'
        parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="4" fill="{fill}" {rim}/>')
    if stroke.label:
        parts.append(_line((Span(stroke.label, stroke.ink),), (x + 5, y + 4), NOTE_SIZE, "start"))
    return f'<g class="ck-edge">{"".join(parts)}</g>'


def _arrowhead(base: Point, tip: Point, stroke: Stroke) -> str:
    spread = 0.55 if stroke.bold else 0.36
    dx, dy = (tip[1] - base[1]) * spread, (base[0] - tip[0]) * spread
    corners = (tip, (base[0] + dx, base[1] + dy), (base[0] - dx, base[1] - dy))
    return f'<polygon points="{" ".join(map(_at, corners))}" {_filled(stroke.ink)}/>'


def _middle(curve: Curve) -> Point:
    segments = len(curve.points) // 3
    start = segments // 2 * 3
    if segments % 2 == 0:
        return curve.points[start]
    a, b, c, d = curve.points[start : start + 4]
    return (a[0] + 3 * (b[0] + c[0]) + d[0]) / 8, (a[1] + 3 * (b[1] + c[1]) + d[1]) / 8


def _legend(graph: Graph, room: float) -> tuple[list[str], Point]:
    """The keys in rows of at most `room` points, with the width and height that they take."""
    parts: list[str] = []
    x = y = widest = 0.0
    for text, sample in _keys(graph, room):
        indent = _SAMPLE + 6 if sample else 0
        width = indent + WIDER * text_width(text, NOTE_SIZE)
        if not parts or not sample or x + width > room:
            x, y = 0, y + _KEY_HEIGHT
        if isinstance(sample, Frame):
            parts.append(_frame(sample, Box(x + 4, y - 16, _SAMPLE - 4, 14)))
        elif sample:
            start, tip = (x, y - 9), (x + _SAMPLE, y - 9)
            end = (tip[0] - 8 * sample.arrow, tip[1])
            parts.append(
                _edge(sample, Curve((start, start, end, end), tip if sample.arrow else None))
            )
        parts.append(_line((Span(text, "faint"),), (x + indent, y - 5), NOTE_SIZE, "start"))
        widest, x = max(widest, x + width), x + width + 18
    return parts, (widest, y)


def _keys(graph: Graph, room: float) -> Iterator[tuple[str, Stroke | Frame | None]]:
    """Those with a sample, and then the remarks, a line at a time."""
    yield from ((key.text, key.sample) for key in graph.legend if key.sample)
    for key in graph.legend:
        lines = (
            () if key.sample else textwrap.wrap(key.text, int(room / 4.9), break_on_hyphens=False)
        )
        yield from ((line, None) for line in lines)

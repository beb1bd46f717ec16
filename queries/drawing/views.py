"""The ways to show a result. A question registers its own, for the type of its result."""

from collections.abc import Iterator, Mapping
from functools import singledispatch
from typing import Any, Protocol

from ...kb import KnowledgeBase
from ...loader import Names, Printer
from .graphs.graph import Graph
from .style import Style


class Shown(Protocol):
    """What every view may ask of a result."""

    @property
    def names(self) -> Names: ...

    @property
    def shortcuts_off(self) -> Mapping[str, str]: ...


@singledispatch
def text(result: Shown, style: Style) -> Iterator[str]:
    """Lines, none of them blank: in a regression script, a blank line ends the output."""
    raise NotImplementedError


@singledispatch
def json(result: Shown, style: Style) -> dict[str, Any]:
    raise NotImplementedError


@singledispatch
def latex(result: Shown, printer: Printer) -> Iterator[str]:
    """The lines of a document's body."""
    raise NotImplementedError


@singledispatch
def html(result: Shown, kb: KnowledgeBase) -> Iterator[str]:
    """The elements of a page. `kb` answers what a picture shows beyond the result itself."""
    raise NotImplementedError


@singledispatch
def title(result: Shown) -> str:
    """Of a page."""
    return "checkers"


@singledispatch
def graph(result: Shown, kb: KnowledgeBase) -> Graph:
    """For DOT and SVG."""
    raise NotImplementedError


def formats(result: Shown) -> list[str]:
    """The pictures that a result has."""
    views = {"latex": latex, "html": html, "dot": graph, "svg": graph}
    return [
        name for name, view in views.items() if view.dispatch(type(result)) != view.dispatch(object)
    ]

"""The ways to show a result. A question registers its own, for the type of its result."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cache, singledispatch
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, cast, get_type_hints

from ...kb import KnowledgeBase
from ...loader import Names, Printer
from .style import Style

if TYPE_CHECKING:
    from .figures.figure import Block
    from .graphs.graph import Graph


class Shown(Protocol):
    """What every view may ask of a result."""

    @property
    def names(self) -> Names: ...

    @property
    def assumed(self) -> tuple[str, ...]: ...

    @property
    def shortcuts_off(self) -> Mapping[str, str]: ...

    @property
    def outline(self) -> bool: ...


@singledispatch
def text(result: Shown, style: Style) -> Iterator[str]:
    """Lines, none of them blank: in a regression script, a blank line ends the output."""
    raise NotImplementedError


@singledispatch
def json(result: Shown, style: Style) -> dict[str, Any]:
    raise NotImplementedError


@singledispatch
def figures(result: Shown, style: Style) -> Iterator[Block]:
    """A document, which is drawn as text with bars, and in LaTeX and HTML if they have no view."""
    raise NotImplementedError


IN_NOTEBOOKS: set[type] = set()  # beside the results that have a view in HTML


def document(view: Callable[[Any, Style], Iterator[Block]]) -> Callable[..., Iterator[Block]]:
    """Registers `figures` that a notebook shows too."""
    IN_NOTEBOOKS.add(get_type_hints(view)["result"])
    return figures.register(view)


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
def is_an_answer(result: Shown) -> bool:
    """Whether shortcuts had a part in it, as they have none in a listing."""
    return True


@singledispatch
def graph(result: Shown, kb: KnowledgeBase) -> Graph:
    """For DOT and SVG."""
    raise NotImplementedError


@cache
def _register_pictures(module: str) -> None:
    """They lie beside the result's class. Most commands draw nothing, and never import them."""
    if module.startswith("checkers."):
        for path in Path(import_module(module).__file__ or "").parent.glob("*picture.py"):
            import_module(f"{module.rpartition('.')[0]}.{path.stem}")


def has(view: Callable[..., object], result: Shown) -> bool:
    for kind in type(result).__mro__[:-1]:
        _register_pictures(kind.__module__)
    dispatch = cast(Any, view).dispatch
    return dispatch(type(result)) != dispatch(object)


def formats(result: Shown) -> list[str]:
    """The pictures that a result has."""
    views = {"latex": (latex, figures), "html": (html, figures), "figure": (figures,)}
    views |= {"dot": (graph,), "svg": (graph,)}
    return [name for name, some in views.items() if any(has(view, result) for view in some)]

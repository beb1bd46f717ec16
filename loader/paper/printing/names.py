"""Finding the user's names again, in the paper's terms as in any other value."""

from collections.abc import Iterable, Sequence
from typing import Any

from ...datalog.syntax import Shape
from ...notation.declared.signature import Signature
from ...notation.printing import original_names
from ...notation.printing.original_names import APPLICATION, View
from ...values import Bound, Free, Hole, Node, Struct, Value
from ..classes import App, Atom, Lam
from ..signature import ENV, LINEAR, MULTI, NOTHING_ADDED, TERM
from .layout import viewed

_COLLECTED: dict[tuple[Shape, ...], Shape] = {(LINEAR,): MULTI, (Shape("binding"),): ENV}


class Names(original_names.Names):
    """The names of the binders in some source values, to give back to what was made of them.

    The `signature` has the names and the notation of a user's constructors.
    """

    def __init__(self, terms: Iterable[Value], signature: Signature = NOTHING_ADDED) -> None:
        super().__init__(terms, signature)

    def sort_of(self, value: Value) -> Shape:
        if isinstance(value, Lam | App | Bound | Free | Hole):
            return TERM
        sort = super().sort_of(value)
        return _COLLECTED.get(sort.args, sort)

    def view(self, node: Any, sort: Shape) -> View:  # noqa: ANN401
        kind = type(node)
        if kind is Bound or kind is Free:
            return node, None, None, ()
        if sort is not TERM or kind is Struct:
            kind = type(node := viewed(node, sort, self.signature))
        if kind is App:
            return (
                APPLICATION,
                node.colour.name,
                None,
                ((node.function, TERM), (node.argument, TERM)),
            )
        if kind is Lam:
            return Lam, node.colour.name, ("term", node.hint), ((node.body, TERM),)
        return (node, None, None, ()) if kind in (Hole, Atom) else super().view(node, sort)

    def rebuilt(self, node: Any, parts: Sequence[Any], name: str | None) -> Any:  # noqa: ANN401
        if isinstance(node, Node) and len(parts) < len(node.args):  # the colour is no part
            return Lam(node.args[0], parts[0], name) if name else App(node.args[0], *parts)  # pyright: ignore
        return super().rebuilt(node, parts, name)

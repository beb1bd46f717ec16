"""Giving the user's variable names back to values that went through an engine."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any, Self, TypeAlias

from ...datalog.syntax import Shape
from ...values import CONS, LIST, Bound, Free, Node, Struct, Value, build
from ..declared.signature import ANY, Signature
from .naming import Binder, fresh
from .table import constructor_of, likely_sort

_CANDIDATES = 48  # source abstractions tried for one binder
_LOOK_AHEAD = 24  # nodes compared for one candidate
_SEARCHES = 200  # binders of one value for which candidates are tried at all


@dataclass(frozen=True, slots=True)
class Abstraction:
    """A field under one of its binders, whose variable is of the sort `binds`."""

    binds: str
    body: Value | Abstraction
    hint: str | None = field(compare=False)


Part: TypeAlias = tuple[Any, Shape]  # a value or an abstraction, with the sort of what is in it
# One level of a part: its head; a mark, which no rule changes; the sort that it binds, with a
# hint, if it is an abstraction; and the parts in it.
View: TypeAlias = tuple[Hashable, Hashable, tuple[str, str | None] | None, Sequence[Part]]
APPLICATION = "an application"  # the head of two parts side by side


class Names:
    """The names of the binders in some source values. A wrong guess only costs a name.

    Values are compared by hash, or to a small depth, so that the effort stays linear.
    """

    def __init__(self, terms: Iterable[Value], signature: Signature) -> None:
        self.signature = signature
        self._terms = list(terms)

    def under(self, signature: Signature) -> Self:
        return type(self)(self._terms, signature)

    def sort_of(self, value: Value) -> Shape:
        return likely_sort(self.signature, value)

    def view(self, node: Any, sort: Shape) -> View:  # noqa: ANN401
        if isinstance(node, Abstraction):
            return Abstraction, node.binds, (node.binds, node.hint), [(node.body, sort)]
        item = self.signature.items(sort) or ANY
        if isinstance(node, tuple):
            return LIST, None, None, [(each, item) for each in node]
        if not isinstance(node, Node) or isinstance(node, Bound | Free):
            return node, None, None, ()
        constructor = constructor_of(self.signature, node, sort)
        sorts = constructor.fields if constructor else (ANY,) * len(node.args)
        hints = iter(node.hints if isinstance(node, Struct) else [getattr(node, "hint", None)])
        parts: list[Part] = []
        for body, shape in zip(
            node.args, (item, sort) if node.functor == CONS else sorts, strict=False
        ):
            binders = [(each.name, next(hints, None)) for each in self.signature.sorts.binds(shape)]
            for binds, hint in reversed(binders):
                body = Abstraction(binds, body, hint)
            parts.append((body, shape.bare))
        beside = constructor and constructor.form and constructor.form.symbols == {""}
        return APPLICATION if beside and sorts[1:] else node.functor, node.functor, None, parts

    def rebuilt(self, node: Any, parts: Sequence[Any], name: str | None) -> Any:  # noqa: ANN401
        """The inverse of `view`, with other parts, and this name if it is an abstraction."""
        if isinstance(node, Abstraction):
            return Abstraction(node.binds, parts[0], name)
        fields, hints = [], []
        for part in parts:
            while isinstance(part, Abstraction):
                hints.append(part.hint)
                part = part.body
            fields.append(part)
        if isinstance(node, tuple):
            return tuple(fields)
        if hints or isinstance(node, Struct):
            return Struct(node.functor, tuple(fields), tuple(hints))
        return build(node.functor, tuple(fields), self.signature.colours)

    def with_binders(
        self, term: Value, taken: Collection[str] = (), sort: Shape | None = None
    ) -> Any:  # noqa: ANN401
        """The value with a hint on every binder, which hides no name above it or free in it.

        So its parts print as they do in the whole, under the scopes that `fields` gives.
        """
        sort = sort or self.sort_of(term)
        hints, used = self.hints(term, not taken, sort), {*taken, *free_names(term)}

        def named(node: Any, sort: Shape) -> Any:  # noqa: ANN401
            _, _, binder, parts = self.view(node, sort)
            name = binder and fresh(next(hints), used)
            used.update([name] if name else ())
            inside = [named(*part) for part in parts]
            used.discard(name or "")
            return self.rebuilt(node, inside, name) if parts else node

        return named(term, sort)

    def fields(self, node: Node, sort: Shape | None = None) -> list[tuple[Binder, ...]]:
        """The binders that each field of a node from `with_binders` adds, innermost first."""
        constructor = constructor_of(self.signature, node, sort or self.sort_of(node))
        hints = iter(node.hints if isinstance(node, Struct) else [getattr(node, "hint", None)])
        return [
            tuple([Binder(next(hints, None) or "x", each.name) for each in binds])[::-1]
            for shape in (constructor.fields if constructor else (ANY,) * len(node.args))
            for binds in [self.signature.sorts.binds(shape)]
        ]

    @cached_property
    def _sources(self) -> dict[int, Part]:
        return {hash(term): (term, self.sort_of(term)) for term in reversed(self._terms)}

    @cached_property
    def _abstractions(self) -> dict[int, Part]:
        """Of equal abstractions, one that is not applied is the likeliest to survive."""
        named: list[tuple[Part, Any]] = []  # each with the node that it is a field of
        applied, seen = set[int](), dict[int, Any]()
        pending: list[tuple[Part, Any, bool]] = [(s, None, False) for s in self._sources.values()]
        while pending:
            part, owner, ready = pending.pop()
            if ready:
                named.append((part, owner))
            elif id(node := part[0]) not in seen:
                seen[id(node)] = node
                owner = owner if isinstance(node, Abstraction) else node
                head, _, binder, parts = self.view(*part)
                if binder and binder[1]:
                    pending.append((part, owner, True))
                elif head is APPLICATION:
                    applied.add(id(parts[0][0]))
                pending += [(each, owner, False) for each in reversed(parts)]
        found: dict[int, Part] = {}
        for part, _ in sorted(named, key=lambda pair: id(pair[1]) in applied):
            found.setdefault(hash(part[0]), part)
        return found

    def hints(
        self, term: Value, whole: bool = True, sort: Shape | None = None
    ) -> Iterator[str | None]:
        """A name for each binder, from the left. `whole`: the value is under no binder."""
        searches, view = _SEARCHES, self.view
        root = term, sort or self.sort_of(term)
        # Each part is paired with its guide, the source's part in the same position.
        pending: list[tuple[Part, Part | None]] = [(root, self._guide(root, whole))]
        while pending:
            part, guide = pending.pop()
            if type(part[0]) is Bound:
                continue
            head, _, binder, parts = view(*part)
            like = guide and view(*guide)
            if binder:
                if not (like and like[2] and hash(guide[0]) == hash(part[0])):  # pyright: ignore
                    placed = guide if like and like[2] and like[2][0] == binder[0] else None
                    guide = self._origin(part, placed, search=searches > 0)
                    like, searches = (
                        like if guide is placed and guide else guide and view(*guide),
                        searches - 1,
                    )
                yield binder[1] or (like[2][1] if like and like[2] else None)
                pending.append((parts[0], like and like[3][0]))
            elif like and like[0] == head and len(like[3]) == len(parts):
                pending += zip(parts[::-1], like[3][::-1], strict=True)
            else:
                pending += [(each, None) for each in parts[::-1]]

    def _guide(self, root: Part, whole: bool) -> Part | None:
        if (key := hash(root[0])) in self._sources or not whole:
            return self._sources.get(key)
        sources = list(islice(reversed(self._sources.values()), _CANDIDATES))
        if len(sources) == 1:
            return sources[0]
        return max(sources, key=lambda source: self._likeness(source, root), default=None)

    def _origin(self, part: Part, placed: Part | None, search: bool) -> Part | None:
        if placed and (not search or self._likeness(placed, part)):
            return placed
        if equal := self._abstractions.get(hash(part[0])):
            return equal
        candidates = islice(self._abstractions.values(), _CANDIDATES if search else 0)
        scored = [(self._likeness(source, part), source) for source in candidates]
        score, best = max(scored, key=lambda pair: pair[0], default=(0, None))
        return best if score else placed

    def _likeness(self, source: Part, result: Part) -> int:
        """How many nodes agree, or 0 if the result cannot have come from the source."""
        agreed, view = 0, self.view
        pending: list[tuple[Part, Part, tuple[str, ...]]] = [(source, result, ())]
        while pending and agreed < _LOOK_AHEAD:
            old, new, above = pending.pop()
            head, mark, binder, parts = seen = view(*old)
            if isinstance(old[0], int | str) or self._may_change(old[0], old[1], seen, above):
                continue
            like = view(*new)
            if parts and head == like[0] and mark == like[1]:
                above = (*above, binder[0]) if binder else above
                pairs = [(a, b, above) for a, b in zip(parts, like[3], strict=False)]
                pending += pairs[::-1] if head is APPLICATION else pairs
            elif parts and isinstance(old[0], Struct | tuple):  # rules may have reduced it
                continue
            elif hash(old[0]) != hash(new[0]):
                return 0
            agreed += 1
        return agreed

    def _may_change(self, node: object, sort: Shape, seen: View, above: tuple[str, ...]) -> bool:
        """A variable bound outside the source, or a known redex, may have become anything."""
        head = node
        for _ in range(_LOOK_AHEAD):
            if seen[0] is not APPLICATION or isinstance(head, Struct):
                break
            head, sort = seen[3][0]
            seen = self.view(head, sort)
        if isinstance(head, Bound):
            return head.index >= above.count(sort.name)
        return head is not node and seen[2] is not None


def leaves(*values: Value) -> Iterator[Bound | Free]:
    """The variables in some values. A shared part is visited once."""
    pending, seen = list(values), set[int]()
    while pending:
        if isinstance(value := pending.pop(), Bound | Free):
            yield value
        elif isinstance(value, Node | tuple) and id(value) not in seen:
            seen.add(id(value))
            pending += value if isinstance(value, tuple) else value.args


def free_names(*values: Value) -> set[str]:
    return {leaf.name for leaf in leaves(*values) if isinstance(leaf, Free)}

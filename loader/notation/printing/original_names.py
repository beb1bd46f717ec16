"""Giving the user's variable names back to values that went through an engine."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice, repeat
from typing import Any, Self, TypeAlias

from ...datalog.syntax import Shape
from ...values import CONS, LIST, Bound, Free, Hole, Node, Struct, Value, build
from ..declared.signature import ANY, Signature
from .naming import Binder, fresh
from .table import ALPHABETS, binds_of, constructor_of, hints_of, letters, likely_sort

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
_VARIABLES, _ADDED = (Bound, Free), (Struct, tuple)
_READY: Part = (None, ANY)


class Names:
    """The names of the binders in some source values. A wrong guess only costs a name.

    Values are compared by hash, or to a small depth, so that the effort stays linear.
    """

    def __init__(self, terms: Iterable[Value], signature: Signature) -> None:
        self.signature = signature
        self._terms = list(terms)

    def knows_any(self) -> bool:
        return bool(self._terms)

    def under(self, signature: Signature) -> Self:
        return type(self)(self._terms, signature)

    @cached_property
    def environments(self) -> list[tuple[Any, ...]]:
        """Those of the sources, and of their columns, whose entries have names."""
        fields = (term.args if isinstance(term, Struct) else [term] for term in self._terms)
        return [
            each
            for each in chain(*fields)
            if isinstance(each, tuple) and each and all(getattr(e, "hints", ()) for e in each)
        ]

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
        hints = hints_of(node)
        parts: list[Part] = []
        sorts = (item, sort) if node.functor == CONS else sorts
        bound = binds_of(self.signature, node, constructor)
        for body, shape, variables in zip(node.args, sorts, bound, strict=False):
            binders = [(each.name, next(hints, None)) for each in variables]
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

        alphabets = letters(self.signature)

        def named(node: Any, sort: Shape) -> Any:  # noqa: ANN401
            _, _, binder, parts = self.view(node, sort)
            name = binder and fresh(next(hints), used, alphabets.get(binder[0], ALPHABETS[0]))
            used.update([name] if name else ())
            inside = [named(*part) for part in parts]
            used.discard(name or "")
            return self.rebuilt(node, inside, name) if parts else node

        return named(term, sort)

    def fields(self, node: Node, sort: Shape | None = None) -> list[tuple[Binder, ...]]:
        """The binders that each field of a node from `with_binders` adds, innermost first."""
        constructor = constructor_of(self.signature, node, sort or self.sort_of(node))
        hints = hints_of(node)
        return [
            tuple([Binder(next(hints, None) or "x", each.name) for each in binds])[::-1]
            for binds in binds_of(self.signature, node, constructor)
        ]

    @cached_property
    def _sources(self) -> dict[int, Part]:
        return {hash(term): (term, self.sort_of(term)) for term in reversed(self._terms)}

    @cached_property
    def _abstractions(self) -> dict[int, Part]:
        """Of equal abstractions, one that is not applied is the likeliest to survive."""
        named: list[tuple[Part, Any]] = []  # each with the node that it is a field of
        applied, seen, view = set[int](), dict[int, Any](), self.view
        pending: list[tuple[Part, Any]] = [(source, None) for source in self._sources.values()]
        while pending:
            part, owner = pending.pop()
            if part is _READY:
                named.append(owner)
            elif type(node := part[0]) not in _VARIABLES and id(node) not in seen:
                seen[id(node)] = node
                owner = owner if type(node) is Abstraction else node
                head, _, binder, parts = view(*part)
                if binder and binder[1]:
                    pending.append((_READY, (part, owner)))
                elif head is APPLICATION and (type(node) is Struct) == (
                    type(parts[0][0]) is Struct
                ):
                    applied.add(id(parts[0][0]))
                for each in parts[::-1]:
                    pending.append((each, owner))
        found: dict[int, Part] = {}
        for part, _ in sorted(named, key=lambda pair: id(pair[1]) in applied):
            found.setdefault(hash(part[0]), part)
        if not self.signature:
            return found
        # They are tried in this order. Only known redexes go last: a user's may not be reduced.
        tried = sorted(named, key=lambda p: id(p[1]) in applied and not isinstance(p[1], Struct))
        return {key: found[key] for key in [hash(part[0]) for part, _ in tried]}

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
            if type(part[0]) in _VARIABLES:
                continue
            head, _, binder, parts = view(*part)
            like = guide and view(*guide)
            if binder:
                placed = guide if like and like[2] and like[2][0] == binder[0] else None
                if not (placed and hash(placed[0]) == hash(part[0])):
                    origin, searches = self._origin(part, placed, searches > 0), searches - 1
                    like = like if origin is guide else origin and view(*origin)
                yield binder[1] or (like[2][1] if like and like[2] else None)
                pending.append((parts[0], like and like[3][0]))
            elif like and like[0] == head and len(like[3]) == len(parts):
                pending += zip(parts[::-1], like[3][::-1], strict=True)
            elif part is root and isinstance(term, Struct):  # as a judgement about a source is
                pending += [(each, self._sources.get(hash(each[0]))) for each in parts[::-1]]
            else:
                pending += zip(parts[::-1], repeat(None))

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
        score, best = 0, placed
        for source in islice(self._abstractions.values(), _CANDIDATES if search else 0):
            if (
                source[0] is not (placed and placed[0])
                and (agreed := self._likeness(source, part)) > score
            ):
                score, best = agreed, source
        return best

    def _likeness(self, source: Part, result: Part) -> int:
        """How many nodes agree, or 0 if the result cannot have come from the source.

        A variable bound outside the source, or a redex, may have become anything.
        """
        agreed, view = 0, self.view
        pending: list[tuple[Part, Part, tuple[str, ...]]] = [(source, result, ())]
        while pending and agreed < _LOOK_AHEAD:
            (old, sort), new, above = pending.pop()
            if type(old) is Bound:
                if old.index >= above.count(sort.name):
                    continue
                if type(new[0]) is not Bound or new[0].index != old.index:
                    return 0
            elif type(old) is int or type(old) is str:
                continue
            else:
                head, mark, binder, parts = view(old, sort)
                added = isinstance(old, _ADDED)
                if head is APPLICATION and not added and self._may_change(parts[0], above):
                    continue
                like = view(*new)
                if parts and head == like[0] and mark == like[1]:
                    if binder:
                        pending.append((parts[0], like[3][0], (*above, binder[0])))
                    elif head is APPLICATION and not added:
                        pending += (parts[1], like[3][1], above), (parts[0], like[3][0], above)
                    else:
                        pending += zip(parts, like[3], repeat(above), strict=False)
                elif parts and added:  # the user's rules may have reduced it
                    continue
                elif parts or hash(old) != hash(new[0]):
                    return 0
            agreed += 1
        return agreed

    def _may_change(self, function: Part, above: tuple[str, ...]) -> bool:
        """Whether an application has an abstraction at its head, or an outer variable."""
        for _ in range(_LOOK_AHEAD):
            if type(head := function[0]) is Bound:
                return head.index >= above.count(function[1].name)
            kind, _, binder, parts = self.view(*function)
            if kind is not APPLICATION or isinstance(head, Struct):
                return binder is not None
            function = parts[0]
        return False


def leaves(*values: Value) -> Iterator[Bound | Free | Hole]:
    """The variables and holes in some values. A shared part is visited once."""
    pending, seen = list(values), set[int]()
    while pending:
        if isinstance(value := pending.pop(), Bound | Free | Hole):
            yield value
        elif isinstance(value, Node | tuple) and id(value) not in seen:
            seen.add(id(value))
            pending += value if isinstance(value, tuple) else value.args


def free_names(*values: Value) -> set[str]:
    return {leaf.name for leaf in leaves(*values) if isinstance(leaf, Free)}

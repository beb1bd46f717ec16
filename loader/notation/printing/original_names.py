"""Giving the user's variable names back to terms that went through an engine."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import cast

from ...values import App, Arrow, Binding, Bound, Lam, Node, Struct, Term, Value
from ..declared.signature import NOTHING_ADDED, TERM, Signature
from ..expansion import bottom_up, children
from .forms import with_sorts

_CANDIDATES = 48  # source abstractions tried for one binder
_LOOK_AHEAD = 24  # nodes compared for one candidate
_SEARCHES = 200  # binders of one term for which candidates are tried at all


class Names:
    """The names of the binders in some source terms. A wrong guess only costs a name.

    Terms are compared by hash, or to a small depth, so that the effort stays linear.
    The `signature` has the names and the notation of a user's constructors.
    """

    def __init__(self, terms: Iterable[Term], signature: Signature = NOTHING_ADDED) -> None:
        self.signature = signature
        self._terms = list(terms)

    def under(self, signature: Signature) -> "Names":
        return Names(self._terms, signature)

    @cached_property
    def _sources(self) -> dict[int, Term]:
        return {hash(term): term for term in map(self.with_binders, reversed(self._terms))}

    def with_binders(self, term: Term) -> Term:
        """The term with an abstraction for each variable that a user's constructor binds."""
        if not self.signature:
            return term
        own = self.signature.adding(term.name, len(term.fields)) if isinstance(term, Struct) else ()
        return cast("Term", with_sorts(term, next(iter(own), TERM), self.signature))

    @cached_property
    def _abstractions(self) -> dict[int, Lam]:
        """Of equal abstractions, one that is not applied is the likeliest to survive."""
        nodes = list(bottom_up(*reversed(self._sources.values())))
        applied = {id(node.function) for node in nodes if isinstance(node, App)}
        named = [node for node in nodes if isinstance(node, Lam) and node.hint]
        found: dict[int, Lam] = {}
        for lam in sorted(named, key=lambda lam: id(lam) in applied):
            found.setdefault(hash(lam), lam)
        return found

    def hints(self, term: Term, whole: bool = True) -> Iterator[str | None]:
        """A name for each abstraction, from the left. `whole`: the term is under no binder."""
        searches = _SEARCHES
        # Each node is paired with its guide, the source's node in the same position.
        pending: list[tuple[Value, Term | None]] = [(term, self._guide(term, whole))]
        while pending:
            node, guide = pending.pop()
            if isinstance(node, Lam):
                if not (isinstance(guide, Lam) and hash(guide) == hash(node)):
                    guide = self._origin(node, guide, search=searches > 0)
                    searches -= 1
                yield node.hint or (guide.hint if guide else None)
                pending.append((node.body, guide.body if guide else None))
            elif isinstance(node, App):
                function, argument = (
                    (guide.function, guide.argument) if isinstance(guide, App) else (None, None)
                )
                pending += (node.argument, argument), (node.function, function)
            elif isinstance(node, Struct) and isinstance(guide, Struct) and _alike(node, guide):
                pending += reversed(list(zip(node.fields, guide.fields, strict=True)))  # pyright: ignore
            elif isinstance(node, Struct | Arrow | Binding | tuple):
                fields = node.args if isinstance(node, Node) else node
                pending.extend([(field, None) for field in reversed(fields)])

    def _guide(self, term: Term, whole: bool) -> Term | None:
        if hash(term) in self._sources or not whole:
            return self._sources.get(hash(term))
        sources = list(islice(reversed(self._sources.values()), _CANDIDATES))
        return max(sources, key=lambda source: _likeness(source, term), default=None)

    def _origin(self, lam: Lam, guide: Term | None, search: bool) -> Lam | None:
        placed = guide if isinstance(guide, Lam) else None
        if placed and (not search or _likeness(placed, lam)):
            return placed
        if equal := self._abstractions.get(hash(lam)):
            return equal
        candidates = islice(self._abstractions.values(), _CANDIDATES if search else 0)
        scored = [(_likeness(source, lam), source) for source in candidates]
        score, best = max(scored, key=lambda pair: pair[0], default=(0, None))
        return best if score else placed


def _likeness(source: Term, result: Term) -> int:
    """How many nodes agree, or 0 if the result cannot have come from the source.

    A variable bound outside the source, or a redex, may have become anything.
    """
    agreed = 0
    pending = [(source, result, 0)]
    while pending and agreed < _LOOK_AHEAD:
        match pending.pop():
            case Lam() as old, Lam() as new, depth if old.colour == new.colour:
                pending.append((old.body, new.body, depth + 1))
            case old, _, depth if _may_change(old, depth):
                continue
            case App() as old, App() as new, depth if old.colour == new.colour:
                pending += (old.argument, new.argument, depth), (old.function, new.function, depth)
            case Struct() as old, Struct() as new, depth if _alike(old, new):
                pending += [
                    (a, b, depth) for a, b in zip(children(old), children(new), strict=False)
                ]
            case Struct(_, (_, *_)), _, _:  # the user's rules may have reduced it
                continue
            case old, new, _ if hash(old) != hash(new):
                return 0
        agreed += 1
    return agreed


def _alike(one: Struct, other: Struct) -> bool:
    return (one.name, len(one.fields)) == (other.name, len(other.fields))


def _may_change(term: Term, depth: int) -> bool:
    head = term
    for _ in range(_LOOK_AHEAD):
        if not isinstance(head, App):
            break
        head = head.function
    if isinstance(head, Bound):
        return head.index >= depth
    return isinstance(head, Lam) and head is not term

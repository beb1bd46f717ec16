"""tree: the top of a term's Böhm tree."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import islice, product
from typing import Any, Literal

from ....kb import KnowledgeBase
from ....loader import App, Bound, Colour, Free, InputError, Lam, Names, Printer, Term, Value
from ...result import Result, common, or_default, parts
from ...scopes import free_names, fresh
from ..given import as_term

DEPTH = 5
MOST = 50


@dataclass(frozen=True)
class Branch:
    """A node λbinders. head, reached in so many interactions, with its arguments' trees.

    The other kinds are leaves: "bottom" is proved divergence, "cut" lies below the depth that was
    asked for, and "unknown" was not decided within the fuel.
    """

    kind: Literal["node", "bottom", "cut", "unknown"]
    binders: tuple[tuple[Colour, str], ...] = ()
    head: str = ""
    arguments: tuple[tuple[Colour, Branch], ...] = ()
    interactions: int = 0


@dataclass(frozen=True)
class BohmTree(Result):
    """If the rules offer a choice of steps, `results` has the trees, up to `MOST`.

    With `circles`, some node has runs that never end, beside those that are shown.
    """

    term: Term
    depth: int
    root: Branch
    cut_by: frozenset[str]
    written: str | None = field(default=None, compare=False)  # the term, as the user gave it
    results: tuple[Branch, ...] = ()
    circles: bool = False


def tree(term: str | Term, depth: int = DEPTH, *, kb: KnowledgeBase | None = None) -> BohmTree:
    """The first `depth` levels of the Böhm tree."""
    if not 0 <= depth <= 1000:
        raise InputError("--depth must be from 0 to the limit of 1000")
    kb = or_default(kb)
    value = as_term(kb, term)
    (answers,) = kb.solve("subtree(T, D, _, S), sight(S, Sight)", [{"T": value, "D": depth}])
    shared = common(kb, value)
    nodes: dict[Value, list[tuple[Any, ...]]] = defaultdict(list)
    circles = False
    for subterm, sight in answers.rows:
        match parts(sight):
            case ("root", node):
                nodes[subterm].append(parts(node))
            case _:
                circles = True
    trees = _Drawing(nodes, shared["names"], free_names(value)).branches(value, depth, ())
    written, results = term if isinstance(term, str) else None, trees if trees[1:] else ()
    return BohmTree(value, depth, trees[0], answers.cut_by, written, results, circles, **shared)


@dataclass(frozen=True)
class _Drawing:
    nodes: Mapping[Value, list[tuple[Any, ...]]]  # the roots that each subterm has
    names: Names
    free: Collection[str]

    def branches(self, term: Term, depth: int, above: tuple[str, ...]) -> tuple[Branch, ...]:
        if depth == 0 or term not in self.nodes:
            return (Branch("unknown" if depth else "cut"),)
        found: list[Branch] = []
        for kind, *details in self.nodes[term]:
            if kind == "bottom":
                found.append(Branch("bottom"))
                continue
            interactions, colours, head, args = details
            args, scope, binders = [parts(arg)[1:] for arg in args], above, []
            for colour, hint in zip(colours, self.hints(colours, head, args, scope), strict=True):
                scope = (fresh(hint, {*scope, *self.free}), *scope)
                binders.append((colour, scope[0]))
            below = [[(c, b) for b in self.branches(arg, depth - 1, scope)] for c, arg in args]
            name = self.shown(head, scope)
            for chosen in islice(product(*below), MOST):
                found.append(Branch("node", tuple(binders), name, chosen, interactions))
        return tuple(dict.fromkeys(found) if len(found) > 1 else found)[:MOST]

    def shown(self, head: Term, scope: tuple[str, ...]) -> str:
        """A variant may let any term stand at the head of a node."""
        if isinstance(head, Bound) and head.index < len(scope):
            return scope[head.index]
        return head.name if isinstance(head, Free) else Printer(names=self.names).term(head, scope)

    def hints(
        self, colours: tuple[Colour, ...], term: Term, args: list[Any], scope: tuple[str, ...]
    ) -> list[str | None]:
        for colour, argument in args:
            term = App(colour, term, argument)
        for colour in reversed(colours):
            term = Lam(colour, term)
        return list(islice(self.names.hints(term, whole=not scope), len(colours)))

"""tree: the top of a term's Böhm tree."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, Literal

from ....kb import KnowledgeBase
from ....loader import App, Bound, Colour, InputError, Lam, Names, Term
from ...result import Result, as_term, common, or_default, parts
from ...scopes import free_names, fresh

DEPTH = 5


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
    term: Term
    depth: int
    root: Branch
    cut_by: frozenset[str]
    written: str | None = field(default=None, compare=False)  # the term, as the user gave it


def tree(term: str | Term, depth: int = DEPTH, *, kb: KnowledgeBase | None = None) -> BohmTree:
    """The first `depth` levels of the Böhm tree."""
    if not 0 <= depth <= 1000:
        raise InputError("--depth must be from 0 to the limit of 1000")
    kb = or_default(kb)
    value = as_term(kb, term)
    (answers,) = kb.solve("subtree(T, D, Path, _S), node(_S, Node)", [{"T": value, "D": depth}])
    shared = common(kb, value)
    nodes = {path: parts(node) for path, node in reversed(answers.rows)}
    root = _Drawing(nodes, depth, shared["names"], free_names(value)).branch((), ())
    written = term if isinstance(term, str) else None
    return BohmTree(value, depth, root, answers.cut_by, written, **shared)


@dataclass(frozen=True)
class _Drawing:
    nodes: Mapping[Any, tuple[Any, ...]]  # by path, given backwards
    depth: int
    names: Names
    free: Collection[str]

    def branch(self, path: tuple[int, ...], scope: tuple[str, ...]) -> Branch:
        if path not in self.nodes:
            return Branch("cut" if len(path) >= self.depth else "unknown")
        if self.nodes[path] == ("bottom",):
            return Branch("bottom")
        _, interactions, colours, head, args = self.nodes[path]
        args = [parts(arg)[1:] for arg in args]
        binders = []
        for colour, hint in zip(colours, self.hints(colours, head, args, scope), strict=True):
            scope = (fresh(hint, {*scope, *self.free}), *scope)
            binders.append((colour, scope[0]))
        below = [(c, self.branch((i, *path), scope)) for i, (c, _) in enumerate(args, 1)]
        name = scope[head.index] if isinstance(head, Bound) else head.name
        return Branch("node", tuple(binders), name, tuple(below), interactions)

    def hints(
        self, colours: tuple[Colour, ...], term: Term, args: list[Any], scope: tuple[str, ...]
    ) -> list[str | None]:
        for colour, argument in args:
            term = App(colour, term, argument)
        for colour in reversed(colours):
            term = Lam(colour, term)
        return list(islice(self.names.hints(term, whole=not scope), len(colours)))

"""order: many terms, classified by a preorder."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations, product
from typing import TypeAlias

from ....kb import KnowledgeBase, LimitExceeded
from ....kb.graphs import components
from ....loader import Struct, Term, Value
from ...result import Result, as_term, common, or_default
from ...sweep import Sweep
from ..compare.question import preorder as named_preorder

Pair: TypeAlias = tuple[int, int]
_TERMS_A_PIECE, _PAIRS_A_PIECE = 1500, 400
_ANYONE = Struct("anyone")


@dataclass(frozen=True)
class Ordering(Result):
    """`classes` hold positions in `terms`. The pairs (i, j) are of classes.

    `below` is strict. `unknown` has each i ⊑ j that was not decided, and `at_most` each that
    holds while its converse is unknown. `unplaced` terms were not reached before a stop.
    """

    preorder: str
    terms: tuple[Term, ...]
    labels: tuple[str | None, ...]
    classes: tuple[tuple[int, ...], ...]
    below: tuple[Pair, ...]
    unknown: tuple[Pair, ...]
    at_most: tuple[Pair, ...]
    unplaced: tuple[int, ...]
    cut_by: frozenset[str]

    @property
    def covers(self) -> list[Pair]:
        """The edges of the Hasse diagram."""
        above: dict[int, set[int]] = defaultdict(set)
        for i, j in self.below:
            above[i].add(j)
        return [(i, j) for i, j in self.below if not any(j in above.get(k, ()) for k in above[i])]


def order(
    terms: Iterable[str | Term] | Mapping[str, Term],
    preorder: str = "imp",
    *,
    labels: Sequence[str] | None = None,
    sweep: Sweep = Sweep(),  # noqa: B008 (it is frozen)
    kb: KnowledgeBase | None = None,
) -> Ordering:
    """Classify terms. They are shown by `labels`, by a mapping's keys, or as they were typed."""
    kb, relation = or_default(kb), named_preorder(preorder)
    given = list(terms.values() if isinstance(terms, Mapping) else terms)
    shown = labels or [
        t if isinstance(t, str) else None for t in (terms if isinstance(terms, Mapping) else given)
    ]
    values = [as_term(kb, term) for term in given]
    state, stopped = _Sorting(), None
    try:
        with kb.one_question():
            state.place(kb, values, sweep)
            state.decide(kb, relation, sweep)
    except (KeyboardInterrupt, LimitExceeded) as stop:
        stopped = stop
    classes, below, unknown, at_most = state.classes()
    return Ordering(
        preorder.replace("_", "-"),
        tuple(values),
        tuple(shown),
        classes,
        below,
        unknown,
        at_most,
        tuple(sorted(set(range(len(values))) - {i for members in classes for i in members})),
        frozenset(state.cut_by),
        stopped=stopped,
        **common(kb, *values),
    )


class _Sorting:
    """Terms with the same representative are compared once, and only within their kin."""

    def __init__(self) -> None:
        self.kin: dict[int, tuple[Value, ...]] = {}  # by position: a representative, and its kin
        self.verdicts: dict[Pair, bool] = {}
        self.cut_by: set[str] = set()

    def place(self, kb: KnowledgeBase, terms: list[Term], sweep: Sweep) -> None:
        starts = range(0, len(terms), _TERMS_A_PIECE)
        pieces = [terms[start : start + _TERMS_A_PIECE] for start in starts]
        for piece, found in sweep.run(kb, _kin, pieces, "Normalising"):
            self.kin.update(enumerate(found, starts[piece]))

    def members(self) -> dict[int, list[int]]:
        """The positions that each representative stands for, under the first of them."""
        alike: dict[Value, list[int]] = defaultdict(list)
        for position in sorted(self.kin):
            alike[self.kin[position][0]].append(position)
        return {positions[0]: positions for positions in alike.values()}

    def candidates(self) -> list[Pair]:
        families: dict[Value, list[int]] = defaultdict(list)
        for position in self.members():
            families[self.kin[position][1]].append(position)
        loose = families.get(_ANYONE, [])
        others = [i for kin, family in families.items() if kin != _ANYONE for i in family]
        within = [pair for family in families.values() for pair in permutations(family, 2)]
        return [*within, *product(loose, others), *product(others, loose)]

    def decide(self, kb: KnowledgeBase, relation: Struct, sweep: Sweep) -> None:
        pairs = self.candidates()
        chunks = [pairs[i : i + _PAIRS_A_PIECE] for i in range(0, len(pairs), _PAIRS_A_PIECE)]
        pieces = [tuple((relation, self.kin[i][0], self.kin[j][0]) for i, j in c) for c in chunks]
        for piece, found in sweep.run(kb, _below, pieces, "Comparing"):
            for pair, (holds, cut_by) in zip(chunks[piece], found, strict=True):
                if holds or not cut_by:
                    self.verdicts[pair] = holds
                else:
                    self.cut_by |= cut_by

    def classes(
        self,
    ) -> tuple[tuple[tuple[int, ...], ...], tuple[Pair, ...], tuple[Pair, ...], tuple[Pair, ...]]:
        members = self.members()
        graph: dict[str, list[str]] = {str(position): [] for position in members}
        for (i, j), holds in self.verdicts.items():
            if holds and self.verdicts.get((j, i)):
                graph[str(i)].append(str(j))
        component = components(graph)
        classes: dict[int, list[int]] = defaultdict(list)
        for position, positions in members.items():
            classes[component[str(position)]] += positions
        number = {i: n for n, positions in enumerate(classes.values()) for i in positions}
        known = {(number[i], number[j]): holds for (i, j), holds in self.verdicts.items()}
        asked = {(number[i], number[j]) for i, j in self.candidates()}
        unknown = {(i, j) for i, j in asked - known.keys() if i != j}
        holding = sorted((i, j) for (i, j), holds in known.items() if holds and i != j)
        return (
            tuple(tuple(sorted(positions)) for positions in classes.values()),
            tuple((i, j) for i, j in holding if known.get((j, i)) is False),
            tuple(sorted(unknown)),
            tuple((i, j) for i, j in holding if (j, i) in unknown),
        )


def _kin(kb: KnowledgeBase, terms: list[Term]) -> list[tuple[Value, ...]]:
    found = kb.solve("kin(T, U, Kin)", [{"T": term} for term in terms])
    return [each.rows[0] if each else (t, _ANYONE) for t, each in zip(terms, found, strict=True)]


def _below(
    kb: KnowledgeBase, triples: tuple[tuple[Value, Value, Value], ...]
) -> list[tuple[bool, frozenset[str]]]:
    found = kb.solve("below(P, T, U)", [{"P": p, "T": t, "U": u} for p, t, u in triples])
    return [(bool(each), each.cut_by) for each in found]

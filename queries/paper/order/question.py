"""order: many terms, classified by a preorder."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, permutations, product
from operator import itemgetter
from typing import TypeAlias

from ....kb import KnowledgeBase, LimitExceeded
from ....kb.batches import Batches
from ....kb.graphs import components
from ....loader import Struct, Term, Value
from ...result import Result, common, or_default
from ...sweep import Sweep
from ..compare.preorders import preorder as named_preorder
from ..given import as_term

Pair: TypeAlias = tuple[int, int]
_TERMS_A_PIECE, _PAIRS_A_PIECE = 1000, 400
_FIRST_SHARE = 16.0  # seconds for placing terms, before those that are placed are compared
_ANYONE = Struct("anyone")


@dataclass(frozen=True)
class Ordering(Result):
    """`classes` hold positions in `terms`. The pairs (i, j) are of classes.

    `below` is strict. `unknown` has each i ⊑ j that was not decided, and `at_most` each that
    holds while its converse is unknown. `unplaced` terms were not reached before a stop.
    They are `unfinished`, as are the terms whose comparisons it cut off. `lines` are a file's.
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
    unfinished: tuple[int, ...] = ()
    lines: tuple[int, ...] = field(default=(), compare=False)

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
    lines: Sequence[int] = (),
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
    state, stopped = _Sorting(values, relation), None
    try:
        with kb.one_question():
            state.sort(kb, sweep)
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
        state.cut_by,
        state.unfinished() if stopped else (),
        tuple(lines),
        stopped=stopped,
        **common(kb, *values),
    )


class _Sorting:
    """Terms with the same representative are compared once, and only within their kin."""

    def __init__(self, terms: list[Term], relation: Struct) -> None:
        self.terms = terms
        self.placing = Batches[int, Term, tuple[Value, ...]](
            terms.__getitem__, largest=_TERMS_A_PIECE
        )
        self.kin = kin = self.placing.done  # a representative, and its kin
        self.deciding = Batches[Pair, tuple[Value, Value, Value], tuple[bool, frozenset[str]]](
            lambda pair: (relation, kin[pair[0]][0], kin[pair[1]][0]),
            itemgetter(1, 2),
            largest=_PAIRS_A_PIECE,
        )

    def sort(self, kb: KnowledgeBase, sweep: Sweep) -> None:
        """A term that is slow to place does not keep the others from being compared."""
        seconds, positions = _FIRST_SHARE, range(len(self.terms))
        while self.placing.left(positions) or self.deciding.left(self.candidates()):
            share = min(seconds, max(kb.time_left / 2, 1))
            _for_a_while(kb, share, sweep.through(kb, _kin, self.placing, positions, "Normalising"))
            compared = sweep.through(kb, _below, self.deciding, self.candidates(), "Comparing")
            _for_a_while(kb, share if self.placing.left(positions) else kb.time_left + 1, compared)
            seconds *= 8
        for failure in (*self.placing.failed.values(), *self.deciding.failed.values()):
            raise failure

    def unfinished(self) -> tuple[int, ...]:
        """The terms that were not placed, and of each pair not compared, the one in more such."""
        pairs = [pair for pair in self.candidates() if pair not in self.deciding.done]
        count, members = Counter(chain(*pairs)), self.members()
        slow = {i for pair in pairs for i in pair if count[i] == max(count[j] for j in pair)}
        unplaced = set(range(len(self.terms))) - self.kin.keys()
        return tuple(sorted(unplaced.union(*(members[i] for i in slow))))

    @property
    def cut_by(self) -> frozenset[str]:
        return frozenset().union(
            *(cuts for holds, cuts in self.deciding.done.values() if not holds)
        )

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

    def classes(
        self,
    ) -> tuple[tuple[tuple[int, ...], ...], tuple[Pair, ...], tuple[Pair, ...], tuple[Pair, ...]]:
        members, answers = self.members(), self.deciding.done
        verdicts = {pair: holds for pair, (holds, cuts) in answers.items() if holds or not cuts}
        graph: dict[str, list[str]] = {str(position): [] for position in members}
        for (i, j), holds in verdicts.items():
            if holds and verdicts.get((j, i)):
                graph[str(i)].append(str(j))
        component = components(graph)
        classes: dict[int, list[int]] = defaultdict(list)
        for position, positions in members.items():
            classes[component[str(position)]] += positions
        number = {i: n for n, positions in enumerate(classes.values()) for i in positions}
        known = {(number[i], number[j]): holds for (i, j), holds in verdicts.items()}
        asked = {(number[i], number[j]) for i, j in self.candidates()}
        unknown = {(i, j) for i, j in asked - known.keys() if i != j}
        holding = sorted((i, j) for (i, j), holds in known.items() if holds and i != j)
        return (
            tuple(tuple(sorted(positions)) for positions in classes.values()),
            tuple((i, j) for i, j in holding if known.get((j, i)) is False),
            tuple(sorted(unknown)),
            tuple((i, j) for i, j in holding if (j, i) in unknown),
        )


def _for_a_while(kb: KnowledgeBase, seconds: float, results: Iterable[object]) -> None:
    try:
        with kb.at_most(seconds):
            deque(results, maxlen=0)
    except LimitExceeded as stop:
        if stop.limit != "timeout" or kb.time_left <= 0:
            raise


def _kin(kb: KnowledgeBase, terms: list[Term]) -> Iterator[dict[int, tuple[Value, ...]]]:
    for found in kb.solving("kin(T, U, Kin)", [{"T": term} for term in terms]):
        yield {i: each.rows[0] if each else (terms[i], _ANYONE) for i, each in found.items()}


def _below(
    kb: KnowledgeBase, triples: list[tuple[Value, Value, Value]]
) -> Iterator[dict[int, tuple[bool, frozenset[str]]]]:
    # A user may have added to either name of imp.
    goal = "improves(T, U)" if triples and triples[0][0] == Struct("imp") else "below(P, T, U)"
    for found in kb.solving(goal, [{"P": p, "T": t, "U": u} for p, t, u in triples]):
        yield {i: (bool(each), each.cut_by) for i, each in found.items()}

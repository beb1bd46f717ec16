"""What `diff` looks at in a user's system: the declared relations, or the one that --by names."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import compress

from ....kb import KnowledgeBase
from ....kb.program.derived.reductions import Reduction, as_reduction
from ....kb.program.program import Predicate
from ....loader import InputError
from ... import roles
from ...runs.changes import Fact, JudgementChange, Observer, ReductionChange, columns
from ..query.enumeration import enumerated

_WEIGHED = 2_000  # changed terms of one size, among which a typed one is looked for


@dataclass
class Declared:
    """Only a relation that both sides have, and that the change `reaches`, is looked at."""

    observer: Observer
    reaches: set[str]
    by: str | None
    _suspects: dict[tuple[str, int], list[Fact]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        after = self.observer.after
        self.declared = {
            kind: roles.relation(after, kind)
            for kind in ("reduction", "judgement")
            if roles.is_own(after, kind)
        }
        self.chosen = dict(self.declared)
        if self.by:
            named = roles.relation(after, "reduction", self.by)
            if named.name not in self.observer.before.program.predicates:
                raise InputError(f"--by {self.by}: only one side has this predicate")
            self.chosen = {
                "reduction" if as_reduction(after.program, named) else "judgement": named
            }

    def reductions(self) -> Iterator[ReductionChange | None]:
        predicate = self._changed("reduction")
        if relation := predicate and as_reduction(self.observer.after.program, predicate):
            mode = (True, False, False)[: relation.predicate.arity]
            levels = self._levels(relation.predicate, mode)
            yield self.observer.reduction(
                relation, (self._typed_first(relation, x) for x in levels)
            )

    def judgements(self) -> Iterator[JudgementChange | None]:
        if of := self._changed("judgement"):
            for gained in (False, True):
                yield self.observer.judgement(of, gained, self._levels(of, of.modes[0]))

    def _changed(self, kind: str) -> Predicate | None:
        found, known = self.chosen.get(kind), self.observer.before.program.predicates
        return found if found and found.name in self.reaches and found.name in known else None

    def _levels(self, predicate: Predicate, mode: tuple[bool, ...]) -> Iterator[list[Fact]]:
        for size in range(self.observer.size + 1):
            if (key := (predicate.name, size)) not in self._suspects:
                self._suspects[key] = self._differing(predicate, mode, size)
            yield self._suspects[key]

    def _differing(self, predicate: Predicate, mode: tuple[bool, ...], size: int) -> list[Fact]:
        """The inputs on which the two listings differ. The rules make only those with an answer."""
        observer, names = self.observer, columns(predicate)
        empty = dict.fromkeys((names[at] for at in self._environments(predicate, mode)), ())
        goal = f"{predicate.written}({', '.join('[]' if n in empty else n for n in names)})"

        def facts(kb: KnowledgeBase) -> set[Fact]:
            answers, _, _ = enumerated(kb.but(size=size, fuel=kb.settings.fuel or 100), goal, {})
            return {tuple((answer | empty)[name] for name in names) for answer in answers}

        differing = facts(observer.before) ^ facts(observer.after)
        inputs = {tuple(compress(fact, mode)) for fact in differing}
        return sorted(inputs, key=observer.smallness)

    def _environments(self, predicate: Predicate, mode: tuple[bool, ...]) -> list[int]:
        """Terms are closed, so the lists that are given beside them are empty."""
        sorts = self.observer.after.program.sorts
        given = [(at, sort) for at, sort in enumerate(predicate.sorts) if mode[at] and sort]
        lists = [at for at, sort in given if sorts.collection(sort)]
        return lists if len(lists) < len(given) else []

    def _typed_first(self, relation: Reduction, terms: list[Fact]) -> list[Fact]:
        """Of equally small terms, one that has a type says more."""
        of = self.declared.get("judgement")
        if not of or of.name not in self.observer.before.program.predicates:
            return terms
        mode = of.modes[0]
        lists, taken = self._environments(of, mode), list(compress(range(of.arity), mode))
        if [of.sorts[at] for at in taken if at not in lists] != [relation.subject]:
            return terms
        inputs = [tuple(() if at in lists else t for at in taken) for (t,) in terms[:_WEIGHED]]
        typed = set(compress(terms, self.observer.accepted(of, inputs)))
        size = self.observer.grammar.size
        return sorted(terms, key=lambda term: (size(term), term not in typed))

"""Which laws are tried unless the user says, and how far."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ....kb import KnowledgeBase
from ....kb.graphs import reachable
from ....kb.program.derived.grammar import Grammar
from ....kb.program.derived.signature import own_sorts
from ....kb.program.patterns import calls
from ....kb.program.program import DERIVED, Program, variant_of
from ....loader.datalog.syntax import Law
from .goals import Trial

SIZE, FIRST_SIZE = 4, 2  # a family has few values of size 1
LARGEST_DEFAULT = 6  # for a law whose variables range over their sorts
_MOST_FACTS = 2_500_000  # a few seconds
_WORTH_A_WORKER = 50_000  # facts so far


def is_users(program: Program, law: Law) -> bool:
    return not (program.shipped(law.origin) or variant_of(law.origin.place.file))


def is_apart(program: Program) -> bool:
    """Whether a user has laws on a system of their own, and has left the library as it was."""
    changed = (program.predicates[name] for name in program.changed)
    own = [law for law in program.laws.values() if is_users(program, law)]
    if not own or any(each.origin.place.file != DERIVED for each in changed):
        return False
    asked = [call.predicate for law in own for call, _ in calls((*law.premises, *law.conclusions))]
    columns = (program.predicates[name].sorts for name in reachable(program.uses, asked))
    declared = Grammar(program).declared
    return bool(own_sorts(program)) or not any(s in declared for sorts in columns for s in sorts)


@dataclass
class Extent:
    """The sizes at which each law is tried. Each takes in the smaller ones.

    `given` is --size. If `sparing`, a shipped law stops short of what would take long, since some
    variants have far more terms or typings than the paper.
    """

    kb: KnowledgeBase
    given: int | None
    sparing: bool
    work: dict[Trial, list[int]] = field(default_factory=lambda: defaultdict(list))  # facts a round

    @property
    def top(self) -> int:
        return self.given or SIZE

    def sizes(self, trial: Trial) -> Sequence[int | None]:
        """None stands for the instances of a law that chooses its own."""
        if not trial.scales:
            return [None]
        if trial.ranging:  # pyDatalog counts no facts, and is far slower
            largest = LARGEST_DEFAULT if self.kb.settings.engine == "clingo" else 2
            return range((self.given or largest) + 1)
        # Small rounds find a counterexample early. The paper's laws on its rules expect none.
        if self.top <= SIZE and not (trial.own or trial.parts.program.touched):
            return [self.top]
        return range(
            self.top - 1 if self.spares(trial) else min(FIRST_SIZE, self.top), self.top + 1
        )

    def spares(self, trial: Trial) -> bool:
        return self.sparing and trial.is_shipped and bool(trial.parts.program.touched)

    def affords(self, trial: Trial, undecided: int) -> bool:
        """Whether one more size is affordable, going by the facts that the earlier ones took."""
        if self.given or not (facts := self.work[trial]):
            return True
        if trial.ranging:
            # Two steps back, since a grammar may have values of every other size only.
            growth = max((new / max(old, 1) for old, new in pairwise(facts[-3:])), default=1)
            if len(facts) == 2 and any(each.counted for each in trial.ranges.values()):
                growth **= 2  # at size 0 an environment is empty, so its variables have yet to tell
            return facts[-1] * growth <= _MOST_FACTS
        growth = 100 if any(map(trial.grammar.added, trial.grammar.declared)) else 20
        return not self.spares(trial) or (facts[-1] * growth <= _MOST_FACTS and not undecided)

    def is_small(self, trials: Iterable[Trial], size: int | None) -> bool:
        """Whether a round would be over before a new worker had started."""
        return size == 0 or 0 < sum(sum(self.work[each]) for each in trials) < _WORTH_A_WORKER

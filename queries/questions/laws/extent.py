"""Which laws are tried unless the user says, and how far."""

from collections.abc import Sequence
from itertools import pairwise

from ....kb import KnowledgeBase
from ....kb.graphs import reachable
from ....kb.program.derived.grammar import Grammar
from ....kb.program.patterns import calls
from ....kb.program.program import DERIVED, Program, variant_of
from ....loader.datalog.syntax import Law

LARGEST_DEFAULT = 6  # for a law whose variables range over their sorts
_MOST_FACTS = 2_500_000  # a few seconds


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
    own_sorts = any(not program.shipped(first) for first, *_ in program.sort_origins.values())
    return own_sorts or not any(sort in declared for sorts in columns for sort in sorts)


def largest_default(kb: KnowledgeBase) -> int:
    """pyDatalog counts no facts, and is far slower."""
    return LARGEST_DEFAULT if kb.settings.engine == "clingo" else 2


def may_grow(facts: Sequence[int]) -> bool:
    """Whether one more size is affordable, going by the facts that the earlier ones took.

    It looks back two steps, since a grammar may have values of every other size only.
    """
    growth = max((after / max(before, 1) for before, after in pairwise(facts[-3:])), default=1)
    return not facts or facts[-1] * growth <= _MOST_FACTS


def may_go_on(grammar: Grammar, facts: int) -> bool:
    """The same for a shipped law under a variant. A new constructor makes each size far larger."""
    growth = 100 if any(map(grammar.added, grammar.declared)) else 20
    return facts * growth <= _MOST_FACTS

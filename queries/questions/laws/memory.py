"""What earlier runs showed of a law, for as long as nothing that it rests on changes.

The key is taken from what the engine would be given: the planned rules, their facts and the
bounds. So whatever shapes a plan is in it, such as a sort, a definition or a shortcut that is off.
"""

import os
from collections.abc import Iterable, Sequence
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path

from .... import kb as compiler
from ....kb import KnowledgeBase
from ....kb.planning.reuse import digest
from ....loader import Value
from ....loader.files.cache import FRESH, Shelf
from ....loader.values import flatten
from .goals import Goal, Row, Trial
from .judging import Bounds, Outcome

_MOST_KEPT = 5000  # outcomes, of about 2 kB each
_ENGINES = {"clingo": "clingo", "pydatalog": "pyDatalog"}


class Memory:
    def __init__(self, kb: KnowledgeBase, fresh: bool) -> None:
        self.kb, self.fresh = kb, fresh or bool(os.environ.get(FRESH))
        engine = find_spec(_ENGINES[kb.settings.engine])
        code = [compiler.__file__, __file__, engine and engine.origin]
        folders = [Path(file).parent for file in code if file]
        self._shelf = Shelf[tuple[Outcome, str | None]](folders, "law")
        self._shelf.trim(_MOST_KEPT)
        self._facts: dict[str, str] = {}

    def key(
        self, trial: Trial, goals: Iterable[Goal], bounds: Bounds, rows: Sequence[Row] = ()
    ) -> str:
        settings = self.kb.settings
        return digest(
            [
                (rules, list(map(self._facts_of, data)))
                for rules, data in (g.rests_on for g in goals)
            ],
            [trial.variables.index(name) for name in trial.enumerated],
            sorted({**bounds, **settings.bounds, "size": bounds["size"]}.items()),
            sorted(settings.bounds.keys() - {"size"}),  # a bound that was set is never raised
            settings.engine,
            _unordered(tuple(row.values()) for row in rows),
        )

    def recall(self, key: str, trial: Trial) -> Outcome | None:
        found = None if self.fresh else self._shelf.get(key)
        return found[0] if found and found[1] in (None, self._sizes(trial)) else None

    def keep(self, key: str, trial: Trial, outcome: Outcome) -> None:
        """Which failure is the smallest depends on the sorts as well."""
        failed = outcome.refuted is not None or outcome.undecided
        self._shelf.put(key, (outcome, self._sizes(trial) if failed else None))

    def _sizes(self, trial: Trial) -> str:
        return digest(self._sorts, [str(trial.sorts.get(name)) for name in trial.variables])

    @cached_property
    def _sorts(self) -> str:
        return digest([(name, *map(str, shapes)) for name, shapes in self.kb.program.sorts.items()])

    def _facts_of(self, predicate: str) -> str:
        if predicate not in self._facts:
            self._facts[predicate] = digest(predicate, _unordered(self.kb.supplied(predicate, {})))
        return self._facts[predicate]


def _unordered(facts: Iterable[tuple[Value, ...]]) -> str:
    return digest(sorted(repr(flatten([fact])[0]) for fact in facts))

"""Goals on many workers. Pieces take turns, so that a slow goal keeps no other waiting."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import Generic, TypeVar

from ....kb import EngineError, KnowledgeBase, LimitExceeded
from ....kb.batches import Done, Finished, Item
from ....loader import Value
from ...sweep import Sweep

Key = TypeVar("Key")


@dataclass(frozen=True)
class Task(Generic[Item, Done]):
    """It must pickle. `work` and `involves` are as for `KnowledgeBase.in_batches`."""

    label: str
    work: Callable[[KnowledgeBase, list[Item]], Iterable[Mapping[int, Done]]]
    a_piece: int
    involves: Callable[[Item], Iterable[Value]] | None = None

    def turn(self, seconds: float, kb: KnowledgeBase, items: list[Item]) -> Finished[Done]:
        with kb.at_most(seconds):
            finished = kb.in_batches(partial(self.work, kb), items, involves=self.involves)
        if isinstance(finished.stopped, EngineError):
            raise finished.stopped
        return finished


@dataclass
class Turns(Generic[Key, Item, Done]):
    """What a task has done so far, and the items that are too much for a limit."""

    task: Task[Item, Done]
    done: dict[Key, Done] = field(default_factory=dict)
    failed: dict[Key, LimitExceeded] = field(default_factory=dict)

    def left(self, keys: Iterable[Key]) -> list[Key]:
        return [key for key in keys if key not in self.done and key not in self.failed]

    def take(
        self, kb: KnowledgeBase, sweep: Sweep, items: Mapping[Key, Item], seconds: float
    ) -> None:
        """Give each piece of the items a turn of so many seconds."""
        keys, size = list(items), self.task.a_piece
        chunks = [keys[start : start + size] for start in range(0, len(keys), size)]
        pieces = [[items[key] for key in chunk] for chunk in chunks]
        turn = partial(self.task.turn, seconds)
        with closing(sweep.run(kb, turn, pieces, self.task.label)) as results:
            for piece, finished in results:
                self.done |= {chunks[piece][i]: each for i, each in finished.done.items()}
                self.failed |= {chunks[piece][i]: each for i, each in finished.failed.items()}
                if isinstance(finished.stopped, KeyboardInterrupt):
                    raise finished.stopped
                if finished.stopped and kb.time_left <= 0:
                    raise LimitExceeded.of_time(kb.settings.timeout)

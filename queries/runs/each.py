"""Many terms at once, reported in their order."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from ...kb import KnowledgeBase
from ...kb.batches import Work
from .. import progress

Item = TypeVar("Item")
Done = TypeVar("Done")
TRACED_FUEL = 1_000  # every step of a trace is a whole term


def in_order(
    kb: KnowledgeBase,
    work: Work[Item, Done],
    terms: Sequence[Item],
    report: Callable[[Done], None],
    unfinished: Callable[[Item, BaseException], Done],
    begun: Callable[[Item], bool] = lambda _: False,
) -> BaseException | None:
    """Report each result as soon as it can be, and give what stopped any of them.

    After Ctrl-C, nothing is said of the last terms, unless they were `begun`.
    """
    known: dict[int, Done] = {}
    reported = 0

    def found(results: Mapping[int, Done]) -> None:
        nonlocal reported
        advance(len(results))
        known.update(results)
        while reported in known:
            reported += 1
            report(known[reported - 1])

    with kb.one_question(), progress.stage("", len(terms)) as advance:
        finished = kb.in_batches(work, terms, found=found)
    end = len(terms)
    if isinstance(finished.stopped, KeyboardInterrupt):
        end = 1 + max((n for n, term in enumerate(terms) if n in known or begun(term)), default=-1)
    for position in range(reported, end):
        if position in known:
            report(known[position])
        elif stop := finished.failed.get(position, finished.stopped):
            report(unfinished(terms[position], stop))
    return finished.cause

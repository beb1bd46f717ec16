"""Reading a run out of what `run_report` has found."""

from __future__ import annotations

from dataclasses import replace

from ...kb import Answers
from ...loader import Value
from ..result import by_kind
from .reasons import Edge
from .run import Ending, Fate, Loop, Run, unwrapped

_FATES: dict[str, Fate] = {"loops": "circles", "spent": "spent", "untold": "stuck"}


class Findings:
    """Those of one term, with so much fuel."""

    def __init__(self, answers: Answers, fuel: int) -> None:
        self.fuel, self._cut_by = fuel, answers.cut_by
        self._found = by_kind(finding for (finding,) in answers.rows)
        self.spent = bool(self._found["spent"])
        self.explored: int = self._found["explored"][0][0]

    def read(self, blank: Run) -> tuple[Run, list[Edge]]:
        """The run, and the steps to show of it if they were asked for."""
        found, relation = self._found, blank.relation
        if found["diverges"]:
            edges = self._lasso()
            after = [before for before, _, _ in edges].index(again := edges[-1][1])
            loop = Loop(*unwrapped(relation, again), after, len(edges) - after)
            return replace(blank, status="diverges", steps=None, cost=None, loop=loop), edges
        run = replace(blank, cut_by=self._cut_by | ({"fuel"} if self.spent else set()))
        if ends := sorted(found["result"], key=lambda end: end[1:]):
            nearest: dict[tuple[Value, int], Ending] = {}
            for term, steps, cost in ends:
                nearest.setdefault((term, cost), Ending(*unwrapped(relation, term), steps, cost))
            others = tuple(fate for kind, fate in _FATES.items() if found[kind])
            run = replace(run, status="normal", results=tuple(nearest.values()), other_runs=others)
            last, steps, cost = ends[0]
        elif found["so_far"]:
            last, steps, cost = None, self.fuel, found["so_far"][0][0]
        else:
            last, steps, cost = min(found["untold"], key=lambda end: end[1:])
            run = replace(run, stuck=Ending(*unwrapped(relation, last), steps, cost))
        return replace(run, steps=steps, cost=cost), self._back_from(last, steps, cost)

    def _back_from(self, last: Value | None, steps: int, cost: int) -> list[Edge]:
        """A run of this length and cost, to the `last` term or to any."""
        into: dict[tuple[Value | None, int, int], Edge] = {}
        for before, number, paid, after, price in reversed(self._found["link"]):
            for end in (after, None):
                into[end, number + 1, paid + price] = (before, after, price)
        edges: list[Edge] = []
        for number in range(steps if into else 0, 0, -1):
            edges.append(edge := into[last, number, cost])
            last, cost = edge[0], cost - edge[2]
        return edges[::-1]

    def _lasso(self) -> list[Edge]:
        """One run, until it comes back to a term."""
        links = self._found["link"]
        onward = {before: (before, after, price) for before, _, _, after, price in reversed(links)}
        term, edges = next(before for before, number, *_ in links if number == 0), list[Edge]()
        while edge := onward.pop(term, None):
            edges.append(edge)
            term = edge[1]
        return edges

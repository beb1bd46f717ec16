"""The evidence that a reduction has no end."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ....kb import Answers, KnowledgeBase
from ....loader import Struct, Term
from ...result import by_kind, parts

_STRATEGY = {"bottom": "head", "flow": "normal"}  # under which an obstacle has no result


@dataclass(frozen=True)
class Loop:
    """`after` so many head steps, `term` is in head position. In `steps` more it reduces to
    `reduct`, which has an instance of it in head position."""

    after: int
    term: Term
    steps: int
    reduct: Term

    @property
    def early(self) -> bool:
        """Whether a reader could follow the steps that lead to it. Only JSON has the others."""
        return self.after <= 100


@dataclass(frozen=True)
class Flow:
    """`after` so many head steps, `term` is in head position, and this table gives it no result.

    `values` has the weak head normal forms that each term may have, and `results` whether it may
    have a result under the `strategy`. In these terms the loose index 0 stands for any variable,
    and the index n for any of `summaries[n - 1]`.
    """

    after: int
    term: Term
    strategy: str
    depth: int
    summaries: tuple[tuple[Term, ...], ...]
    values: tuple[tuple[Term, tuple[Term, ...]], ...]
    results: tuple[tuple[Term, bool], ...]


@dataclass(frozen=True)
class Divergence:
    """At `path` in the Böhm tree stands `subterm`. It has a `loop`; or it `recurs` every so many
    levels, so that the tree is infinite; or a `flow` analysis gives it no result."""

    path: tuple[int, ...]
    subterm: Term
    loop: Loop | None = None
    recurs: int | None = None
    flow: Flow | None = None


def divergences(
    kb: KnowledgeBase, outcomes: Sequence[Answers], fuel: int
) -> list[Divergence | None]:
    """The evidence for each of the outcomes that is endless."""
    obstacles = list(map(_obstacle, outcomes))
    goals = [(_STRATEGY[o[1]], o[-1]) for o in obstacles if o and o[1] in _STRATEGY]
    heads = [term for strategy, term in goals if strategy == "head"]
    early = kb.solve("first_loop(T, N, Loop)", [{"T": t} for t in heads], defaults={"fuel": fuel})
    proofs: dict[tuple[str, Term], dict[str, Any]] = {
        ("head", term): {"loop": Loop(after, *parts(loop)[1:])}  # type: ignore[arg-type]
        for term, answers in zip(heads, early, strict=True)
        for after, loop in answers.rows
    }
    rest = [goal for goal in goals if goal not in proofs]
    given = [{"S": Struct(strategy), "T": term} for strategy, term in rest]
    later = kb.solve("flow_finding(S, T, Finding)", given, defaults={"fuel": fuel})
    proofs |= {goal: _proof(goal[0], answers) for goal, answers in zip(rest, later, strict=True)}

    def evidence(path: tuple[int, ...], kind: str, *fields: Any) -> Divergence:  # noqa: ANN401
        if kind == "recurs":
            return Divergence(path, fields[1], recurs=fields[0])
        return Divergence(path, fields[0], **proofs[_STRATEGY[kind], fields[0]])

    return [evidence(*obstacle) if obstacle else None for obstacle in obstacles]


def _obstacle(outcome: Answers) -> tuple[Any, ...] | None:
    """A path, and the parts of what stands there. A table is the longest proof, so it is last."""
    endless = [fields[1:] for (row,) in outcome.rows if (fields := parts(row))[0] == "endless"]
    found = [(backwards[::-1], *parts(obstacle)) for backwards, obstacle in endless]
    return min(found, key=lambda obstacle: obstacle[1] == "flow", default=None)


def _proof(strategy: str, answers: Answers) -> dict[str, Loop | Flow]:
    found = by_kind(finding for (finding,) in answers.rows)
    found |= by_kind(row for (row,) in found["row"])
    for after, term, depth in found["flow"]:
        summaries = tuple(members for _, members in found["members"])
        results = tuple((goal, bool(ends)) for goal, ends in found["results"])
        flow = Flow(after, term, strategy, depth, summaries, tuple(found["values"]), results)
        return {"flow": flow}
    return {"loop": Loop(*found["loop"][0])} if found["loop"] else {}

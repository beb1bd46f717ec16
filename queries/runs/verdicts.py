"""The words for verdicts on T ⊑ U, in the paper's calculus and in any other."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from ..drawing.style import listing


def clause(names: Sequence[str], verdict: str) -> str:
    several = {"holds": "hold", "fails": "fail", "unknown": "are unknown"}
    one = "is unknown" if verdict == "unknown" else verdict
    return f"{listing(names)} {several[verdict] if len(names) > 1 else one}"


def summary(left: str, right: str, verdicts: Mapping[str, str]) -> str:
    """The first verdict is the one that says whether the right term improves on the left."""
    groups: dict[str, list[str]] = defaultdict(list)
    for name, verdict in verdicts.items():
        groups[verdict].append(name)
    claim = {
        "holds": f"{right} improves on {left}",
        "fails": f"{right} does not improve on {left}",
        "unknown": f"It is unknown whether {right} improves on {left}",
    }
    clauses = ", and ".join(clause(names, verdict) for verdict, names in groups.items())
    return f"{claim[next(iter(groups))]}: {clauses}"


def costs(left: int | None, right: int | None) -> str:
    other = "diverges" if right is None else f"costs {right}"
    return f"the left term costs {left} and the right {other}"

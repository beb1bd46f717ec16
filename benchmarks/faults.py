"""Do the laws have teeth? Plant each fault of planted/ in turn, and see which law catches it.

    python -m benchmarks.faults [NAME ...]

Prints the table of planted/README.md. The exit status is 1 if a fault survives.
"""

import os
import sys
from dataclasses import dataclass
from pathlib import Path

from checkers.kb import KnowledgeBase
from checkers.queries import LawReport, laws
from checkers.queries.questions.laws.statement import resting_on

PLANTED = Path(__file__).parent / "planted"
OURS = "6"  # from this number on, the files of rules/laws are not from the paper
TIMEOUT = 900  # seconds for one fault


@dataclass(frozen=True)
class Catch:
    """`law` is the first to be refuted, by size and then in the paper's order."""

    fault: Path
    law: LawReport | None
    seconds: float

    def row(self) -> str:
        cells = [self.fault.parent.name, f"`{self.fault.stem}`"]
        if self.law and (found := self.law.counterexample):
            cells += [f"`{self.law.name}`", str(self.law.size), str(found.size)]
        else:
            cells += ["**not caught**", "", ""]
        return f"| {' | '.join(cells)} | {self.seconds:.1f} s |"


def faults() -> list[Path]:
    return sorted(PLANTED.glob("*/*.dl"))


def hunt(fault: Path) -> Catch:
    """The paper's results go first. The laws of our own constructions break more easily."""
    start = _processor_time()
    with KnowledgeBase(fault, timeout=TIMEOUT) as kb:
        names = resting_on(kb.program, kb.program.touched)
        ours = [n for n in names if Path(kb.program.laws[n].origin.place.file).name >= OURS]
        groups = filter(None, ([name for name in names if name not in ours], ours))
        refuted = (
            law
            for group in groups
            for law in laws(group, fail_fast=True, fresh=True, kb=kb).refuted
        )
        law = next(refuted, None)
    return Catch(fault, law, _processor_time() - start)


def _processor_time() -> float:
    """With that of the workers that have ended. Unlike the clock, it ignores other programs."""
    return sum(os.times()[:4])


def main(names: list[str]) -> int:
    if unknown := set(names) - {fault.stem for fault in faults()}:
        print(f"no such fault: {', '.join(sorted(unknown))}", file=sys.stderr)
        return 2
    print("| Area | Fault | Caught by | At `--size` | Counterexample's size | CPU time |")
    print("| --- | --- | --- | --- | --- | --- |")
    catches = []
    for fault in faults():
        if not names or fault.stem in names:
            catches.append(hunt(fault))
            print(catches[-1].row(), flush=True)
    caught = sum(bool(catch.law) for catch in catches)
    print(f"\n{caught} of {len(catches)} faults caught.")
    return int(caught < len(catches))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

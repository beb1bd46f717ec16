"""The loop from an edit to a verdict on the laws, as a Markdown table.

python -m benchmarks.laws [--before CHECKOUT] [--only WORD]

Each figure is one whole process. CHECKOUT is a folder named `checkers` that holds another version.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from checkers.kb.program.library import variants

from .product import CHECKERS

Row = tuple[str, str, str, str, str]
TIMEOUT = 600


@dataclass(frozen=True)
class Timed:
    seconds: float
    processor: float  # with the workers'
    found: dict[str, Any]

    def __str__(self) -> str:
        stopped = ", stopped" * ("stopped" in self.found)
        return f"{self.seconds:.1f} s, {self.processor:.1f} s of CPU{stopped}"

    @property
    def instances(self) -> dict[str, int]:
        return {law["name"]: law["instances"] for law in self.found["laws"]}


@dataclass(frozen=True)
class Version:
    """With a cache of its own, which holds the compiled library and at first no law."""

    cache: Path
    checkout: Path | None = None

    def __post_init__(self) -> None:
        self.run("compare J I")

    def run(self, line: str) -> Timed:
        environment = os.environ | {"CHECKERS_CACHE": str(self.cache), "CHECKERS_FRESH": ""}
        if self.checkout:
            environment["PYTHONPATH"] = str(self.checkout.resolve().parent)
        words = [CHECKERS, *line.split(), "--json", "--timeout", str(TIMEOUT)]
        start, before = time.perf_counter(), sum(os.times()[2:4])
        done = subprocess.run(words, env=environment, capture_output=True, text=True, check=False)
        seconds, processor = time.perf_counter() - start, sum(os.times()[2:4]) - before
        if not done.stdout:
            sys.exit(f"checkers {line} failed: {done.stderr}")
        return Timed(seconds, processor, json.loads(done.stdout))


def _row(work: str, ours: Timed, name: str, base: Timed | None) -> Row:
    if base is None:
        return work, str(ours), "", "", ""
    ratio = ours.seconds / base.seconds
    words = f"{1 / ratio:.2g}× as fast" if ratio < 1 else f"{ratio:.2g}× the time"
    return work, str(ours), name, str(base), words


def rows(now: Version, before: Version | None, only: str) -> Iterator[Row]:
    if only in ("", "compare"):
        line = "compare One I --rules weakening"
        yield _row(f"`{line}`", now.run(line), "before", before and before.run(line))
    if only == "compare":
        return
    first, earlier = now.run("laws"), before and before.run("laws")
    for name, instances in earlier.instances.items() if earlier else ():
        if first.instances.get(name, 0) < instances:
            sys.exit(f"{name} has fewer instances than before")
    counts = f"{len(first.instances)} laws, {sum(first.instances.values()):,} instances"
    yield _row(f"`laws`, nothing remembered: {counts}", first, "before", earlier)
    yield _row("`laws` again", now.run("laws"), "the first time", first)
    for variant in variants() if only != "laws" else ():
        ours = now.run(f"laws --rules {variant}")
        run = len(ours.instances) - len(ours.found["remembered"])
        yield _row(f"`laws --rules {variant}`, {run} laws run", ours, "the paper's rules", first)
        if variant == "naive":
            yield _row("`diff naive`", once := now.run("diff naive"), "", None)
            yield _row("`diff naive` again", now.run("diff naive"), "the first time", once)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--before", type=Path, metavar="CHECKOUT", help="to compare with")
    parser.add_argument("--only", default="", choices=("", "compare", "laws", "variants"))
    args = parser.parse_args()
    if args.before and args.before.resolve().name != "checkers":
        parser.error("the checkout has to be a folder named checkers")
    print("| Work | checkers | Against | It takes | checkers, by comparison |")
    print("| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        before = args.before and Version(Path(folder, "before"), args.before)
        for row in rows(Version(Path(folder, "now")), before, args.only):
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()

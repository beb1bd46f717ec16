"""The product beside its peers, as a Markdown table. Every pair of answers is checked to agree.

python -m benchmarks.speed [--runs N] [--lennart FILE] [--only WORD]
"""

import argparse
import os
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from . import peers, product, workloads
from .peers import Missing, Run
from .peers.measure import measure

Answers = TypeVar("Answers")
Row = tuple[str, str, str, str, str]
CORPUS = os.environ.get("CHECKERS_CORPUS") or Path(__file__).parents[1] / "corpora/lambda-n-ways"
LENNART = Path(CORPUS, "lennart.lam")


@dataclass(frozen=True)
class Bench:
    folder: Path
    runs: int
    lennart: Path

    def file(self, terms: list[str]) -> Path:
        return workloads.write(self.folder / f"{len(list(self.folder.iterdir()))}.lam", terms)

    def median(self, run: Callable[[], Run[Answers]]) -> Run[Answers]:
        runs = [run() for _ in range(self.runs)]
        return replace(
            runs[0],
            seconds=statistics.median(each.seconds for each in runs),
            process_seconds=statistics.median(each.process_seconds for each in runs),
            peak_bytes=max(each.peak_bytes for each in runs),
        )

    def against(
        self,
        work: str,
        ours: Run[Any],
        rivals: dict[str, Callable[[], Run[Any] | Missing]],
        whole: bool = False,
    ) -> Iterator[Row]:
        """A row for each rival. As on the page, only the first gives the work and our time."""
        label = work
        for name, run in rivals.items():
            if isinstance(first := run(), Missing):
                print(f"Skipped {name}: {first.reason}.", file=sys.stderr)
                continue
            if first.answers != ours.answers:
                sys.exit(f"{name} and checkers disagree on {work}")
            # A slow peer's time is steady enough after one run.
            theirs = first if first.process_seconds > 5 else self.median(run)  # type: ignore[arg-type]
            a, b = (r.process_seconds if whole else r.seconds for r in (ours, theirs))
            yield label, _cost(a, ours) if label else "", name, _cost(b, theirs), _ratio(a, b)
            label = ""

    def head(self) -> Iterator[Row]:
        for work, terms in {
            "Church power, 12,290 steps": workloads.church_power(*workloads.MEDIUM),
            "5,000 small terms": workloads.small_terms(),
        }.items():
            path = self.file(terms)
            yield from self.against(
                work,
                self.median(lambda path=path: product.head(path)),
                {
                    "PLT Redex": lambda path=path: peers.redex_head(path),
                    "SWI-Prolog, tabled": lambda path=path: peers.prolog_head(path),
                    "direct Python": lambda path=path: peers.python_head(path),
                },
            )

    def pydatalog(self) -> Iterator[Row]:
        path = self.file(workloads.church_power(*workloads.SHORT))
        yield from self.against(
            "Church power, 1,154 steps",
            self.median(lambda: product.head(path)),
            {"pyDatalog, same rules": lambda: product.head(path, "pydatalog")},
        )

    def lennart_program(self) -> Iterator[Row]:
        if not self.lennart.is_file():
            print(f"Skipped {self.lennart}: set CHECKERS_CORPUS or --lennart.", file=sys.stderr)
            return
        yield from self.against(
            "`lennart.lam`, whole process",
            self.median(lambda: product.normal(self.lennart)),
            {
                "direct Python": lambda: peers.python_normal(self.lennart),
                "Python, not copying closed terms": lambda: peers.python_normal(
                    self.lennart, skip_closed=True
                ),
            },
            whole=True,
        )

    def order(self) -> Iterator[Row]:
        for size in (5, 6):
            path = self.file(terms := workloads.normal_terms(size))
            ours = self.median(lambda path=path: product.order(path))
            rival = {"direct Python": lambda path=path: peers.python_order(path)}
            work = f"`order`, {len(terms):,} terms, whole process"
            yield from self.against(work, ours, rival, whole=True)

    def start_up(self) -> Iterator[Row]:
        def whole(process: Callable[[], Any]) -> Run[None]:
            done = process()
            return Run(None, done.seconds, done.seconds, done.peak_bytes)

        importing = [sys.executable, "-c", "import clingo, lark"]
        product.command("compare", "J", "I")  # the first run of all compiles the rules
        often = replace(self, runs=3 * self.runs)
        ours = often.median(lambda: whole(lambda: product.command("compare", "J", "I")))
        base = often.median(lambda: whole(lambda: measure(importing, 60)))
        yield _growth("`compare J I`, whole process", ours, "`import clingo, lark`", base)
        warm = self.median(product.comparisons)
        row = _growth("`compare`, in a warm `KnowledgeBase`", warm, "a whole process", ours)
        yield *row[:3], "as above", row[4]

    def scaling(self) -> Iterator[Row]:
        for term in ("S", "Y", "2"):
            small, large = (
                self.median(lambda n=n, t=term: product.typings(t, n)) for n in (12, 14)
            )
            yield _growth(
                f"`typings {term} --size 14`, {large.answers:,} typings",
                large,
                f"size 12, {small.answers:,} typings",
                small,
                memory=True,
            )
        paths = [self.file(workloads.church_power(*n)) for n in (workloads.MEDIUM, workloads.LONG)]
        small, large = (self.median(lambda path=path: product.head(path)) for path in paths)
        row = _growth("Church power, 122,882 steps", large, "12,290 steps", small, memory=True)
        yield *row[:3], "as above", row[4]


def _growth(work: str, ours: Run[Any], name: str, base: Run[Any], memory: bool = False) -> Row:
    time, space = ours.seconds / base.seconds, ours.peak_bytes / base.peak_bytes
    ratio = f"{time:.2g}× the time" + f", {space:.2g}× the memory" * memory
    return work, _cost(ours.seconds, ours), name, _cost(base.seconds, base), ratio


def _cost(seconds: float, run: Run[Any]) -> str:
    return f"{seconds:.2g} s, {run.peak_bytes / 2**20:,.0f} MB"


def _ratio(ours: float, theirs: float) -> str:
    times = float(f"{max(ours, theirs) / min(ours, theirs):.2g}")
    return f"{times:g}× {'faster' if ours <= theirs else 'slower'}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="runs to take the median of")
    parser.add_argument("--lennart", type=Path, default=LENNART, help="from lambda-n-ways")
    parser.add_argument(
        "--only", default="", help="head, pydatalog, lennart, order, start, scaling"
    )
    args = parser.parse_args()
    print("| Work | checkers | Against | It takes | checkers, by comparison |")
    print("| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), args.runs, args.lennart)
        product.command("reduce", "x")
        for part in (
            bench.head,
            bench.pydatalog,
            bench.lennart_program,
            bench.order,
            bench.start_up,
            bench.scaling,
        ):
            for row in part() if args.only in part.__name__ else ():
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()

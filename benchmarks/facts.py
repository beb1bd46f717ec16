"""What ten times the rows cost: loading a CSV file, and joining it with itself.

python -m benchmarks.facts [--most ROWS]
"""

import argparse
import resource
import tempfile
from pathlib import Path

from . import product

RULES = """
.decl road(from: symbol, to: symbol, km: number)
short(X, Z) :- road(X, Y, A), road(Y, Z, B), A + B < 20.
"""
RUNS = 3  # the least time counts
GOAL = "N = count { short(_X, _Z) }"


def roads(rows: int) -> list[tuple[int, int, int]]:
    """One road out of each town and one into it, so that the join is as large as the file."""
    return [(town, (town * 7919 + 1) % rows, town * town % 97) for town in range(rows)]


def cpu_seconds() -> float:
    """Of the processes that have ended, workers included."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measured(folder: Path, rows: int) -> tuple[float, int]:
    table = roads(rows)
    lines = (f"town {start},town {end},{km}\n" for start, end, km in table)
    (folder / "road.csv").write_text("from,to,km\n" + "".join(lines))
    before = cpu_seconds()
    run = product.command("query", GOAL, "--rules", folder / "road.dl", "--facts", folder)
    seconds = cpu_seconds() - before
    expected = sum(km + table[end][2] < 20 for _, end, km in table)
    if run.output.split("\n")[0] != f"N = {expected}":
        raise SystemExit(f"{rows:,} rows: expected N = {expected}, and got {run.output}")
    return seconds, run.peak_bytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--most", type=int, default=1_000_000, metavar="ROWS")
    most = parser.parse_args().most
    print("| Rows | CPU time | Less start-up | Times the row above | Memory |")
    print("| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as name:
        (folder := Path(name)).joinpath("road.dl").write_text(RULES)
        start_up = min(measured(folder, 1)[0] for _ in range(RUNS))
        rows, above = 10_000, None
        while rows <= most:
            seconds, peak = min(measured(folder, rows) for _ in range(RUNS))
            net = seconds - start_up
            cells = [f"{rows:,}", f"{seconds:.2g} s", f"{net:.2g} s"]
            cells += [f"{net / above:.1f}" if above else "", f"{peak / 2**20:,.0f} MB"]
            print(f"| {' | '.join(cells)} |", flush=True)
            rows, above = rows * 10, net


if __name__ == "__main__":
    main()

"""The 18 faults of stlc and poly-stlc, beside Redex's own benchmark modules, as a Markdown table.

python -m benchmarks.redex [--only stlc-4] [--cap SECONDS] [--no-redex]

Every figure is CPU time. Ours is a whole process; Redex's leaves out loading the model, and is
the best of its four generators. Each generator that finds nothing uses up the cap.
"""

import argparse
import json
import resource
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from .product import CHECKERS

CAP = 10.0
_EXAMPLES = Path(__file__).parents[1] / "examples"
_RUNNER = Path(__file__).parent / "peers" / "first_counterexample.rkt"
_FOLDERS = {"stlc": "stlc+lists", "poly-stlc": "poly-stlc"}  # in redex/benchmark/models
_GENERATORS = ("adhoc-mod", "enum-mod", "ordered-mod", "typed-mod")


def timed(*arguments: str | Path) -> tuple[float, str]:
    """The CPU seconds and the output of a `checkers` command, with its workers."""

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    done = subprocess.run(
        [CHECKERS, *map(str, arguments)], capture_output=True, text=True, check=False
    )
    if done.returncode > 1:
        sys.exit(done.stderr)
    return used() - before, done.stdout


def ours(model: str, fault: int) -> tuple[float, dict[str, Any]]:
    files = _EXAMPLES / model / f"{model}.dl", _EXAMPLES / model / "faults" / f"{fault}.dl"
    seconds, output = timed("laws", "--rules", files[0], "--rules", files[1], "--fresh", "--json")
    (law,) = json.loads(output)["laws"]
    if law["status"] != "refuted":
        sys.exit(f"checkers did not find fault {fault} of {model}")
    return seconds, law


def has_redex() -> bool:
    probe = ["racket", "-n", "-l", "redex/benchmark"]
    return (
        bool(shutil.which("racket"))
        and not subprocess.run(probe, capture_output=True, check=False).returncode
    )


def redex(model: str, fault: int, cap: float) -> float | None:
    """A generator gets no longer than the best one so far took."""
    module, best = f"redex/benchmark/models/{_FOLDERS[model]}/{model}-{fault}", None
    for generator in _GENERATORS:
        command = ["racket", str(_RUNNER), module, generator, str(cap if best is None else best)]
        output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
        if (last := output.split()[-1]) != "none":
            best = min(float(last), cap if best is None else best)
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="the faults whose names start so, as in stlc-4")
    parser.add_argument("--cap", type=float, default=CAP, help="seconds for each generator")
    parser.add_argument("--no-redex", action="store_true", help="time checkers alone")
    args = parser.parse_args()
    if not (peer := not args.no_redex and has_redex()) and not args.no_redex:
        print("Skipped Redex: racket with redex/benchmark is not installed.", file=sys.stderr)
    timed("compare", "J", "I")  # the first run of all compiles the rules
    print("| Fault | A smallest counterexample | Size | checkers | Redex |")
    print("| --- | --- | --- | --- | --- |")
    for model, fault in ((model, fault) for model in _FOLDERS for fault in range(1, 10)):
        if (name := f"{model}-{fault}").startswith(args.only):
            seconds, law = ours(model, fault)
            best = redex(model, fault, args.cap) if peer else None
            theirs = f"not found in {args.cap:g} s" * peer if best is None else f"{best:.2g} s"
            term, size = law["counterexample"]["M"], law["counterexample_size"]
            print(f"| {name} | `{term}` | {size} | {seconds:.2g} s | {theirs} |", flush=True)


if __name__ == "__main__":
    main()

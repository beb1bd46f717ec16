"""The product, run as its peers are: in a process of its own, on a file of terms.

Run as a script, this times one question with start-up, reading and printing left out.
"""

import json
import sys
import time
from pathlib import Path

from .peers import TIMEOUT, Order, Reduced, Run, canonical, canonical_order
from .peers.measure import Measured, measure
from .workloads import PAIRS

CHECKERS = str(Path(sys.executable).with_name("checkers"))


def command(*arguments: str | Path) -> Measured:
    """A whole `checkers` command."""
    return measure([CHECKERS, *map(str, arguments), "--timeout", str(TIMEOUT)], TIMEOUT)


def head(terms: Path, engine: str = "clingo", shortcuts: bool = True) -> Run[list[Reduced]]:
    seconds, process, lines = _timed("reduce", terms, engine, int(shortcuts))
    return Run(_reductions(lines), seconds, process.seconds, process.peak_bytes)


def typings(term: str, size: int) -> Run[int]:
    """The answer is the number of typings."""
    seconds, process, (count,) = _timed("typings", term, size)
    return Run(int(count), seconds, process.seconds, process.peak_bytes)


def comparisons() -> Run[None]:
    """The time is that of one comparison, in a knowledge base that has made some."""
    seconds, process, _ = _timed("compare")
    return Run(None, seconds, process.seconds, process.peak_bytes)


def normal(terms: Path) -> Run[list[Reduced]]:
    process = command("reduce", "--file", terms, "--strategy", "normal", "--json")
    answers = _reductions(process.output.splitlines())
    return Run(answers, process.seconds, process.seconds, process.peak_bytes)


def order(terms: Path) -> Run[Order]:
    process = command("order", terms, "--json")
    found = json.loads(process.output)
    answers = canonical_order(found["classes"], found["below"])
    return Run(answers, process.seconds, process.seconds, process.peak_bytes)


def _reductions(lines: list[str]) -> list[Reduced]:
    rows = map(json.loads, lines)
    return [Reduced(canonical(row["result"]), row["interactions"], row["silent"]) for row in rows]


def _timed(*arguments: object) -> tuple[float, Measured, list[str]]:
    process = measure([sys.executable, "-m", "benchmarks.product", *map(str, arguments)], TIMEOUT)
    *lines, seconds = process.output.splitlines()
    return float(seconds), process, lines


def _main(question: str, *arguments: str) -> None:
    import gc

    from checkers import queries
    from checkers.kb import KnowledgeBase
    from checkers.loader import read_source

    gc.set_threshold(100_000)  # as the command does
    with KnowledgeBase(timeout=TIMEOUT) as kb:
        if question == "reduce":
            path, engine, shortcuts = arguments
            chosen = kb.but(engine=engine, shortcuts=shortcuts == "1")
            terms = [entry.term for entry in kb.reader.terms_in(read_source(path))]
            queries.reduce("x", kb=chosen)
            start = time.perf_counter()
            reductions = queries.reduce_all(terms, kb=chosen)
            seconds = time.perf_counter() - start
            print(*(json.dumps(reduction.to_json()) for reduction in reductions), sep="\n")
        elif question == "compare":
            for _ in range(2):  # the first round warms it up
                start = time.perf_counter()
                for pair in PAIRS:
                    queries.compare(*pair, kb=kb)
                seconds = (time.perf_counter() - start) / len(PAIRS)
        else:
            term = kb.reader.term(arguments[0])
            queries.typings("x", 2, kb=kb)
            start = time.perf_counter()
            found = queries.typings(term, int(arguments[1]), kb=kb)
            seconds = time.perf_counter() - start
            print(len(found.typings))
    print(seconds)


if __name__ == "__main__":
    _main(*sys.argv[1:])

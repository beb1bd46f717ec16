"""Settle every closed λ-term of some sizes in bits, or the terms of a file, under normal reduction.

python -m benchmarks.divergence [BITS...]
python -m benchmarks.divergence hard.terms
"""

import argparse
import os
from collections import Counter
from pathlib import Path

from checkers.kb import KnowledgeBase
from checkers.queries import reduce_all
from tests import oracle

NORMALISING = {22: 2729, 24: 8549, 25: 14311, 26: 27400, 27: 47101, 28: 89022}  # OEIS A333958
BATCH = 2000


def settled(terms: list[str]) -> Counter[str]:
    """How many terms end in each way. Loops and tables are replayed by the tests' checker."""
    counts: Counter[str] = Counter()
    with KnowledgeBase(timeout=3600) as kb:
        for start in range(0, len(terms), BATCH):
            for result in reduce_all(terms[start : start + BATCH], "normal", kb=kb):
                found = result.to_json() if result.divergence else {}
                proof = next((key for key in ("loop", "recurs", "flow") if key in found), None)
                if found and proof != "recurs":
                    oracle.check_divergence(found)
                counts[proof or result.status] += 1
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", nargs="*", default=["24", "25", "26", "27", "28"])
    for argument in parser.parse_args().work:
        bits = int(argument) if argument.isdigit() else None
        terms = oracle.closed_terms(bits) if bits else Path(argument).read_text().splitlines()
        before = sum(os.times()[:4])
        counts = settled(terms)
        seconds = sum(os.times()[:4]) - before
        expected = f", of which {NORMALISING[bits]} normalise" if bits in NORMALISING else ""
        print(f"{argument}: {len(terms)} terms{expected}; {dict(counts)}; {seconds:.0f} s of CPU")


if __name__ == "__main__":
    main()

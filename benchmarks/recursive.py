"""Compare recursive programs, from the literature on fixed points and from functional programming.

python -m benchmarks.recursive [NAME...]

The expected verdicts are model-labelled. A pair counts as decided if all nine preorders are, and
all the evidence is replayed by the tests' own checker.
"""

import os
import sys
from pathlib import Path

from checkers.kb import KnowledgeBase
from checkers.queries import compare
from tests import oracle

DEFINITIONS = Path(__file__).with_name("recursive.lam")

# Each pair has the finest tree preorder that holds, or None.
PAIRS = {
    "Curry, Turing": ("Y", "Theta", "bohm"),
    "Böhm's sequence": ("Y3", "Y2", "bohm"),
    "Scott's sequence": ("Scott", "Theta", "bohm"),
    "Tromp's combinator": ("Tromp", "Short", "bohm"),
    "looping combinator": ("Looping", "Y", "bohm"),
    "by value": ("Call", "Y", "bohm-eta-red"),
    "double step": (r"Y (B FromStep FromStep) 0", "From 0", "bohm"),
    "rolling rule": ("Y (B f g)", "f (Y (B g f))", "bohm"),
    "diagonal rule": (r"Y (\x. Y (\y. f x y))", r"Y (\x. f x x)", "bohm"),
    "J, binary J": ("J", "J2", "bohm-eta"),
    "J, alternating": ("JAlternating", "JT", "bohm-eta-red"),
    "J under iterate": ("Iterate f a", "Iterate (J f) a", "bohm-eta"),
    "Sallé": (r"\y x. Y (\r e. x (e y) (r (\a z. a (e z)))) I", r"\y x. Y (x y)", "bohm-eta-red"),
    "iterate by Theta": ("Iterate f a", "Theta IterateStep f a", "bohm"),
    "Fibonacci by Theta": ("Y FibsStep", "Theta FibsStep", "bohm"),
    "pipeline by Theta": ("Map f (From 0)", "Theta MapStep f (Theta FromStep 0)", "bohm"),
    "map fusion": ("Map f (Map g s)", "Map (B f g) s", "bohm"),
    "three maps": ("Map f (Map g (Map h s))", "Map (B f g) (Map h s)", "bohm"),
    "maps swapped": ("Map f (Map g s)", "Map g (Map f s)", None),
    "map repeat": ("Map f (Repeat a)", "Repeat (f a)", "bohm"),
    "map iterate": ("Map f (Iterate f a)", "Iterate f (f a)", "bohm"),
    "map unfold": ("Map f (Unfold h t a)", "Unfold (B f h) t a", "bohm"),
    "from, iterate": ("From 0", "Iterate Succ 0", "bohm"),
    "map from": ("Map Succ (From 0)", "From (Succ 0)", "bohm"),
    "zip maps": ("ZipWith f (Map g s) t", "ZipWith (B f g) s t", "bohm"),
    "zip flipped": ("ZipWith f s t", "ZipWith (C f) t s", "bohm"),
    "zip repeat": ("ZipWith f (Repeat a) s", "Map (f a) s", "bohm"),
    "evens": ("Evens (Iterate f a)", "Iterate (B f f) a", "bohm"),
    "map interleave": ("Map f (Interleave s t)", "Interleave (Map f s) (Map f t)", "bohm"),
    "scan repeat": ("Scan f a (Repeat b)", "Iterate (C f b) a", "bohm"),
    "mirror": ("Mirror (Grow l r a)", "Grow r l a", "bohm"),
    "late difference": ("From 0", r"Map (\n. Leq n 11 n 0) (From 0)", None),
    "nats": ("Iterate Succ 0", "Nats", "bohm"),
    "Fibonacci": ("Fibonacci 0 1", "Y FibsStep", "bohm"),
}
FINEST_FIRST = ["bohm", "bohm-eta-red", "bohm-eta", None]


def outcome(left: str, right: str, finest: str | None) -> str:
    with KnowledgeBase(load=DEFINITIONS) as kb:
        found = compare(left, right, kb=kb).to_json()
    oracle.check_comparison(found["left"], found["right"], found, depth=4)
    verdicts = {name: each["verdict"] for name, each in found["preorders"].items()}
    for name, verdict in verdicts.items():
        holds = FINEST_FIRST.index(oracle.TREE_OF[name]) >= FINEST_FIRST.index(finest)
        if verdict == ("fails" if holds else "holds"):
            return f"WRONG on {name}"
    return "unknown" if "unknown" in verdicts.values() else "decided"


def main() -> None:
    names, decided = sys.argv[1:] or list(PAIRS), 0
    for name in names:
        before = sum(os.times()[2:4])
        result = outcome(*PAIRS[name])
        decided += result == "decided"
        print(
            f"{name:22}{result:10}{sum(os.times()[2:4]) - before:5.1f} s in the engine", flush=True
        )
    print(f"{decided} of {len(names)} decided")


if __name__ == "__main__":
    main()

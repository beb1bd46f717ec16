"""imp on terms in both colours, against the tests' own implementation of the calculus.

python -m benchmarks.colourings [PAIRS_FOR_EACH_FAMILY]

Each `fails` has its context replayed. Each `holds` is attacked with contexts that know nothing of
the pair, and so is each `fails`, to show how much such an attack can find.
"""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from random import Random

from checkers.kb import KnowledgeBase
from checkers.loader import Printer
from checkers.queries.result import parts
from tests import oracle
from tests.oracle.contexts import all_contexts, random_context, refuting_context
from tests.oracle.slack import slack_covers_debt, tight_pair

Pair = tuple[str, str]

POOL, TRIED = 20_000, 300  # random contexts: how many are drawn, and how many meet each pair
LARGEST, SHORTEST = 4, 60  # every context up to this size meets so many of the shortest pairs
COLUMNS = ("holds", "by slack", "fails", "unknown", "holds refuted", "fails found blindly")


def two_colourings(rng: Random) -> Pair:
    while not oracle.normalise(term := oracle.random_term(rng, rng.randint(1, 8)), 100):
        pass
    return oracle.recolour(rng, term), oracle.recolour(rng, term)


def two_variations(rng: Random) -> Pair:
    left, right = oracle.random_pair(rng, rng.randint(0, 5), redex=0.5)
    return oracle.recolour(rng, left), oracle.recolour(rng, right)


FAMILIES: dict[str, Callable[[Random], Pair]] = {
    "slack equal to debt": lambda rng: tight_pair(rng, rng.randint(0, 5)),
    "one node short by 1": lambda rng: tight_pair(rng, rng.randint(0, 5), short=True),
    "two colourings of a term": two_colourings,
    "η, Ω and redexes, recoloured": two_variations,
}


def distinct(draw: Callable[[Random], Pair], count: int, rng: Random) -> list[Pair]:
    pairs: dict[Pair, None] = {}
    while len(pairs) < count:
        left, right = draw(rng)
        if left != right and "@" in left + right:
            pairs[left, right] = None
    return list(pairs)


def verdicts(kb: KnowledgeBase, pairs: list[Pair]) -> Iterator[tuple[str, str | None]]:
    """Each pair's verdict and, if it holds, the reason. A context that does not refute raises."""
    printer = Printer(ascii=True)
    for start in range(0, len(pairs), 20):
        batch = pairs[start : start + 20]
        given = [{"T": kb.reader.term(left), "U": kb.reader.term(right)} for left, right in batch]
        for pair, answers in zip(batch, kb.solve("finding(imp, T, U, F)", given), strict=True):
            found = {kind: details for kind, *details in (parts(f) for (f,) in answers.rows)}
            assert not {"holds", "fails"} <= found.keys(), pair
            if "fails" in found:
                context, left, right = found["fails"][0].fields
                costs = {"left_cost": left, "right_cost": next(iter(right.fields), None)}
                oracle.check_context(*pair, "imp", {"context": printer.term(context), **costs})
                yield "fails", None
            else:
                yield ("holds", found["holds"][0].name) if "holds" in found else ("unknown", None)


def main(count: int = 1000) -> None:
    rng = Random(0)
    pool = [random_context(rng) for _ in range(POOL)]
    by_slack: list[Pair] = []
    print(f"| Pairs | {' | '.join(COLUMNS)} |\n|" + " --- |" * (len(COLUMNS) + 1))
    with KnowledgeBase(timeout=3600) as kb:
        for name, draw in FAMILIES.items():
            pairs, tally = distinct(draw, count, rng), Counter[str]()
            for pair, (verdict, because) in zip(pairs, verdicts(kb, pairs), strict=True):
                expected = "holds" if slack_covers_debt(*pair, depth=50, fuel=500) else "fails"
                assert verdict in (expected, "unknown"), pair
                tally[verdict] += 1
                if because == "slack":
                    tally["by slack"] += 1
                    by_slack.append(pair)
                if refuting_context(*pair, rng.sample(pool, TRIED)):
                    tally["holds refuted" if verdict == "holds" else "fails found blindly"] += 1
            print(f"| {name} | {' | '.join(f'{tally[c]:,}' for c in COLUMNS)} |", flush=True)
    contexts = [context for size in range(LARGEST + 1) for context in all_contexts(size)]
    shortest = sorted(set(by_slack), key=lambda pair: (len("".join(pair)), pair))[:SHORTEST]
    refuted = sum(refuting_context(*pair, contexts) is not None for pair in shortest)
    print(f"\nAll {len(contexts):,} contexts up to size {LARGEST} refute {refuted}", end=" ")
    print(f"of the {len(shortest)} shortest pairs that hold by slack.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

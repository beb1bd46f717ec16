"""How often `imp` is decided on two colourings of one normalising term.

python -m benchmarks.colourings [PAIRS_FOR_EACH_SIZE]
"""

import sys
from collections import Counter
from random import Random

from checkers.kb import KnowledgeBase
from checkers.loader import BLACK, WHITE, App, Lam, Value
from checkers.queries.questions.compare.question import preorder

SIZES = range(1, 7)
# Closed terms, and terms in one free variable.
TERMS = 'term(N, 0, ["x"], [black], T), run(normal, 100, T, reached(_), _, _)'


def recoloured(term: Value, rng: Random) -> Value:
    match term:
        case Lam(_, body):
            return Lam(rng.choice((BLACK, WHITE)), recoloured(body, rng))  # type: ignore[arg-type]
        case App(_, function, argument):
            parts = recoloured(function, rng), recoloured(argument, rng)
            return App(rng.choice((BLACK, WHITE)), *parts)  # type: ignore[arg-type]
    return term


def main(pairs: int = 1000) -> None:
    rng = Random(0)
    print("| Size | Terms | Pairs drawn | holds | fails | unknown |\n|" + " --- |" * 6)
    with KnowledgeBase(timeout=3600) as kb:
        for size in SIZES:
            terms = [term for (term,) in kb.ask(TERMS, N=size).rows]
            rows = [
                {"P": preorder("imp"), "T": recoloured(term, rng), "U": recoloured(term, rng)}
                for term in rng.choices(terms, k=pairs)
            ]
            verdicts = Counter(
                "holds" if found else "fails" if found.complete else "unknown"
                for found in kb.solve("below(P, T, U)", rows)
            )
            counts = [
                size,
                len(terms),
                pairs,
                *map(verdicts.__getitem__, ("holds", "fails", "unknown")),
            ]
            print("| " + " | ".join(f"{count:,}" for count in counts) + " |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

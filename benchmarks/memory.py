"""Memory over many questions, and on the largest results that the docs promise.

python -m benchmarks.memory
"""

import json

import psutil

from checkers.kb import KnowledgeBase

from . import product

QUESTIONS = 10_000
CAP = "1000"  # MB


def resident() -> float:
    """The megabytes of this process and its worker."""
    process = psutil.Process()
    return sum(p.memory_info().rss for p in (process, *process.children())) / 2**20


def main() -> None:
    with KnowledgeBase() as kb:
        for number in range(1, QUESTIONS + 1):
            assert kb.ask(f"head_step({{K x{number} y}}, U, K)")
            if number % 2000 == 1999:  # just before the worker is replaced, when it is largest
                print(f"After {number:,} questions: {resident():.0f} MB", flush=True)
    run = product.command(
        "reduce", "2 2 2 2 g y", "--strategy", "normal", "--json", "--memory", CAP
    )
    applications = json.loads(run.output)["result"].count("g")
    cost = f"{run.seconds:.1f} s, {run.peak_bytes / 2**20:.0f} MB"
    print(f"2 2 2 2 g y: {applications:,} applications, {cost}")


if __name__ == "__main__":
    main()

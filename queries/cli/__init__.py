"""The `checkers` command."""

import gc
import os
import sys

RECURSION = 20_000  # derivations and trees are built and written recursively


def main() -> int:
    gc.set_threshold(100_000)  # values have no cycles, and scanning them is a third of a large run
    try:
        from ...kb.engines.recursion import recursion_to
        from .execution import execute

        with recursion_to(RECURSION):
            status = execute(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as after `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return status

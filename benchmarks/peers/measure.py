"""The wall time and peak memory of a whole process.

A child's peak includes the memory of the process that started it, so the command is started by a
second, small interpreter, which runs this file.
"""

import json
import resource
import subprocess
import sys
import time
from typing import NamedTuple


class Measured(NamedTuple):
    """`peak_bytes` is that of the largest process among the command and the children it reaped."""

    output: str
    seconds: float
    peak_bytes: int


def measure(command: list[str], timeout: float) -> Measured:
    """Raises RuntimeError if the command fails or outlasts the timeout."""
    launcher = [sys.executable, "-I", "-S", __file__, str(timeout), *command]
    done = subprocess.run(launcher, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(done.stderr.strip())
    return Measured(*json.loads(done.stdout))


def _launch(timeout: str, *command: str) -> None:
    start = time.perf_counter()
    try:
        output = subprocess.check_output(
            command, stdin=subprocess.DEVNULL, text=True, timeout=float(timeout)
        )
    except (OSError, subprocess.SubprocessError) as error:
        sys.exit(str(error))
    seconds = time.perf_counter() - start
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit
    print(json.dumps([output, seconds, peak]))


if __name__ == "__main__":
    _launch(*sys.argv[1:])

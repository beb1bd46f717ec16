"""Deep recursion, on every Python."""

import contextlib
import sys
from collections.abc import Iterator

# These count the calls that pass through C apart, against a limit that has no setting. Later
# versions look at the room on the stack instead.
_COUNTS_C_CALLS = (3, 12) <= sys.version_info < (3, 14)


@contextlib.contextmanager
def recursion_to(depth: int) -> Iterator[None]:
    """Let this thread recurse so deep, in C too, as it does to write JSON."""
    before = sys.getrecursionlimit()
    more = max(0, depth - before)
    sys.setrecursionlimit(before + more)
    deepen_c(more)
    try:
        yield
    finally:
        deepen_c(-more)
        sys.setrecursionlimit(before)


def deepen_c(levels: int) -> None:
    """Give this thread more levels of recursion in C, or take them back."""
    if not (_COUNTS_C_CALLS and levels):
        return
    with contextlib.suppress(ImportError, AttributeError):  # a Python without ctypes, or its C API
        from ctypes import pythonapi

        for _ in range(levels):
            pythonapi.Py_LeaveRecursiveCall()
        for _ in range(-levels):
            pythonapi.Py_EnterRecursiveCall(b"")

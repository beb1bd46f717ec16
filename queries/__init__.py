"""The questions that the commands ask, each a function with a typed result.

Every function takes text or values, and a `kb`; without one it uses the paper's rules.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .public import *  # noqa: F403


def __getattr__(name: str) -> object:
    # Imported on first use, so that a command pays only for its own question.
    if find_spec(f"{__name__}.{name}") is None:
        public = import_module(".public", __name__)
        if name == "__all__" or name in public.__all__:
            return getattr(public, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return import_module(".public", __name__).__all__

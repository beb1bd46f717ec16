"""Inference figures, as HTML and LaTeX take them."""

from collections.abc import Sequence
from typing import Protocol


class Figure(Protocol):
    """A rule's name and its printed conclusion. A large figure is read only as far as it fits."""

    @property
    def rule(self) -> str: ...

    @property
    def conclusion(self) -> str: ...

    @property
    def premises(self) -> Sequence["Figure"]: ...

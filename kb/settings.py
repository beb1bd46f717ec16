"""The engine, the bounds that make an answer unknown, and the limits that stop a question."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from ..loader.errors import InputError

Engine: TypeAlias = Literal["clingo", "pydatalog"]
ENGINES: tuple[Engine, ...] = get_args(Engine)
Bounds: TypeAlias = Mapping[str, int]

BOUNDS = {"fuel": 10_000, "size": 6, "atoms": 1, "unfold": 200, "instances": 3}
# Why an answer is unknown when no bound is to blame: no argument applies, a case is left out,
# two samples stood for all, or a value is not of its sort.
REASONS = ("method", "gap", "sample", "sort")
TIMEOUT = 120.0  # seconds
MEMORY = 4096  # MB
LARGEST_BOUND = 10**9
LARGEST_ANSWER = 50_000_000  # nodes

# Most questions are settled with little fuel, and divergence is only looked for once the fuel is
# spent. So a question is first asked with these, and again with more only if they cut it.
_RUNGS = ({"fuel": 100, "unfold": 16}, {"fuel": 20_000})
LOWERED = frozenset(name for rung in _RUNGS for name in rung)


@dataclass(frozen=True)
class Settings:
    """A bound left as None takes the default of the question that is asked."""

    engine: Engine = "clingo"
    fuel: int | None = None
    size: int | None = None
    atoms: int | None = None
    unfold: int | None = None
    timeout: float = TIMEOUT
    memory: int = MEMORY
    shortcuts: bool = True
    assume: tuple[str, ...] = ()  # shortcuts that stay on, whatever has changed
    sizes: tuple[tuple[str, int], ...] = ()  # of the sorts that are held below `size`

    def __post_init__(self) -> None:
        if self.engine not in ENGINES:
            raise InputError(f"unknown engine {self.engine}; choose {' or '.join(ENGINES)}")
        for name, value in self.bounds.items():
            least = int(name == "atoms")
            if not isinstance(value, int) or not least <= value <= LARGEST_BOUND:
                raise InputError(f"--{name} must be from {least} to the limit of {LARGEST_BOUND}")
        for name, limit in (("timeout", self.timeout), ("memory", self.memory)):
            if not limit > 0:
                raise InputError(f"--{name} must be more than 0")

    def spelt(self, size: int) -> str:
        """What `--size` takes for this size, with the sorts that are held below it."""
        return ",".join([str(size), *(f"{sort}={n}" for sort, n in self.sizes if n < size)])

    @property
    def bounds(self) -> dict[str, int]:
        """The bounds that were set."""
        every = {"fuel": self.fuel, "size": self.size, "atoms": self.atoms, "unfold": self.unfold}
        return {name: value for name, value in every.items() if value is not None}


def read_size(text: str) -> tuple[int, tuple[tuple[str, int], ...]]:
    """`5`, `5,ty=2` or `ex=5,ty=2`, as `size` and `sizes`. The largest number is the size."""
    parts = [part.rpartition("=") for part in text.split(",")]
    try:
        numbers = {sort.strip(): int(number) for sort, _, number in parts}
    except ValueError:
        raise InputError(f"--size takes N, or sorts as in ex=5,ty=2; not {text}") from None
    size = numbers.pop("", max(numbers.values()))
    if wrong := [sort for sort, number in numbers.items() if not 0 <= number <= size]:
        raise InputError(f"--size for {wrong[0]} must be from 0 to {size}")
    return size, tuple(numbers.items())


def ladder(bounds: dict[str, int]) -> Iterator[dict[str, int]]:
    """Ever larger bounds, ending with those given. `hasty` numbers the passes before."""
    for number, rung in enumerate(_RUNGS, 1):
        if bounds["fuel"] >= 10 * rung["fuel"] or "unfold" in rung:
            lowered = bounds | {name: min(value, bounds[name]) for name, value in rung.items()}
            if lowered != bounds:
                yield lowered | {"hasty": number} if lowered["fuel"] < bounds["fuel"] else lowered
    yield bounds

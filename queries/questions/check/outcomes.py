"""What came of replaying scripts."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from ...result import Result

Status: TypeAlias = Literal["passed", "updated", "failed", "stopped"]


@dataclass(frozen=True)
class Replayed:
    """A command with its outputs. `remark` says what a diff alone would not."""

    line: int
    command: str
    status: Status
    expected: tuple[str, ...]
    actual: tuple[str, ...]
    remark: str | None = None


@dataclass(frozen=True)
class Script:
    """`error` says why the file could not be read, or rewritten."""

    path: str
    commands: tuple[Replayed, ...] = ()
    error: str | None = None
    remark: str | None = None

    def count(self, status: Status) -> int:
        return sum(command.status == status for command in self.commands)

    @property
    def passed(self) -> bool:
        return not (self.error or self.count("failed") or self.count("stopped"))


@dataclass(frozen=True)
class Checked(Result):
    scripts: tuple[Script, ...]

    def count(self, status: Status) -> int:
        return sum(script.count(status) for script in self.scripts)

    @property
    def passed(self) -> bool:
        return not self.stopped and all(script.passed for script in self.scripts)

"""Makes each .chk file a test, under `pytest -p checkers.queries.pytest_plugin`.

Without that option, `checkers_kb_pytest` sends here the files that it recognises as scripts.
"""

from collections.abc import Iterator
from pathlib import Path

import pytest


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file_path.suffix.lower() == ".chk":
        return ScriptFile.from_parent(parent, path=file_path)
    return None


class ScriptFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        # One test for all its commands: each depends on those before it.
        yield ScriptItem.from_parent(self, name="script")


class ScriptItem(pytest.Item):
    def runtest(self) -> None:
        from .questions.check.question import check

        result = check(self.path)
        if result.stopped:
            raise result.stopped
        if not result.passed:
            pytest.fail(result.to_text(), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.path.name

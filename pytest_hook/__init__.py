"""Lets pytest find the regression scripts, and leaves every other project as it was.

Each run of pytest imports this, whatever it tests. So it stands outside `checkers`, a name that
a project may have for itself, and imports that only on meeting a script.
"""

from __future__ import annotations

import re
from pathlib import Path

import pytest

_PLUGIN = "checkers.queries.pytest_plugin"
_READ = 2**20  # bytes: other programs' .chk files are checkpoints, and may be vast


def _is_script(path: Path) -> bool:
    """Whether some line asks a question, loads rules, or defines something."""
    beside = Path(__file__).parents[1]  # site-packages, or the sources
    folders = (beside / "checkers/queries/questions", beside / "queries/questions")
    names = [each.parent.name for folder in folders for each in folder.glob("*/command.py")]
    commands = "|".join([*names, "variant"]).replace("_", "-")
    statement = (
        rf"(?:checkers |:)?(?:(?:{commands})(?:[\s{{]|$)|load .*\.(?:dl|lam)\b)|\?-"
        r"|\.(?:decl|sort) |(?:override|remove|law) \w+[:.]|[a-z]\w*\(.*\)(?:\.| :-)|\w+ = \\"
    )
    try:
        with path.open("rb") as file:
            start = file.read(_READ)
    except OSError:
        return False
    text = start.decode("ascii", "ignore").replace("\0", "").replace("\r", "\n")  # UTF-16 too
    return bool(re.search(rf"^[ \t]*>[ \t]*(?:{statement})", text, re.MULTILINE))


def _collect(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file_path.suffix.lower() != ".chk" or parent.config.pluginmanager.has_plugin(_PLUGIN):
        return None
    if not _is_script(file_path):
        return None
    try:
        from checkers.queries.pytest_plugin import ScriptFile  # pyright: ignore
    except ImportError:  # the project has a `checkers` of its own
        return None
    return ScriptFile.from_parent(parent, path=file_path)


if hasattr(pytest, "version_tuple"):  # pytest 7 or later: before, the hook had other arguments
    pytest_collect_file = _collect

import io
from types import SimpleNamespace

import pytest

from checkers.queries.cli.execution import execute


@pytest.fixture
def run(kb, tmp_path, monkeypatch):
    """`checkers check`, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*args):
        out = io.StringIO()
        status = execute(["check", *map(str, args)], kb, out, out)
        return SimpleNamespace(status=status, text=out.getvalue())

    return run


@pytest.fixture
def write(tmp_path):
    def write(text, name="a.chk"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    return write

import io
from pathlib import Path

import pytest

from checkers.queries.cli.execution import execute

ROOT = Path(__file__).parents[3]


@pytest.fixture(scope="module")
def given(kb):
    """The paper's rules with more: files under the project's root, or text."""

    def given(*rules, **settings):
        other, notes = kb.but(**settings), []
        other.note, other.notes = notes.append, notes
        for each in rules:
            other.load_rules(ROOT / each) if each.endswith(".dl") else other.add_rules(each)
        return other

    return given


@pytest.fixture(scope="module")
def stlc(given):
    return given("examples/stlc/stlc.dl")


@pytest.fixture
def run():
    def run(kb, *argv):
        out, err = io.StringIO(), io.StringIO()
        return execute([str(arg) for arg in argv], kb, out, err), out.getvalue(), err.getvalue()

    return run

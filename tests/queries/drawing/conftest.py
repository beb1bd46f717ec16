import io

import pytest

from checkers.kb import KnowledgeBase
from checkers.queries.cli.execution import execute


@pytest.fixture(scope="session")
def kb():
    with KnowledgeBase(note=lambda _: None) as knowledge_base:
        yield knowledge_base


@pytest.fixture
def command(kb):
    """Runs a command, checks its exit status, and gives its output, or else its error."""

    def run(*argv, status=0):
        out, err = io.StringIO(), io.StringIO()
        assert execute([str(word) for word in argv], kb, out, err) == status, err.getvalue()
        return err.getvalue() if status else out.getvalue()

    return run

import copy

import pytest

from checkers.kb import KnowledgeBase
from checkers.kb.settings import ENGINES


@pytest.fixture(scope="session")
def paper():
    """Copies made with `but` share its worker, and so start at once."""
    with KnowledgeBase() as kb:
        yield kb


@pytest.fixture(params=ENGINES)
def kb(request, paper):
    return paper.but(engine=request.param)


@pytest.fixture
def notes(kb):
    kb.note = (collected := []).append
    return collected


@pytest.fixture
def alone(kb):
    """With a worker of its own, for the tests that stop one."""
    with copy.copy(kb) as other:
        yield other

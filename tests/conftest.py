import gc

import pytest

from checkers.kb import KnowledgeBase
from checkers.loader.files.cache import FRESH

gc.set_threshold(100_000)  # as the command does


@pytest.fixture(autouse=True, scope="session")
def nothing_is_remembered():
    """A law has to hold now, and not in an earlier run. This reaches subprocesses too."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(FRESH, "1")
        yield


@pytest.fixture(scope="module")
def kb():
    """The paper's rules, with one worker for all the tests of a module."""
    with KnowledgeBase() as kb:
        yield kb

import copy
from pathlib import Path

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


@pytest.fixture
def given(kb):
    """The knowledge base with a file of `inputs`, some rules, or both. Notes are dropped."""

    def load(text="", file=None):
        loaded = kb.but()
        loaded.note = lambda _: None
        loaded.load_rules(*[Path(__file__).with_name("inputs") / f"{file}.dl"] * bool(file))
        loaded.add_rules(text)
        return loaded

    return load


@pytest.fixture
def truth():
    def of(kb, goal, **given):
        answers = kb.ask(goal, **given)
        return "yes" if answers else "no" if answers.complete else "unknown"

    return of

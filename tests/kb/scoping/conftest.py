from functools import cache
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def system(paper):
    """A file of this folder, loaded once."""

    @cache
    def load(name):
        kb = paper.but()
        kb.note = lambda _: None
        kb.load_rules(Path(__file__).with_name(f"{name}.dl"))
        return kb

    return load


@pytest.fixture
def f_sub(system):
    """With more rules, which are scoped."""

    def extended(text=""):
        other = system("f_sub").but()
        if text:
            other.add_rules(f".scoped\n{text}")
        return other

    return extended

import io
import json
import shlex

import pytest

from checkers.kb import KnowledgeBase
from checkers.queries.cli.execution import execute


@pytest.fixture(scope="session")
def paper():
    with KnowledgeBase(timeout=900) as kb:
        yield kb


@pytest.fixture
def under(paper):
    """The paper's rules with variants, or the text of a rule file, over them."""

    def load(*variants, text=None):
        kb = paper.but()
        kb.load_rules(*variants)
        if text:
            kb.add_rules(text)
        return kb

    return load


@pytest.fixture
def run(paper):
    """A command line's exit status, output and errors."""

    def command(line):
        out, err = io.StringIO(), io.StringIO()
        status = execute(shlex.split(line.removeprefix("checkers ")), paper, out, err)
        return status, out.getvalue(), err.getvalue()

    return command


@pytest.fixture
def reproduces(run):
    """Whether the command of a refuted law shows a counterexample again."""

    def check(law):
        status, out, err = run(f"{law.command} --json")
        if law.command.startswith("checkers laws"):
            return status == 1
        assert status == 0, err
        return len(json.loads(out)["answers"]) == 1

    return check

"""The worker among other software: start-up hooks, launchers, and Pythons of every version."""

import json
import subprocess
import sys

import pytest

from checkers.kb import EngineError, KnowledgeBase, LimitExceeded
from checkers.kb.engines.recursion import recursion_to
from checkers.queries import reduce


def test_what_is_printed_at_start_up_does_no_harm(tmp_path, monkeypatch):
    noise = "import os; print('buffered'); os.write(1, b'\\x80hello' * 20000); os.write(2, b'oh')"
    (tmp_path / "sitecustomize.py").write_text(noise)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with KnowledgeBase() as kb:
        assert kb.ask("X = 1 + 1").rows == ((2,),)


def test_a_worker_that_cannot_start_says_why(tmp_path, monkeypatch):
    (tmp_path / "clingo.py").write_text("raise ImportError('libstdc++ is too old')")
    with KnowledgeBase() as kb:
        kb.close()
        with monkeypatch.context() as patch:
            patch.syspath_prepend(tmp_path)
            with pytest.raises(EngineError, match=r"start: ImportError: libstdc\+\+ is too old$"):
                kb.ask("1 = 1")
            patch.setattr(sys, "executable", str(tmp_path / "gone"))
            with pytest.raises(EngineError, match=r"could not start: .*gone"):
                kb.ask("1 = 1")
        assert kb.ask("1 = 1")


def test_memory_is_counted_behind_a_launcher(tmp_path, monkeypatch):
    (launcher := tmp_path / "python").write_text(f'#!/bin/sh\n"{sys.executable}" "$@"\nexit $?\n')
    launcher.chmod(0o700)
    monkeypatch.setattr(sys, "executable", str(launcher))
    with KnowledgeBase(memory=60, timeout=20) as kb:
        kb.add_rules("n(z). n(s(X)) :- n(X).")
        with pytest.raises(LimitExceeded, match="--memory"):
            kb.ask("n(X)")


def test_pydatalog_takes_deep_terms(paper):
    assert reduce("800", kb=paper.but(engine="pydatalog")).result == paper.reader.term("800")


def command(*words):
    script = "import sys; from checkers.queries.cli import main; sys.exit(main())"
    return subprocess.check_output([sys.executable, "-c", script, *words], text=True)


def test_a_deep_tree_is_written_as_json():
    printed = command("tree", "Y f", "--depth", "800", "--json")
    with recursion_to(10_000):
        assert json.loads(printed)["depth"] == printed.count('"head"') == 800


@pytest.mark.parametrize("seconds", ["inf", "1e10"])
def test_a_picture_with_no_time_limit(seconds):
    assert "<svg" in command("reduce", "I x", "--format", "svg", "--timeout", seconds)

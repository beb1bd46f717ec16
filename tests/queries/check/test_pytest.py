"""pytest finds our scripts, and other projects do not notice that we are installed."""

import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
HOOK = ROOT / "pytest_hook" / "__init__.py"
GOOD = "Prose.\n\n> reduce I @ x\nx\nHead normal form after 1 interaction and 0 silent steps.\n"
STRAY = {"sums.chk": b"d41d8c  a.txt\n", "water.chk": bytes(range(256)), "mail.chk": b"> Hello\n"}


def run_pytest(folder, *options):
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:hypothesispytest", *options]
    environment = {name: value for name, value in os.environ.items() if "PYTEST" not in name}
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True
    ).stdout


def test_scripts_are_collected_and_other_chk_files_only_on_request(write, tmp_path):
    write(GOOD.encode("utf-16"), "good.chk")
    write(GOOD.replace("1 interaction", "2 interactions"), "bad.chk")
    for name, data in STRAY.items():
        write(data, name)
    printed = run_pytest(tmp_path)
    assert "1 failed, 1 passed" in printed and "bad.chk:3: failed" in printed
    assert "5 tests" in run_pytest(tmp_path, "--co", "-p", "checkers.queries.pytest_plugin")
    assert "no tests ran" in run_pytest(tmp_path, "-p", "no:checkers")


def test_a_project_keeps_its_own_checkers_module(write, tmp_path):
    write("SQUARES = 64\n", "checkers.py")
    write("from checkers import SQUARES\ndef test_board(): assert SQUARES == 64\n", "test_board.py")
    for name, data in STRAY.items():
        write(data, name)
    assert run_pytest(tmp_path).splitlines()[-1].startswith("1 passed")


def test_every_shipped_script_is_recognised():
    is_script, scripts = runpy.run_path(HOOK)["_is_script"], list(ROOT.glob("examples/**/*.chk"))
    assert scripts and all(map(is_script, scripts))


def test_pytest_6_is_given_no_hook(monkeypatch):
    assert "pytest_collect_file" in runpy.run_path(HOOK)
    monkeypatch.delattr(pytest, "version_tuple")
    assert not [name for name in runpy.run_path(HOOK) if name.startswith("pytest_")]

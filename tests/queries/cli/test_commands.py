import io
import json
import subprocess
import sys
from pathlib import Path

import pytest

from checkers.kb import KnowledgeBase
from checkers.queries.cli.commands import COMMANDS
from checkers.queries.cli.execution import execute

CHECKERS = Path(sys.executable).with_name("checkers")


@pytest.fixture(scope="module")
def run():
    with KnowledgeBase() as kb:

        def run(*argv, out=None):
            out, err = out or io.StringIO(), io.StringIO()
            return execute([str(arg) for arg in argv], kb, out, err), out.getvalue(), err.getvalue()

        yield run


def test_the_installed_command_works_from_any_folder(tmp_path):
    done = subprocess.run(
        [CHECKERS, "compare", r"\x y. x y", r"\x. x"], cwd=tmp_path, capture_output=True, check=True
    )
    lines = done.stdout.decode().splitlines()
    assert lines[0].endswith(": imp and pwc hold, and int fails.")
    assert len(lines) <= 24


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_and_the_common_options(run, command):
    status, out, _ = run(command, "--help")
    assert status == 0
    for flag in ("rules", "load", "engine", "json", "ascii", "fuel", "timeout", "memory"):
        assert f"--{flag}" in out


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        (["compar", "I", "I"], "did you mean compare?"),
        (["--json", "reduce", "I"], "go after the command's name"),
        (["compare", "I"], "required: U"),
        (["reduce"], "either a term or --file"),
        (["reduce", r"\x. (x"], "<term>:1:"),
        (["reduce", "99999999999"], "limit"),
        (["reduce", "I", "--fuel", "-1"], "--fuel must be"),
        (["reduce", "I", "--fuel", "99999999999"], "limit"),
        (["reduce", "I", "--timeout", "0"], "--timeout must be"),
        (["reduce", "I", "--rules", "colourles"], "did you mean colourless?"),
        (["reduce", "--file", "absent.lam"], "absent.lam"),
        (["tree", "I", "--depth", "-1"], "--depth"),
        (["compare", "I", "I", "--in", "x"], "hole"),
        (["repaint", "|- I : [A] -> A"], "--to"),
    ],
)
def test_bad_input_is_status_two(run, argv, message):
    status, out, err = run(*argv)
    assert (status, out) == (2, "")
    assert message in err


def test_a_file_gives_one_object_a_line(run, tmp_path):
    (path := tmp_path / "terms.lam").write_text("I @ x\n\n-- a comment\nOmega\n")
    objects = map(json.loads, run("reduce", "--file", path, "--json")[1].splitlines())
    assert [each["status"] for each in objects] == ["normal", "diverges"]


def test_definitions_are_names_and_facts(run, tmp_path):
    (path := tmp_path / "mine.lam").write_text("Twice = \\f x. f (f x)\n")
    out = run("query", 'definition("Twice", T), hnf({Twice I a}, H, K)', "--load", path, "--json")[
        1
    ]
    assert json.loads(out) == {
        "answers": [{"T": r"\f x. f (f x)", "H": "a", "K": 0}],
        "complete": True,
    }


@pytest.mark.parametrize(
    "argv",
    [
        ["compare", "I", "One", "--in", "[] z"],
        ["compare", "One", "I", "--in", "[] @ white(K) @ z"],
        ["reduce", "I @ J", "--strategy", "normal", "--trace"],
        ["tree", "x Omega white(J)"],
        ["derive", "I @ x", "--trace"],
        ["typings", "K"],
    ],
)
def test_ascii_output_is_ascii(run, argv):
    out = run(*argv, "--ascii")[1]
    assert out and out.isascii()


def test_a_huge_result_is_elided_on_a_terminal_and_whole_in_json(run):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    argv = ["reduce", "3 10 g y", "--strategy", "normal"]
    assert "characters …" in run(*argv, out=Terminal())[1]
    assert json.loads(run(*argv, "--json", out=Terminal())[1])["result"].count("g") == 1000


def test_a_result_too_large_to_write_is_refused(run):
    status, _, err = run("reduce", r"40 (\k x. k (c x x)) I y")
    assert status == 3
    assert "limit of 50,000,000 nodes" in err


def test_a_term_nested_a_hundred_thousand_deep(run, tmp_path):
    depth = 100_000
    (path := tmp_path / "deep.lam").write_text("I (" + "f (" * depth + "x" + ")" * (depth + 1))
    found = json.loads(run("reduce", "--file", path, "--json", "--memory", 1000)[1])
    assert found["result"] == "f (" * (depth - 1) + "f x" + ")" * (depth - 1)

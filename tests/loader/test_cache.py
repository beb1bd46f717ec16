"""The cache only saves time: whatever state it is in, the answers are the same."""

import os
import pickle
import subprocess
import sys

import pytest

from checkers.loader import Reader
from checkers.loader.files.cache import kept
from checkers.loader.notation.reading import parser

SCRIPT = """
import sys
from checkers.loader import Reader, prelude
assert str(prelude()["S"]) == "λx y z. x z (y z)"
print("lark" in sys.modules)
assert Reader().term("K") == Reader().term("^a b. a")
"""


def start(cache):
    environment = os.environ | {"CHECKERS_CACHE": str(cache)}
    return subprocess.Popen(
        [sys.executable, "-c", SCRIPT],
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


def needed_lark(process):
    output = process.communicate()[0]
    assert output in ("True\n", "False\n")
    assert process.returncode == 0
    return output == "True\n"


def test_filled_by_two_at_once_then_used_then_damaged(tmp_path):
    for process in [start(tmp_path), start(tmp_path)]:
        needed_lark(process)
    assert not needed_lark(start(tmp_path))
    files = list(tmp_path.iterdir())
    assert len(files) == 2
    for file in files:
        file.write_bytes(file.read_bytes()[:300])
    assert needed_lark(start(tmp_path))


def test_a_folder_that_cannot_be_made(tmp_path):
    (tmp_path / "file").touch()
    assert needed_lark(start(tmp_path / "file" / "cache"))


def test_the_second_run_writes_nothing_and_a_flipped_bit_does_no_harm(tmp_path):
    needed_lark(start(tmp_path))
    written = {file: file.stat().st_mtime_ns for file in tmp_path.iterdir()}
    needed_lark(start(tmp_path))
    assert {file: file.stat().st_mtime_ns for file in tmp_path.iterdir()} == written
    for file in written:
        data = bytearray(file.read_bytes())
        data[len(data) // 2] ^= 1
        file.write_bytes(data)
    assert needed_lark(start(tmp_path))


@pytest.mark.skipif(sys.platform == "win32", reason="permission bits")
@pytest.mark.parametrize("opened", ["folder", "file"])
def test_what_others_can_write_is_not_unpickled(tmp_path, monkeypatch, opened):
    monkeypatch.setenv("CHECKERS_CACHE", str(tmp_path))
    assert kept("key", lambda: "first") == kept("key", lambda: "second") == "first"
    (tmp_path if opened == "folder" else next(tmp_path.iterdir())).chmod(0o777)
    assert kept("key", lambda: "third") == "third"


def test_a_pickle_keeps_the_names_of_binders():
    term = Reader().term(r"(\a. a) (\b. b)")
    assert str(pickle.loads(pickle.dumps(term))) == "(λa. a) (λb. b)"


def test_a_quote_is_parsed_once_for_each_grammar(tmp_path, monkeypatch, kb):
    monkeypatch.setenv("CHECKERS_CACHE", str(tmp_path))

    def read(side):
        parser._parser.cache_clear()
        loaded = kb.but()
        loaded.add_rules(f""".sort ty = o | to(ty, ty)\n.notation to(S, T) = "S → T" {side}
            .decl p(-ty)\np({{T → o → o}}) :- T = o.""")
        return str(loaded.ask("p(to(o, _))").rows)

    right, left = read("right"), read("left")
    assert right != left
    monkeypatch.setattr(parser._Parser, "_lark", None)
    assert (read("right"), read("left")) == (right, left)

"""The cache only saves time: whatever state it is in, the answers are the same."""

import os
import subprocess
import sys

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

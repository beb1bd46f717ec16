"""What a later release may add or move fails a script only under --strict."""

import json

import pytest

from checkers.queries import check, reduce

WARNED = "> p(X) :- q(X, Y).\n"
WHY = "> why cost(black, black, 0)\nYes.\ncost(black, black, 0)   [silent, {}]\n"
OFF = "> variant colourless\n> query cost(black, white, 0)\nYes.\n"


@pytest.mark.parametrize(
    "script",
    [
        WARNED,
        WARNED + "<input>:1:9: warning: nothing defines q\n  p(X) :- q(X, Y).\n          ^\n",
        "> query hnf({λxy.x(yx)}, _, K)\nK = 0\n1 answer.\n",
        '> query X = 1 --json\n{"answers": [{"X": 1}]}\n',
        '> why cost(black, black, 0) --json\n{"proofs": [{"file": "rules/old.dl", "line": 999}]}\n',
        WHY.format("rules/old.dl:999"),
        "> laws --law determinism --size 2 --random 9\n"
        "determinism  holds         8 instances up to size 2 and 99 at random\n1 law: 1 holds.\n",
        OFF + "Shortcuts off, as the rules for cost changed: exact, machine.\n",
    ],
)
def test_tolerated_unless_strict_and_recorded_by_update(run, write, script):
    path = write(script)
    assert run(path).status == 0, run(path).text
    assert run(path, "--strict").status == 1
    assert run(path, "--update").status == 0
    assert run(path, "--strict").status == 0


@pytest.mark.parametrize(
    "script",
    [
        "> p(X) :- .\n",
        "> p(1).\nwarning: one that no longer comes\n",
        "> reduce λxy.x(yx)\n",
        '> query X = 1 --json\n{"answers": [{"X": 2}]}\n',
        '> query X = 1 --json\n{"answers": []}\n',
        '> query X = 1 --json\n{"answers": [{"X": true}]}\n',
        '> query X = 1 --json\n{"gone": 1}\n',
        WHY.format("mine.dl:9"),
        WHY.format("rules/old.dl:9").replace("silent", "interaction"),
    ],
)
def test_never_tolerated(run, write, script):
    assert run(write(script)).status == 1


def test_strict_from_python(kb, write):
    path = write(WARNED)
    assert check(path, kb=kb).passed and not check(path, strict=True, kb=kb).passed


def test_the_line_on_shortcuts_fits_a_terminal_and_json_has_the_detail(kb):
    for variants in (["colourless"], ["colourless", "weak_head", "weakening", "naive"]):
        changed = kb.but()
        changed.load_rules(*variants)
        result = reduce("x", kb=changed)
        line = result.to_text().split("\n")[-1]
        assert line.startswith("Shortcuts off") and len(line) <= 80
        detail = json.loads(json.dumps(result.to_json()))
        assert list(detail["shortcuts_off_because"]) == detail["shortcuts_off"]
        assert any("cost" in names for names in detail["shortcuts_off_because"].values())

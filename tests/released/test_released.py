"""Two promises: what release 5c700b7 offered keeps working, and what it stored opens as before.

The files beside this one are as that release had or recorded them. Never record them again.
"""

import dataclasses
import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest

from checkers.kb import KnowledgeBase
from checkers.kb.program.library import variants
from checkers.queries import check, derive, reduce, typings
from checkers.queries.cli.options import parser_for

HERE = Path(__file__).parent
NAMES = json.loads((HERE / "names.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def kb():
    with KnowledgeBase() as kb:
        yield kb


def loaded(kb, path):
    kb, notes = kb.but(), []
    kb.note = notes.append
    kb.load_rules(path)
    assert not [note for note in notes if "nothing defines" in note]
    return kb


def found(name):
    """`kb:KnowledgeBase.ask` is that attribute of the module checkers.kb."""
    module, _, path = name.partition(":")
    thing = import_module(f"checkers.{module}")
    assert path.split(".")[0] in getattr(thing, "__all__", dir(thing)), f"{name} is not exported"
    for part in path.split("."):
        thing = getattr(thing, part)
    return thing


@pytest.mark.parametrize("path", sorted(HERE.glob("scripts/*.chk")), ids=lambda path: path.name)
def test_a_recorded_script_passes(kb, path):
    result = check(path, kb=kb)
    assert result.passed, result.to_text()


@pytest.mark.parametrize("path", sorted(HERE.glob("rules/*.dl")), ids=lambda path: path.name)
def test_a_stored_rule_file_loads_and_changes_the_library(kb, path):
    assert loaded(kb, path).program.touched


def test_every_named_rule_can_be_overridden_by_its_old_text(kb):
    kb = loaded(kb, HERE / "every_rule.dl")
    result = reduce("white(D) I I", kb=kb)
    assert (str(result.result), result.interactions) == ("λx. x", 4)
    assert derive("x:[[] ->@ A] |- x Omega : A", kb=kb).index == 1
    assert len(typings("I", size=3, kb=kb).typings) == 1
    assert kb.ask("below(bohm, {I I}, {I})")
    assert kb.ask("whiter(pos, {[] ->@ A}, {[] ->* A}, 1)")


def test_exports_remain():
    for name in NAMES["exports"]:
        found(name)


def test_old_calls_mean_what_they_did():
    """A parameter is `[name, kind, default]`. New ones come last, or by keyword, with defaults."""
    for name, old in NAMES["signatures"].items():
        new = [
            [each.name, each.kind.name, shown(each.default)]
            for each in inspect.signature(found(name)).parameters.values()
        ]
        by_name = {each[0]: each for each in new}
        for position, (parameter, kind, default) in enumerate(old):
            now = new[position] if "POSITIONAL" in kind else by_name[parameter]
            assert now[:2] == [parameter, kind] and default in (None, now[2]), (name, parameter)
        required = {p[0] for p in new if p[2] is None and not p[1].startswith("VAR")}
        assert required <= {p[0] for p in old}, name


def shown(default):
    if default is inspect.Parameter.empty:
        return None
    return repr(default) if isinstance(default, int | float | str | tuple | None) else "..."


def test_dataclasses_keep_their_fields():
    for name, old in NAMES["fields"].items():
        assert set(old) <= {field.name for field in dataclasses.fields(found(name))}, name


def test_commands_keep_their_flags_and_choices():
    for command, flags in NAMES["commands"].items():
        options = parser_for(command)._option_string_actions
        for flag, choices in flags.items():
            assert flag in options, (command, flag)
            assert set(choices) <= set(options[flag].choices or choices), (command, flag)


def test_public_predicates_keep_their_modes(kb):
    for name, modes in NAMES["predicates"].items():
        predicate = kb.program.predicates[name]
        now = {"".join("-+"[given] for given in mode) for mode in predicate.modes}
        assert predicate.public and set(modes) <= now, name


def test_rules_laws_variants_and_definitions_keep_their_names(kb):
    heads = {(c.name, f"{c.head.predicate}/{len(c.head.args)}") for c in kb.program.clauses}
    assert {(name, head) for name, old in NAMES["rules"].items() for head in old} <= heads
    assert set(NAMES["laws"]) <= kb.program.laws.keys()
    assert set(NAMES["variants"]) <= set(variants())
    assert set(NAMES["definitions"]) <= kb.definitions.keys()

"""Two promises: what a release offered keeps working, and what it stored opens as before.

Each folder here is a release, with its files as it had or recorded them. Never record them again.
In its `rules`, the files of a folder `stlc` are loaded over `stlc.dl`.
"""

import dataclasses
import inspect
import json
from functools import cache
from importlib import import_module
from pathlib import Path

import pytest

from checkers.kb.program.library import variants
from checkers.loader import Reader, Source, Struct
from checkers.queries import Sweep, check, derive, diff, laws, reduce, rules, typings
from checkers.queries.cli.options import parser_for

HERE = Path(__file__).parent
NAMES = {
    path.parent.name: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(HERE.glob("*/names.json"))
}


def each_file(pattern):
    paths = sorted(HERE.glob(f"*/{pattern}"))
    return pytest.mark.parametrize("path", paths, ids=lambda path: str(path.relative_to(HERE)))


@pytest.fixture(params=NAMES)
def names(request):
    return NAMES[request.param]


@cache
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


@each_file("scripts/*.chk")
def test_a_recorded_script_passes(kb, path):
    result = check(path, kb=kb)
    assert result.passed, result.to_text()


@each_file("rules/*.dl")
def test_a_stored_rule_file_loads_and_its_derived_rules_keep_their_names(kb, path):
    program = loaded(kb, path).program
    assert program.clauses != kb.program.clauses
    derived = NAMES[path.parents[1].name].get("derived", {}).get(path.name, ())
    assert not set(derived) - {clause.name for clause in program.clauses}


@pytest.mark.parametrize(
    ("system", "goal"),
    [
        ("stlc", "red({(λx:int. λy:int. plus x y) 1}, to({λy:int. plus 1 y}))"),
        ("declared", "step({y ⋆ (μf. I @ f)}, {y ⋆ (μf. f)}, 1), term_size({x ⋆ (μf. f)}, 2)"),
    ],
)
def test_a_derived_rule_can_be_overridden_by_its_old_text(kb, system, goal):
    folder = HERE / "7a1c882" / "rules"
    kb = loaded(loaded(kb, folder / f"{system}.dl"), folder / system / "every_derived_rule.dl")
    assert kb.ask(goal)


@each_file("every_rule.dl")
def test_every_named_rule_can_be_overridden_by_its_old_text(kb, path):
    kb = loaded(kb, path)
    result = reduce("white(D) I I", kb=kb)
    assert (str(result.result), result.interactions) == ("λx. x", 4)
    assert derive("x:[[] ->@ A] |- x Omega : A", kb=kb).index == 1
    assert len(typings("I", size=3, kb=kb).typings) == 1
    assert kb.ask("below(bohm, {I I}, {I})")
    assert kb.ask("whiter(pos, {[] ->@ A}, {[] ->* A}, 1)")


def test_exports_remain(names):
    """What was a property may now be a plain attribute, which only an instance has."""
    instances = {"loader:Node": Struct("a"), "loader:Reader": Reader()}
    for name in names["exports"]:
        owner, _, attribute = name.partition(".")
        if attribute and owner in instances:
            assert isinstance(instances[owner], found(owner))
            assert hasattr(instances[owner], attribute), name
        else:
            found(name)


def test_old_calls_mean_what_they_did(names):
    """A parameter is `[name, kind, default]`. New ones come last, or by keyword, with defaults."""
    for name, old in names["signatures"].items():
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


def test_dataclasses_keep_their_fields(names):
    for name, old in names["fields"].items():
        assert set(old) <= {field.name for field in dataclasses.fields(found(name))}, name


def test_commands_keep_their_flags_and_choices(names):
    for command, flags in names["commands"].items():
        options = parser_for(command)._option_string_actions
        for flag, choices in flags.items():
            assert flag in options, (command, flag)
            assert set(choices) <= set(options[flag].choices or choices), (command, flag)


def test_public_and_callable_predicates_keep_their_modes(kb, names):
    for name, modes in (names["predicates"] | names.get("callable", {})).items():
        predicate = kb.program.predicates[name]
        now = {"".join("-+"[given] for given in mode) for mode in predicate.modes}
        assert predicate.public and set(modes) <= now, name
        # A stored file's clause extends a public predicate, and shadows a callable one.
        assert predicate.open == (name in names["predicates"]), name


def test_rules_laws_variants_and_definitions_keep_their_names(kb, names):
    heads = {(c.name, f"{c.head.predicate}/{len(c.head.args)}") for c in kb.program.clauses}
    assert {(name, head) for name, old in names["rules"].items() for head in old} <= heads
    assert set(names.get("shortcuts", ())) <= kb.program.shortcuts.keys()
    assert set(names["laws"]) <= kb.program.laws.keys()
    assert set(names["variants"]) <= set(variants())
    assert set(names["definitions"]) <= kb.definitions.keys()


def listings(kb):
    """The results that no script records, as their contents may change."""
    system = HERE / "7a1c882" / "rules" / "stlc"
    faulty = loaded(loaded(kb, system.with_suffix(".dl")), system / "1.dl")
    few_laws = kb.but()
    few_laws.add_rules("".join(f"remove {name}.\n" for name in kb.program.laws))
    few_laws.add_rules("law cheap: colour(C), cost(C, C, K) => K = 0.")
    dear = Source("dear.dl", "override silent: cost(C, C, 1).")
    return {
        "rules": rules("cost", kb=kb),
        "laws": laws(["safety"], size=1, sweep=Sweep(jobs=1), kb=faulty),
        "diff": diff(dear, size=2, sweep=Sweep(jobs=1), kb=few_laws),
        "check": check(HERE / "5c700b7" / "scripts" / "repl.chk", kb=kb),
    }


def fields_of(value, above=""):
    """`laws.name` is the field `name` of some element of the field `laws`."""
    match value:
        case dict():
            inner = (fields_of(each, f"{above}{key}.") for key, each in value.items())
            return {above + key for key in value}.union(*inner)
        case list():
            return set().union(*(fields_of(each, above) for each in value))
    return set()


def test_listings_keep_their_json_fields(kb):
    for command, result in listings(kb).items():
        old = {each for names in NAMES.values() for each in names.get("json", {}).get(command, ())}
        assert old and not old - fields_of(result.to_json()), command

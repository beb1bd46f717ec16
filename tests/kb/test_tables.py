"""Facts from files, as spreadsheets and Soufflé save them."""

import codecs
from pathlib import Path

import pytest

from checkers.kb import KnowledgeBase
from checkers.loader import WHITE, InputError, Struct

NAMED = ".decl staff(name: symbol, city: string, age: number)"
CLEAN = 'name,city,age\nAnn,Zürich,31\n"Bo, Jr.","The ""Big"" Apple",-4\n'
FACTS = {("Ann", "Zürich", 31), ("Bo, Jr.", 'The "Big" Apple', -4)}
SEMICOLONS = 'name;city;age\nAnn;Zürich;31\nBo, Jr.;"The ""Big"" Apple";-4\n'


@pytest.fixture
def load(paper, tmp_path, monkeypatch):
    """Loads a file after some rules, and gives its predicate's facts."""
    monkeypatch.chdir(tmp_path)

    def load(data, rules="", name="staff.csv", **options):
        Path(name).write_bytes(data if isinstance(data, bytes) else data.encode())
        load.kb.add_rules(rules)
        load.kb.load_facts(name, **options)
        return {fact for facts in load.kb.program.facts.values() for fact in facts}

    load.kb, load.notes = paper.but(), []
    load.kb.note = load.notes.append
    return load


def test_souffles_facts(kb, notes):
    inputs = Path(__file__).with_name("inputs")
    kb.load_facts(inputs / "road.facts")
    assert kb.ask("road(X, Y)").rows == (("p", "q"), ("q", "r")) and not notes


@pytest.mark.parametrize(
    ("data", "note"),
    [
        (CLEAN, None),
        (codecs.BOM_UTF8 + CLEAN.replace("\n", "\r\n").encode(), None),
        (SEMICOLONS, None),
        (SEMICOLONS.replace(";", "\t").encode("utf-16"), None),
        ("sep=|\n" + SEMICOLONS.replace(";", "|"), None),
        (CLEAN.replace("\n", "\n\n,,\n"), None),
        (CLEAN.replace("\n", ",,\n"), None),
        (CLEAN.replace('",', '" , ').replace("ü", "u\u0308").replace("31", "31.0"), None),
        (CLEAN.partition("\n")[2], None),
        ('Age ,id,NAME,City\n31,1,Ann,Zürich\n−4,2,"Bo, Jr.","The ""Big"" Apple"', None),
        (SEMICOLONS.encode("cp1252"), "Windows-1252"),
        ("Our staff,,\n\n" + CLEAN, "those above it are left out"),
        (CLEAN.replace("name,city,age", "who,where,years"), "taken for a header"),
    ],
)
def test_as_spreadsheets_save_them(load, data, note):
    assert load(data, NAMED) == FACTS
    assert len(load.notes) == bool(note) and all(note in each for each in load.notes)


def test_with_no_declaration_cells_are_integers_and_strings(load):
    assert load("a,b\n-1,007\nx,9999999999\n", header=True) == {(-1, "007"), ("x", "9999999999")}


@pytest.mark.parametrize(
    ("data", "note"),
    [
        ("name,age\nAnn,31\n", "give --header"),
        ("Ann,31\nBo,1.5\n", "`1.5` in column 2 is a string"),
        ("Ann,31\nBo,4\nTotal,35\n", "looks like a total"),
        ("", "no facts"),
    ],
)
def test_doubts_are_noted_and_nothing_is_dropped(load, data, note):
    assert len(load(data)) == data.count("\n")
    assert len(load.notes) == 1 and note in load.notes[0]


@pytest.mark.parametrize(
    ("name", "data", "facts"),
    [
        ("edge.csv", "b,a\ntom,b\n", {("b", "a"), ("tom", "b")}),
        ("edge.csv", "a,b\nc,d\n", {("a", "b"), ("c", "d")}),
        ("edge.facts", "b\ta\ntom\tann\n", {("b", "a"), ("tom", "ann")}),
    ],
)
def test_a_fact_that_happens_to_spell_the_columns_names_is_kept(load, name, data, facts):
    assert load(data, ".decl edge(a: symbol, b: symbol)", name) == facts
    assert len(load.notes) == 1 and "give --header" in load.notes[0]


PAIR, WORDS = ".decl staff(name: symbol, n: number)", ".decl staff(symbol, symbol)"
AT_COMMAS = "cells are cut at commas; to cut at semicolons, make `sep=;` the first line"
AT_SEMICOLONS = "cells are cut at semicolons; to cut at commas, make `sep=,` the first line"


@pytest.mark.parametrize(
    ("data", "rules", "facts", "note"),
    [
        ("Ann;Bob,12\nCy;Di,13\n", PAIR, {("Ann;Bob", 12), ("Cy;Di", 13)}, None),
        ("a@x.org;b@x.org,3\n", PAIR, {("a@x.org;b@x.org", 3)}, None),
        ("Ann\tBob,12\n", PAIR, {("Ann\tBob", 12)}, None),
        ("Bo, Jr.;12\n", PAIR, {("Bo, Jr.", 12)}, None),
        ("name,n,x\nAnn;Bob,12,a\nCy;Di,13,b\n", PAIR, {("Ann;Bob", 12), ("Cy;Di", 13)}, None),
        ("Ann;Bob,12,,\n", PAIR, {("Ann;Bob", 12)}, None),
        ('a,"b;c"\n', "", {("a", "b;c")}, None),
        ("Ann;Bob,12\nCy;Di,13\n", "", {("Ann;Bob", 12), ("Cy;Di", 13)}, AT_COMMAS),
        ("sep=;\nAnn;Bob,12\n", "", {("Ann", "Bob,12")}, None),
        ("a;b,c\n", WORDS, {("a", "b,c")}, AT_SEMICOLONS),
        ("Ann;1,5\nBo;2,5\n", WORDS, {("Ann", "1,5"), ("Bo", "2,5")}, AT_SEMICOLONS),
        ("Ann;12,0\nBo;3,00\n", PAIR, {("Ann", 12), ("Bo", 3)}, AT_SEMICOLONS),
        ("name;n\nAnn;12,0\n", PAIR, {("Ann", 12)}, None),
        pytest.param("Ann;Bob,12345\n" * 9000, PAIR, {("Ann;Bob", 12345)}, None, id="long"),
    ],
)
def test_separators_that_cut_the_rows_alike(load, data, rules, facts, note):
    assert load(data, rules) == facts
    assert load.notes == ([f"staff.csv: note: {note}"] if note else [])


def test_notes_on_terms_name_their_rows(load):
    load("omega,a\nI,b\n\nλxy.x(yx),c\n", ".decl staff(term, string)")
    assert len(load.notes) == 2
    assert load.notes[0].startswith("staff.csv:1: note: omega is a free variable")
    assert load.notes[1].startswith("staff.csv:4: note: read letter by letter")


def test_souffles_cells_are_taken_as_they_are(load):
    assert load('"a\t b,c\n', name="said.facts") == {('"a', " b,c")}


def test_columns_are_read_by_their_sorts(load):
    rules = ".sort size = small | big(nat)\n.decl staff(term, linear, env, colour, list(size))"
    ((term, linear, env, colour, sizes),) = load(
        'white(I) y,"[A, B] ->@ A",,white,"[small, big(2)]"\n', rules
    )
    reader = load.kb.reader
    assert (term, linear) == (reader.term("white(I) y"), reader.linear("[A, B] ->@ A"))
    assert (env, colour, sizes) == ((), WHITE, (Struct("small"), Struct("big", (2,))))
    assert load.kb.ask("staff(T, _, _, _, _), hnf(T, {y}, 1)")


@pytest.mark.parametrize(
    ("data", "rules", "message"),
    [
        (CLEAN + "\nCy,Rome,n/a\n", NAMED, r"staff.csv:5:9: row 5, column 3 \(age: int\): `n/a`"),
        ("Ann;1,5\nBo;2,5\n", ".decl staff(symbol, number)", "`1,5` is not an integer.*`sep=,`"),
        ("Ann;Bo,1\nCy;Di,2\nE;F,x\n", ".decl staff(symbol, number)", "row 3, column 2 .*`x`"),
        ("Ann,Rome,3x\n", NAMED, "row 1, column 3"),
        (CLEAN + "Cy,Rome,1.000\n", NAMED, "no fraction or separator"),
        (CLEAN + "Cy,Rome,\n", NAMED, "row 4, column 3 .* empty"),
        (CLEAN + "Cy,Rome,3000000000\n", NAMED, "row 4, column 3 .* too large"),
        ('"a\nb",1\nc,-1\n', ".decl staff(string, nat)", "row 3, column 2 .* negative"),
        ("a,I\nb,\\x. (x\n", ".decl staff(string, term)", r"row 2, column 2 \(term\)"),
        ("black\nred\n", ".decl staff(colour)", "row 2, column 1 .*red"),
        ("a,b\nc,d\ne,f,g\n", "", "row 3 has 3 cells, but the first row has 2"),
        ("a,b\n", NAMED, r"row 1 has 2 cells, but staff\(symbol, string, int\) has 3"),
        ('a,b\nc,"d\ne,f\n', "", "row 2: a cell that opens with a quote"),
    ],
)
def test_a_bad_cell_is_placed_and_nothing_is_loaded(load, data, rules, message):
    with pytest.raises(InputError, match=message):
        load(data, rules)
    assert not load.kb.program.facts


def test_a_folder_loads_with_the_rules_that_use_it(tmp_path):
    files = {"path.tsv": "1\t2\n", "Toll Road.csv": "2,3\n", "shut.facts": "", "notes.txt": "no"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    (rules := tmp_path / "rules.dl").write_text(
        ".decl shut(n: number)\nway(X, Z) :- path(X, Y), toll_road(Y, Z), more(_), not shut(Y)."
    )
    notes, facts = [], [tmp_path, f"more={tmp_path / 'notes.txt'}"]
    with KnowledgeBase(rules, facts=facts, note=notes.append) as kb:
        assert kb.ask("way(X, Z)").rows == ((1, 3),)
    assert len(notes) == 1 and notes[0].endswith("its facts are those of toll_road")


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("2024.csv", "a\n", "data=2024.csv"),
        ("cost.csv", "tea,3\n", "NAME=FILE"),
        ("cost.csv", "tea,small,3\n", "NAME=FILE"),
        ("book.xlsx", "PK", "save its sheet as CSV"),
    ],
)
def test_names_that_cannot_be_used(load, name, data, message):
    with pytest.raises(InputError, match=message):
        load(data, name=name)


def test_a_declaration_after_the_facts_is_warned_of(load):
    load("I\n")
    load.kb.add_rules(".decl staff(term)")
    assert "declare a predicate before" in load.notes[0]

"""Files of definitions and terms, however they were saved."""

import codecs
import json
from pathlib import Path

import pytest
from oracle.corpus import CORPUS

from checkers.loader import InputError, Reader, Source, read_source, read_with_format

read = Reader()
TEXT = "% café\nId = \\x. x\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (b"", "cp1252"),
    ],
)
def test_encodings(tmp_path, mark, encoding, newline):
    data = mark + TEXT.replace("\n", newline).encode(encoding)
    (tmp_path / "f").write_bytes(data)
    source, saved = read_with_format(tmp_path / "f")
    assert source.text == TEXT
    assert saved.encode(source.text) == data


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (None, "no such file"),
        (b"", "empty"),
        (codecs.BOM_UTF8 + b"\r\n", "empty"),
        (b"Id = \\x. x\0 and more text", "NUL"),
        ("λx. x".encode() + b"\xff", ":1: not valid UTF-8"),
    ],
)
def test_unreadable_files(tmp_path, data, cause):
    if data is not None:
        (tmp_path / "f").write_bytes(data)
    with pytest.raises(InputError, match=rf"^.*{cause}.*\Z"):
        read_source(tmp_path / "f")


def test_a_folder(tmp_path):
    with pytest.raises(InputError, match="folder"):
        read_source(tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        "Id = \\x. x\nTwice = \\f. Id f f",
        "Id := \\x. x; Twice := \\f. Id f f;",
        "let Id = \\x. x\n\n\nlet Twice = \\f. Id f f\n",
        "-- a\nId = \\x. x # b\n% c\nTwice = // d\n  \\f.\n  Id f\n  -- e\n  f",
        "  Id\n    = \\x. x\n  Twice = \\f. (Id\nf)\n(f)",
        "let Id = \\x. x;\n    Twice = \\f. Id f f;",
    ],
)
def test_definitions(text):
    expected = {"Id": read.term("I"), "Twice": read.term(r"\f. I f f")}
    assert read.definitions_in(Source("f", text)) == expected


def test_definitions_shadow_the_prelude_and_say_when_that_is_unclear():
    notes = []
    found = Reader(note=notes.append).definitions_in(Source("f", "P = K\nK = x\nQ = K\nP = y"))
    assert found == {"P": read.term("y"), "K": read.term("x"), "Q": read.term("x")}
    assert notes == [
        "f:1: K is used before its definition on line 2, so it has its earlier meaning here",
        "f:4: P is defined again",
    ]


def test_terms():
    text = "x y -- one\n  z\n\nlet a = x;\nb = y\nin\n  a b\nN = let c = x in c\nN N"
    entries = read.terms_in(Source("f", text))
    assert [(entry.name, entry.text, entry.place.line) for entry in entries] == [
        (None, "x y", 1),
        (None, "z", 2),
        (None, "let a = x; b = y in a b", 4),
        ("N", "let c = x in c", 8),
        (None, "N N", 9),
    ]
    assert entries[-1].term == read.term(r"(\c. c) x ((\c. c) x)")


@pytest.mark.skipif(not CORPUS.is_dir(), reason="the lambda-n-ways corpus is not there")
def test_the_corpus_has_a_normal_form_for_each_term():
    notes = []
    reader = Reader(note=notes.append)
    for normal in CORPUS.glob("*.nf.lam"):
        terms = reader.terms_in(read_source(normal.with_name(normal.name.replace(".nf", ""))))
        assert len(terms) == len(reader.terms_in(read_source(normal)))
    assert not notes


def test_every_text_of_the_cases_reads():
    readers = dict.fromkeys(["term", "result", "left", "right"], read.term)
    readers |= {"judgement": read.judgement, "env": read.env, "type": read.linear}
    for path in (Path(__file__).parents[1] / "cases").glob("*.jsonl"):
        for row in map(json.loads, path.read_text().splitlines()):
            for part in [row, *row.get("up_to_size_6", [])]:
                for key in readers.keys() & part.keys():
                    if part[key] is not None:
                        readers[key](part[key])

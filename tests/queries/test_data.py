"""Facts in and answers out, from the command line and in the REPL."""

import csv
import io
from pathlib import Path

import pytest

from checkers.kb import KnowledgeBase
from checkers.queries.cli.execution import execute
from checkers.queries.session.interpreter import Interpreter
from checkers.queries.session.state import State

TEXTS = ["=1+1", "+x", "-x", "@SUM(A1)", "'=kept", "'plain", "a;b", 'say "hi", twice', "é\nè", ""]


@pytest.fixture(scope="module")
def kb():
    with KnowledgeBase() as kb:
        yield kb


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("road.csv").write_text("from,to\np,q\nq,r\n")


def run(kb, *argv):
    out, err = io.StringIO(), io.StringIO()
    return execute(argv, kb, out, err), out.getvalue(), err.getvalue()


def test_rules_and_facts_load_together(kb):
    Path("two.dl").write_text(
        ".decl road(from: symbol, to: symbol)\nby(Y) :- road(_, Y), road(Y, _)."
    )
    argv = ["query", "by(Y)", "--facts", "road.csv", "--rules", "two.dl"]
    assert run(kb, *argv) == (0, 'Y = "q"\n1 answer.\n', "")


@pytest.mark.parametrize(("format", "separator"), [("csv", ","), ("tsv", "\t")])
def test_text_is_never_a_formula_and_reads_back(kb, format, separator):
    given = kb.but()
    given.add_facts("said", [(text, -1) for text in [*TEXTS, "\t=1", " =1"]])
    _, out, _ = run(given, "query", "said(Text, N)", "--format", format)
    header, *rows = csv.reader(io.StringIO(out), delimiter=separator)
    assert header == ["Text", "N"] and {number for _, number in rows} == {"-1"}
    assert not [text for text, _ in rows if text.lstrip().startswith(tuple("=+-@"))]
    Path(f"back.{format}").write_text(out, encoding="utf-8")
    given.load_facts(f"back.{format}", header=True)
    assert given.ask("back(T, N)").rows == given.ask("said(T, N)").rows


def test_terms_are_written_as_they_are_read(kb):
    _, out, _ = run(kb, "query", "hnf({K @ white(I)}, Term, Cost)", "--format", "csv")
    assert out.startswith("Term,Cost\n\\")
    Path("got.csv").write_text(out)
    Path("got.dl").write_text(".decl got(term: term, cost: nat)")
    goal = "got(H, K), hnf({K @ white(I)}, H, K)"
    assert "1 answer" in run(kb, "query", goal, "--facts", "got.csv", "--rules", "got.dl")[1]


def test_a_table_is_never_silently_incomplete(kb):
    _, out, err = run(kb, "query", "hnf({I I I x}, H, _)", "--fuel", "1", "--format", "csv")
    assert out == "H\n" and "--fuel" in err
    _, out, _ = run(kb, "query", "hnf({I I I x}, _, _)", "--fuel", "1", "--format", "csv")
    assert out == "answer\nunknown\n"


def test_a_table_is_utf8_in_any_locale(kb):
    out = io.TextIOWrapper(io.BytesIO(), "ascii")
    execute(["query", 'X = "é"', "--format", "csv"], kb, out, io.StringIO())
    assert out.buffer.getvalue() == "X\né\n".encode()


def test_the_repl_loads_reloads_and_unloads_facts(kb):
    session = Interpreter(State(kb, kb))

    def roads(*statements, name="road"):
        out = io.StringIO()
        for statement in (*statements, f"?- N = count {{ {name}(_, _) }}."):
            session.run(statement, out, out)
        return out.getvalue().split("\n")[0]

    assert roads("load road.csv") == "N = 3"
    assert roads("load road.csv --header") == "N = 2"
    Path("road.csv").write_text("from,to\np,q\n")
    assert roads("reload") == "N = 1"
    assert roads("load way=road.csv", name="way") == "N = 2"
    assert "unknown predicate" in roads("unload road.csv")
    assert roads("undo") == "N = 1"
    assert roads(".decl road(from: symbol, to: symbol)", "load road.csv") == "N = 1"


def test_the_repl_reads_other_dialects(kb):
    session, out = Interpreter(State(kb, kb)), io.StringIO()
    for statement in ("q.", "p <- q.", "r(1) <- p.", "r(X)?", "query X = 5 % 2"):
        session.run(statement, out, out)
    assert out.getvalue().startswith("X = 1\n") and "`%` starts a comment" in out.getvalue()

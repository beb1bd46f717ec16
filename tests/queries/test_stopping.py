"""Nothing is lost: a question of many goals keeps those that it finished."""

import io
import json
import sys
import threading

import pytest

from checkers.kb import KnowledgeBase, LimitExceeded
from checkers.kb.batches import Batch
from checkers.queries import compare, progress, reduce_all
from checkers.queries.cli.execution import execute

ONE_SLOW = "K a b\n2 2 2 2 2 I I\nI c\n"
TOO_LONG = LimitExceeded.of_time(1)


@pytest.fixture(scope="module")
def kb():
    with KnowledgeBase() as kb:
        yield kb


@pytest.fixture
def run(kb, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*words, terms=ONE_SLOW, out=None, err=None):
        (tmp_path / "terms").write_text(terms)
        out, err = out or io.StringIO(), err or io.StringIO()
        return execute(words, kb, out, err), out.getvalue().splitlines(), err.getvalue()

    return run


def slow_for(kb, slow):
    """Work that outlasts any share of the time on a batch with a slow item, and then the limit."""
    asked = []

    def work(batch):
        asked.append(batch)
        if any(map(slow, batch)):
            if len(asked) > 150 or kb._runner.patience == float("inf"):
                kb.interrupt()
            raise TOO_LONG
        yield dict(enumerate(batch))

    return work, asked


@pytest.mark.parametrize("slow", [{0}, {2500}, {4999}, {3, 4, 700}])
def test_slow_items_cost_only_themselves(kb, slow):
    work, _ = slow_for(kb, slow.__contains__)
    finished = kb.in_batches(work, range(5000))
    assert finished.done == {n: n for n in range(5000) if n not in slow}
    assert finished.stopped is TOO_LONG


def test_items_that_involve_a_slow_thing_wait_together(kb):
    pairs = [(i, j) for i in range(12) for j in range(12)]
    work, asked = slow_for(kb, lambda pair: 0 in pair)
    finished = kb.in_batches(work, pairs, involves=lambda pair: pair)
    assert set(finished.done.values()) == {pair for pair in pairs if 0 not in pair}
    assert [pair for pair in pairs if 0 in pair] in map(sorted, asked[:15])


def test_arguments_that_double_do_not_slow_the_machine(run):
    words = ["reduce", "--file", "terms", "--strategy", "normal", "--fuel", "100"]
    status, lines, _ = run(*words, terms="K a b\nY (\\r y. y (r (y y)))\nI c\n")
    assert (status, lines[0][0], lines[1], lines[2][0]) == (0, "a", "-- diverges", "c")


def test_reduce_prints_a_result_at_once_and_marks_the_slow_line(run, kb, monkeypatch):
    class Watched(io.StringIO):
        def flush(self):
            kb.interrupt()  # the time is up as soon as a result is out

    monkeypatch.setattr(Batch, "share", lambda *_: float("inf"))  # however slow the machine
    status, lines, _ = run("reduce", "--file", "terms", out=Watched())
    assert (status, lines[0][0], lines[2][0]) == (3, "a", "c")
    assert lines[1] == "-- unknown: line 2 was stopped at the time limit; raise it with --timeout"


def test_a_term_beyond_the_memory_does_not_stop_those_after_it(run):
    terms = "2 2 2 2 2 I I\n\n7 2 I x\n"
    status, lines, _ = run("reduce", "--file", "terms", "--memory", "70", "--json", terms=terms)
    slow, later = map(json.loads, lines)
    assert (status, slow["status"], slow["line"], slow["flag"]) == (3, "unknown", 1, "--memory")
    assert later["result"] == "x"


def test_python_gets_the_finished_results_with_the_error(kb):
    with pytest.raises(LimitExceeded) as raised:
        reduce_all(["2 2 2 2 2 I I", "I x"], kb=kb.but(memory=60))
    assert [each.status for each in raised.value.partial] == ["unknown", "normal"]


def with_slow(monkeypatch, kb, slow):
    """Any run of the engine with a slow row meets the time limit."""
    solving, stops = KnowledgeBase.solving, iter(range(12))

    def stalling(self, goal, rows, **options):
        if any(slow(row) for row in rows):
            if next(stops, None) is None:
                kb.interrupt()
            raise TOO_LONG
        return solving(self, goal, rows, **options)

    monkeypatch.setattr(KnowledgeBase, "solving", stalling)


def test_order_places_the_other_terms_and_names_the_slow_one(run, kb, monkeypatch):
    y = kb.reader.term("Y")
    (tidied,) = kb.solve("kin(T, U, _)", [{"T": y}])[0].rows[0]
    with_slow(monkeypatch, kb, lambda row: "U" in row and tidied in row.values())
    status, (line,), _ = run("order", "terms", "--json", terms="I\n\nY\nOne\nJ\n")
    found = json.loads(line)
    assert (status, found["below"]) == (3, [[2, 0], [3, 0], [3, 2]])
    assert [each["line"] for each in found["unfinished"]] == [3]


def test_compare_keeps_the_verdicts_that_it_reached(run, kb, monkeypatch):
    slow = ("incl", "pwc", "rel")
    with_slow(monkeypatch, kb, lambda row: "P" in row and row["P"].name in slow)
    status, (line,), said = run("compare", "One", "I", "--json")
    found = json.loads(line)["preorders"]
    assert (status, "--timeout" in said) == (3, True)
    assert {name for name in found if found[name].get("flag") == "--timeout"} == set(slow)
    assert [found[name]["verdict"] for name in ("bohm", "imp", "pwc")] == [
        "fails",
        "holds",
        "unknown",
    ]
    with pytest.raises(LimitExceeded) as raised:
        compare("One", "I", kb=kb)
    assert raised.value.partial["pwc"].cut_by == {"timeout"}


@pytest.mark.parametrize(
    "command", ["laws", "diff naive", "order terms", "reduce --file terms", "compare J I"]
)
def test_ctrl_c_before_any_result_prints_one_line(run, monkeypatch, command):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(KnowledgeBase, "run", interrupted)
    assert run(*command.split()) == (130, [], "interrupted\n")


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.drawn = threading.Event()

    def isatty(self):
        return True

    def flush(self):
        self.drawn.set()


def test_the_progress_line_is_wiped_before_output(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(progress, "QUIET", 0)
    with progress.shown("laws") as line, progress.stage("Size 2", 4) as advance:
        advance(1)
        terminal.drawn.clear()
        assert terminal.drawn.wait(60)
        print("a result", file=line.beside(terminal))
    *_, drawn, _, wiped, rest = terminal.getvalue().partition("\n")[0].split("\r")
    assert drawn.endswith("laws: Size 2 1/4 #####...............")
    assert (wiped, rest) == (" " * len(drawn), "a result")


def test_a_terminal_hears_of_a_counterexample_when_it_is_found(run, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    words = ["laws", "--rules", "naive", "--law", "bohm_implies_pwc", "--size", "3", "--jobs", "1"]
    status, _, said = run(*words, err=terminal)
    assert status == 1 and "bohm_implies_pwc is refuted by T = " in said
